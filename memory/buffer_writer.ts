import {
  checkCount,
  checkInteger,
  checkOptions,
  typeError,
} from "../_internal/argument.ts";
import { Unproxied } from "../_internal/base_classes.ts";
import {
  type BytesLike,
  grow,
  isBytes,
  lostMemoryError,
  segmentsToCopy,
} from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";

const WRITE_NUMBER = "write number";

/** A varint is handled as its low 28 bits, which fill four bytes, and the rest. A double holds each exactly. */
export const VARINT_SPLIT = 0x1000_0000;

/** Options for {@linkcode BufferWriter}. */
export interface BufferWriterOptions {
  /** How many bytes fit before the buffer first grows. The default is 0. */
  capacity?: number;
}

/**
 * A growing buffer that is written in place: reserve space, fill it, advance.
 *
 * Growth doubles the buffer, so appending takes amortised constant time a byte.
 *
 * It writes each number that `SequenceReader` reads, big-endian unless
 * `littleEndian` is true. An integer that does not fit is a `RangeError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { BufferWriter } from "@ferrule/core/memory";
 *
 * const writer = new BufferWriter();
 * const { written } = new TextEncoder().encodeInto("hi", writer.reserve(6));
 * writer.advance(written);
 * writer.write(Uint8Array.of(33));
 * assert.deepEqual(writer.written, Uint8Array.of(104, 105, 33));
 * ```
 */
export class BufferWriter extends Unproxied {
  #buffer: Uint8Array<ArrayBuffer>;
  /** A view of `#buffer`, from the first number that is written to it. */
  #view: DataView | undefined;
  #length = 0;
  /** Where the reserved space ends; never before `#length`. */
  #reservedEnd = 0;

  /** Creates an empty writer. */
  constructor(options: BufferWriterOptions = {}) {
    super();
    checkOptions("create writer", options, "{ capacity }");
    const { capacity = 0 } = options;
    checkCount("create writer", "capacity", capacity);
    this.#buffer = new Uint8Array(capacity);
  }

  /** How many bytes have been written. */
  get length(): number {
    return this.#length;
  }

  /** How many bytes fit before the buffer next grows. */
  get capacity(): number {
    return this.#buffer.length;
  }

  /**
   * A view of the bytes written so far. Appending leaves it as it is; writing
   * after {@linkcode BufferWriter.reset} overwrites it.
   */
  get written(): Uint8Array<ArrayBuffer> {
    this.#checkIntact();
    return this.#buffer.subarray(0, this.#length);
  }

  /**
   * A view of all the free space, which is at least `minLength` bytes, never
   * empty and not cleared. It is valid until the next `reserve`, `reset` or
   * write of any kind.
   */
  reserve(minLength: number = 1): Uint8Array<ArrayBuffer> {
    checkCount("reserve space", "minLength", minLength);
    this.#makeRoom(minLength || 1);
    this.#reservedEnd = this.#buffer.length;
    return this.#buffer.subarray(this.#length);
  }

  /** Counts the next `count` reserved bytes as written. */
  advance(count: number): void {
    const reserved = this.#reservedEnd - this.#length;
    checkInteger("advance writer", "count", count, 0, reserved);
    this.#checkIntact();
    this.#length += count;
  }

