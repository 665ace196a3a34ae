import { type BytesLike, bytesOf } from "../_internal/bytes.ts";
import { checkCount, checkInteger } from "../_internal/argument.ts";
import { Unproxied } from "../_internal/base_classes.ts";
import { checkByteOrder, VARINT_SPLIT } from "./buffer_writer.ts";
import { ByteSequence } from "./byte_sequence.ts";

/** The most bytes in a varint, which are enough for 64 bits. */
const MAX_VARINT_BYTES = 10;

/** Where a number's bytes are gathered, since they may lie in several segments. */
let scratch: DataView | undefined;

/**
 * Reads a {@linkcode ByteSequence} from front to back, for binary formats.
 *
 * When too few bytes remain, a `read` method throws a `RangeError` and its
 * `tryRead` counterpart returns `undefined`; neither moves the position. Bytes
 * are returned as slices, with no copy. As in a `DataView`, numbers are
 * big-endian unless `littleEndian` is true. A varint that is too long or too
 * large is a `RangeError` from either method, and leaves the position too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ByteSequence, SequenceReader } from "@ferrule/core/memory";
 *
 * const chunks = [Uint8Array.of(0), Uint8Array.of(2, 7, 8, 9)];
 * const reader = new SequenceReader(ByteSequence.from(chunks));
 * assert.deepEqual([...reader.read(reader.readUint16())], [7, 8]);
 * assert.equal(reader.tryReadUint16(), undefined);
 * assert.equal(reader.remaining, 1);
 * ```
 */
export class SequenceReader extends Unproxied {
  readonly #sequence: ByteSequence;
  #position = 0;

  /** Starts at the first byte of `source`, which is not copied. */
  constructor(source: BytesLike) {
    super();
    this.#sequence = source instanceof ByteSequence
      ? source
      : ByteSequence.from(bytesOf("create reader", "source", source));
  }

  /** How many bytes have been read or skipped. */
  get position(): number {
    return this.#position;
  }

  /** How many bytes are left. */
  get remaining(): number {
    return this.#sequence.length - this.#position;
  }

  /** The bytes that are left. */
  get unread(): ByteSequence {
    return this.#sequence.slice(this.#position);
  }

  /** The byte `offset` ahead of the position, or `undefined` past the end. */
  peek(offset: number = 0): number | undefined {
    checkCount("peek", "offset", offset);
    if (offset >= this.remaining) return undefined;
    return this.#sequence.get(this.#position + offset);
  }

  /** Moves forward by `count` bytes. */
  skip(count: number): void {
    checkInteger("skip bytes", "count", count, 0, this.remaining);
    this.#position += count;
  }

  /** Moves back by `count` bytes; by default, to the start. */
  rewind(count: number = this.position): void {
    checkInteger("rewind reader", "count", count, 0, this.#position);
    this.#position -= count;
  }

  /** Reads `count` bytes. */
  read(count: number): ByteSequence {
    checkInteger("read bytes", "count", count, 0, this.remaining);
    const bytes = this.#sequence.slice(this.#position, count);
    this.#position += count;
    return bytes;
  }

  /** Reads `count` bytes, if that many remain. */
  tryRead(count: number): ByteSequence | undefined {
    checkCount("read bytes", "count", count);
    return count > this.remaining ? undefined : this.read(count);
  }

  /** Reads the bytes before the next `delimiter`, and moves past it. */
  readUntil(delimiter: number | BytesLike): ByteSequence {
    const bytes = this.tryReadUntil(delimiter);
    if (bytes !== undefined) return bytes;
    throw new RangeError(
      `Cannot read bytes: "delimiter" is not in the ${this.remaining} that remain`,
    );
  }

  /** Reads the bytes before the next `delimiter` and moves past it, if there is one. */
  tryReadUntil(delimiter: number | BytesLike): ByteSequence | undefined {
    const size = sizeOf(delimiter);
    const index = this.#sequence.indexOf(delimiter, this.#position);
    if (index < 0) return undefined;
    const bytes = this.read(index - this.#position);
    this.#position += size;
    return bytes;
  }

  /** Reads an unsigned byte. */
  readUint8(): number {
    return this.#load(1).getUint8(0);
  }

  /** Reads an unsigned byte, if one remains. */
  tryReadUint8(): number | undefined {
    return this.#tryLoad(1)?.getUint8(0);
  }

  /** Reads a signed byte. */
  readInt8(): number {
    return this.#load(1).getInt8(0);
  }

  /** Reads a signed byte, if one remains. */
  tryReadInt8(): number | undefined {
    return this.#tryLoad(1)?.getInt8(0);
  }

  /** Reads an unsigned 16-bit integer. */
  readUint16(littleEndian?: boolean): number {
    return this.#load(2, littleEndian).getUint16(0, littleEndian);
  }

  /** Reads an unsigned 16-bit integer, if one remains. */
  tryReadUint16(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(2, littleEndian)?.getUint16(0, littleEndian);
  }

  /** Reads a signed 16-bit integer. */
  readInt16(littleEndian?: boolean): number {
    return this.#load(2, littleEndian).getInt16(0, littleEndian);
  }

  /** Reads a signed 16-bit integer, if one remains. */
  tryReadInt16(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(2, littleEndian)?.getInt16(0, littleEndian);
  }

  /** Reads an unsigned 32-bit integer. */
  readUint32(littleEndian?: boolean): number {
    return this.#load(4, littleEndian).getUint32(0, littleEndian);
  }

  /** Reads an unsigned 32-bit integer, if one remains. */
  tryReadUint32(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(4, littleEndian)?.getUint32(0, littleEndian);
  }

  /** Reads a signed 32-bit integer. */
  readInt32(littleEndian?: boolean): number {
    return this.#load(4, littleEndian).getInt32(0, littleEndian);
  }

  /** Reads a signed 32-bit integer, if one remains. */
  tryReadInt32(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(4, littleEndian)?.getInt32(0, littleEndian);
  }

  /** Reads an unsigned 64-bit integer. */
  readBigUint64(littleEndian?: boolean): bigint {
    return this.#load(8, littleEndian).getBigUint64(0, littleEndian);
  }

  /** Reads an unsigned 64-bit integer, if one remains. */
  tryReadBigUint64(littleEndian?: boolean): bigint | undefined {
    return this.#tryLoad(8, littleEndian)?.getBigUint64(0, littleEndian);
  }

  /** Reads a signed 64-bit integer. */
  readBigInt64(littleEndian?: boolean): bigint {
    return this.#load(8, littleEndian).getBigInt64(0, littleEndian);
  }

  /** Reads a signed 64-bit integer, if one remains. */
  tryReadBigInt64(littleEndian?: boolean): bigint | undefined {
    return this.#tryLoad(8, littleEndian)?.getBigInt64(0, littleEndian);
  }

  /** Reads a 32-bit float. */
  readFloat32(littleEndian?: boolean): number {
    return this.#load(4, littleEndian).getFloat32(0, littleEndian);
  }

  /** Reads a 32-bit float, if one remains. */
  tryReadFloat32(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(4, littleEndian)?.getFloat32(0, littleEndian);
  }

  /** Reads a 64-bit float. */
  readFloat64(littleEndian?: boolean): number {
    return this.#load(8, littleEndian).getFloat64(0, littleEndian);
  }

  /** Reads a 64-bit float, if one remains. */
  tryReadFloat64(littleEndian?: boolean): number | undefined {
    return this.#tryLoad(8, littleEndian)?.getFloat64(0, littleEndian);
  }

  /** Reads a varint (LEB128) that is a safe integer. */
  readVarUint(): number {
    return this.tryReadVarUint() ?? this.#refuseCutVarint();
  }

  /** Reads a varint (LEB128) that is a safe integer, if all of it remains. */
  tryReadVarUint(): number | undefined {
    return this.#tryVarint(toUint);
  }

  /** Reads a zigzag varint that is a safe integer. */
  readVarInt(): number {
    return this.tryReadVarInt() ?? this.#refuseCutVarint();
  }

  /** Reads a zigzag varint that is a safe integer, if all of it remains. */
  tryReadVarInt(): number | undefined {
    return this.#tryVarint(toInt);
  }

  /** Reads a varint (LEB128) of up to 64 bits. */
  readBigVarUint(): bigint {
    return this.tryReadBigVarUint() ?? this.#refuseCutVarint();
  }

  /** Reads a varint (LEB128) of up to 64 bits, if all of it remains. */
  tryReadBigVarUint(): bigint | undefined {
    return this.#tryVarint(toBigUint);
  }

  /** Reads a zigzag varint of up to 64 bits. */
  readBigVarInt(): bigint {
    return this.tryReadBigVarInt() ?? this.#refuseCutVarint();
  }

  /** Reads a zigzag varint of up to 64 bits, if all of it remains. */
  tryReadBigVarInt(): bigint | undefined {
    return this.#tryVarint(toBigInt);
  }

  /** Gives the bits above and below `VARINT_SPLIT` to `convert`, and moves on only if that returns. */
  #tryVarint<T>(convert: (high: number, low: number) => T): T | undefined {
    let high = 0;
    let low = 0;
    for (let i = 0; i < MAX_VARINT_BYTES; i++) {
      if (i === this.remaining) return undefined;
      const byte = this.#sequence.get(this.#position + i);
      if (i < 4) low |= (byte & 0x7f) << 7 * i;
      else high += (byte & 0x7f) * 0x80 ** (i - 4);
      if (byte > 0x7f) continue;
      if (i === MAX_VARINT_BYTES - 1 && byte > 1) {
        throw varintError("it has over 64 bits");
      }
      const value = convert(high, low);
      this.#position += i + 1;
      return value;
    }
    throw varintError(`it is longer than ${MAX_VARINT_BYTES} bytes`);
  }

  #refuseCutVarint(): never {
    throw varintError(
      `it does not end in the ${this.remaining} bytes that remain`,
    );
  }