  /** Appends a copy of `bytes`. */
  write(bytes: BytesLike): void {
    // A fast path for a lone array, which needs no list of segments.
    if (fastPaths && isBytes(bytes) && bytes.length > 0) {
      return this.#append(bytes);
    }
    const parts = segmentsToCopy("write bytes", "bytes", bytes, this.#buffer);
    this.#makeRoom(bytes.length);
    for (const part of parts) this.#append(part);
  }

  /** Appends an unsigned byte. */
  writeUint8(value: number): void {
    checkInteger(WRITE_NUMBER, "value", value, 0, 0xff);
    this.#extend(1).setUint8(this.#length - 1, value);
  }

  /** Appends a signed byte. */
  writeInt8(value: number): void {
    checkInteger(WRITE_NUMBER, "value", value, -0x80, 0x7f);
    this.#extend(1).setInt8(this.#length - 1, value);
  }

  /** Appends an unsigned 16-bit integer. */
  writeUint16(value: number, littleEndian?: boolean): void {
    checkInteger(WRITE_NUMBER, "value", value, 0, 0xffff);
    const view = this.#extend(2, littleEndian);
    view.setUint16(this.#length - 2, value, littleEndian);
  }

  /** Appends a signed 16-bit integer. */
  writeInt16(value: number, littleEndian?: boolean): void {
    checkInteger(WRITE_NUMBER, "value", value, -0x8000, 0x7fff);
    const view = this.#extend(2, littleEndian);
    view.setInt16(this.#length - 2, value, littleEndian);
  }

  /** Appends an unsigned 32-bit integer. */
  writeUint32(value: number, littleEndian?: boolean): void {
    checkInteger(WRITE_NUMBER, "value", value, 0, 0xffff_ffff);
    const view = this.#extend(4, littleEndian);
    view.setUint32(this.#length - 4, value, littleEndian);
  }

  /** Appends a signed 32-bit integer. */
  writeInt32(value: number, littleEndian?: boolean): void {
    checkInteger(WRITE_NUMBER, "value", value, -0x8000_0000, 0x7fff_ffff);
    const view = this.#extend(4, littleEndian);
    view.setInt32(this.#length - 4, value, littleEndian);
  }

  /** Appends an unsigned 64-bit integer. */
  writeBigUint64(value: bigint, littleEndian?: boolean): void {
    checkBigInt(value, 0n, 0xffff_ffff_ffff_ffffn);
    const view = this.#extend(8, littleEndian);
    view.setBigUint64(this.#length - 8, value, littleEndian);
  }

  /** Appends a signed 64-bit integer. */
  writeBigInt64(value: bigint, littleEndian?: boolean): void {
    checkBigInt(value, -0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn);
    const view = this.#extend(8, littleEndian);
    view.setBigInt64(this.#length - 8, value, littleEndian);
  }

  /** Appends the nearest 32-bit float, as `Math.fround` gives it. */
  writeFloat32(value: number, littleEndian?: boolean): void {
    checkFloat(value);
    const view = this.#extend(4, littleEndian);
    view.setFloat32(this.#length - 4, value, littleEndian);
  }

  /** Appends a 64-bit float. */
  writeFloat64(value: number, littleEndian?: boolean): void {
    checkFloat(value);
    const view = this.#extend(8, littleEndian);
    view.setFloat64(this.#length - 8, value, littleEndian);
  }

  /** Appends an unsigned safe integer as a varint (LEB128). */
  writeVarUint(value: number): void {
    checkInteger(WRITE_NUMBER, "value", value, 0, Number.MAX_SAFE_INTEGER);
    this.#varint(Math.floor(value / VARINT_SPLIT), value % VARINT_SPLIT);
  }

  /** Appends a safe integer as a zigzag varint, whose lowest bit is the sign. */
  writeVarInt(value: number): void {
    const most = Number.MAX_SAFE_INTEGER;
    checkInteger(WRITE_NUMBER, "value", value, -most, most);
    const sign = value < 0 ? 1 : 0;
    // This is even, so it is exact though it may not be safe.
    const even = 2 * (Math.abs(value) - sign);
    this.#varint(Math.floor(even / VARINT_SPLIT), even % VARINT_SPLIT + sign);
  }

  /** Appends an unsigned 64-bit integer as a varint (LEB128). */
  writeBigVarUint(value: bigint): void {
    checkBigInt(value, 0n, 0xffff_ffff_ffff_ffffn);
    const split = BigInt(VARINT_SPLIT);
    this.#varint(Number(value / split), Number(value % split));
  }

  /** Appends a signed 64-bit integer as a zigzag varint. */
  writeBigVarInt(value: bigint): void {
    checkBigInt(value, -0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn);
    this.writeBigVarUint(value << 1n ^ value >> 63n);
  }

  /** Starts again from empty, and keeps the buffer unless it was detached. */
  reset(): void {
    if (this.#buffer.length === 0) this.#buffer = new Uint8Array(0);
    this.#reservedEnd = this.#length = 0;
  }

  /** Appends seven bits to a byte, the lowest first. The top bit says that more follow. */
  #varint(high: number, low: number): void {
    for (; high > 0 || low > 0x7f; high = Math.floor(high / 0x80)) {
      this.writeUint8(low & 0x7f | 0x80);
      low = low >> 7 | high % 0x80 << 21;
    }
    this.writeUint8(low);
  }

  #append(bytes: Uint8Array): void {
    this.#makeRoom(bytes.length);
    this.#buffer.set(bytes, this.#length);
    this.#reservedEnd = this.#length += bytes.length;
  }

  /** Counts `size` more bytes as written, and gives the view in which to set them. */
  #extend(size: number, littleEndian: boolean = false): DataView {
    checkByteOrder(WRITE_NUMBER, littleEndian);
    this.#makeRoom(size);
    this.#reservedEnd = this.#length += size;
    return this.#view ??= new DataView(this.#buffer.buffer);
  }

  /** A BYOB read into reserved space, or a transfer of `written`, takes the buffer. */
  #checkIntact(): void {
    if (this.#buffer.length < this.#reservedEnd) {
      throw lostMemoryError("writer");
    }
  }

  #makeRoom(count: number): void {
    this.#checkIntact();
    const needed = this.#length + count;
    if (needed > this.#buffer.length) {
      this.#buffer = grow(this.#buffer, this.#length, needed);
      this.#view = undefined;
    }
  }
}

function checkFloat(value: number): void {
  if (typeof value !== "number") {
    throw typeError(WRITE_NUMBER, "value", value, "a number");
  }
}

function checkBigInt(value: bigint, min: bigint, max: bigint): void {
  if (typeof value !== "bigint") {
    throw typeError(WRITE_NUMBER, "value", value, "a bigint");
  }
  if (value < min || value > max) {
    throw new RangeError(
      `Cannot ${WRITE_NUMBER}: "value" is ${value} but must be an integer from ${min} to ${max}`,
    );
  }
}

/**
 * Throws unless `littleEndian` is a boolean, for this class and
 * `SequenceReader`. An offset, `"big"` or an options object would pass for
 * `true`.
 */
export function checkByteOrder(action: string, littleEndian: boolean): void {
  if (typeof littleEndian !== "boolean") {
    throw typeError(action, "littleEndian", littleEndian, "a boolean");
  }
}