  #load(size: number, littleEndian?: boolean): DataView {
    const view = this.#tryLoad(size, littleEndian);
    if (view !== undefined) return view;
    throw new RangeError(
      `Cannot read number: it takes ${size} bytes but ${this.remaining} remain`,
    );
  }

  #tryLoad(size: number, littleEndian: boolean = false): DataView | undefined {
    checkByteOrder("read number", littleEndian);
    if (size > this.remaining) return undefined;
    const view = scratch ??= new DataView(new ArrayBuffer(8));
    for (let i = 0; i < size; i++) {
      view.setUint8(i, this.#sequence.get(this.#position + i));
    }
    this.#position += size;
    return view;
  }
}

/** The length of a delimiter. An empty one is refused: reading would never advance. */
function sizeOf(delimiter: number | BytesLike): number {
  if (typeof delimiter === "number") {
    checkInteger("read bytes", "delimiter", delimiter, 0, 255);
    return 1;
  }
  const { length } = bytesOf("read bytes", "delimiter", delimiter);
  checkInteger("read bytes", "delimiter.length", length, 1, Infinity);
  return length;
}

function varintError(detail: string): RangeError {
  return new RangeError(`Cannot read varint: ${detail}`);
}

function checkSafe(value: number, instead: string): number {
  if (Number.isSafeInteger(value)) return value;
  throw varintError(`it is too large for a safe integer; use ${instead}`);
}

function toUint(high: number, low: number): number {
  return checkSafe(high * VARINT_SPLIT + low, "readBigVarUint");
}

function toInt(high: number, low: number): number {
  const half = high * (VARINT_SPLIT / 2) + (low >> 1);
  return checkSafe(low & 1 ? -half - 1 : half, "readBigVarInt");
}

function toBigUint(high: number, low: number): bigint {
  return BigInt(high) * BigInt(VARINT_SPLIT) + BigInt(low);
}

function toBigInt(high: number, low: number): bigint {
  const zigzag = toBigUint(high, low);
  return zigzag >> 1n ^ -(zigzag & 1n);
}
