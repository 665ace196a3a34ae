import {
  checkCount,
  checkInteger,
  checkOptions,
} from "../_internal/argument.ts";
import { Unproxied } from "../_internal/base_classes.ts";
import {
  type BytesLike,
  type ByteTarget,
  grow,
  lostMemoryError,
  type MemoryLike,
  memoryOf,
  segmentsToCopy,
  targetOf,
  writableMemoryOf,
} from "../_internal/bytes.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import {
  byteStream,
  DEFAULT_CHUNK_SIZE,
  roomFor,
} from "./stream_from_bytes.ts";
import { overflowError, writeWhatFits } from "./writable_to_buffer.ts";
import { BinaryData, type BinaryDataOptions } from "./binary_data.ts";

/** Options for a growable {@linkcode MemoryStream}. */
export interface MemoryStreamOptions {
  /** How many bytes fit before the buffer first grows. The default is 0. */
  capacity?: number;
}

/** Options for {@linkcode MemoryStream.fromBytes}. */
export interface FixedMemoryStreamOptions {
  /** Whether the stream may write to the memory. The default is `false`. */
  writable?: boolean;
  /** How many of the bytes are content already. The default is all of them. */
  length?: number;
}

/** What a seek counts from: the start, the position or the end, as in `Deno.SeekMode`. */
export type SeekOrigin = 0 | 1 | 2 | "start" | "current" | "end";

/**
 * A file in memory, with the methods of Deno's `Reader`, `Writer` and `Seeker`.
 *
 * Reads, writes, seeks and both web streams share one position. Reads and writes
 * copy, and take effect at the call even in their async forms.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { MemoryStream, streamFromText } from "@ferrule/core/binary";
 *
 * const file = new MemoryStream();
 * await streamFromText("hello").pipeTo(file.writable);
 * file.seekSync(-2, "end");
 * assert.equal(await new Response(file.readable).text(), "lo");
 * assert.equal(file.toBinaryData().toString(), "hello");
 * ```
 */
export class MemoryStream extends Unproxied {
  #buffer: Uint8Array;
  /** The content of a stream over a sequence, whose `#buffer` is then empty. */
  #sequence: ByteSequence | undefined;
  #mode: "growable" | "fixed" | "read-only" = "growable";
  #length = 0;
  #position = 0;
  #readable: ReadableStream<Uint8Array<ArrayBuffer>> | undefined;
  #writable: WritableStream<BytesLike> | undefined;

  /** Creates an empty stream that grows as it is written. */
  constructor(options: MemoryStreamOptions = {}) {
    super();
    const example = "{ capacity }; for bytes, use MemoryStream.fromBytes";
    checkOptions("create stream", options, example);
    const { capacity = 0 } = options;
    checkCount("create stream", "capacity", capacity);
    this.#buffer = new Uint8Array(capacity);
  }

  /**
   * A stream over fixed memory, with no copy. It is read-only by default, and
   * must be for a `ByteSequence`, `BinaryData` or `ReadonlySpan`.
   */
  static fromBytes(
    bytes: MemoryLike,
    options: FixedMemoryStreamOptions = {},
  ): MemoryStream {
    checkOptions("create stream", options, "{ writable }");
    const { writable = false } = options;
    const memory = writable
      ? writableMemoryOf("create stream", "bytes", bytes)
      : bytes instanceof ByteSequence
      ? bytes
      : memoryOf("create stream", "bytes", bytes);
    const { length = memory.length } = options;
    checkInteger("create stream", "length", length, 0, memory.length);
    const stream = new MemoryStream();
    if (memory instanceof ByteSequence) {
      stream.#sequence = memory.slice(0, length);
    } else stream.#buffer = memory;
    stream.#mode = writable ? "fixed" : "read-only";
    stream.#length = length;
    return stream;
  }

  /** How many bytes of content there are. */
  get length(): number {
    return this.#length;
  }

  /** Where the next read or write happens. It may lie past the end. */
  get position(): number {
    return this.#position;
  }

  /**
   * A stream from the position to the end, which never reads ahead. Once it has
   * ended or been cancelled, this gives a new one.
   */
  get readable(): ReadableStream<Uint8Array<ArrayBuffer>> {
    if (this.#readable) return this.#readable;
    const stream = byteStream((space) => {
      const size = this.#nextChunkSize();
      if (size <= 0) return undefined;
      const chunk = roomFor(size, space);
      this.readSync(chunk);
      return chunk;
    }, () => this.#readable = undefined);
    return this.#readable = stream;
  }

  /**
   * A stream that writes at the position. Once it has closed or failed, this
   * gives a new one.
   */
  get writable(): WritableStream<BytesLike> {
    const forget = () => {
      this.#writable = undefined;
    };
    return this.#writable ??= new WritableStream({
      write: (chunk) => {
        try {
          this.writeSync(chunk);
        } catch (error) {
          forget();
          throw error;
        }
      },
      close: forget,
      abort: forget,
    });
  }

  /** Fills as much of `target` as it can. Returns the count, or `null` at the end. */
  readSync(target: ByteTarget): number | null {
    target = targetOf("read bytes", "target", target);
    this.#checkIntact();
    if (target.length === 0) return 0;
    const start = this.#position;
    const count = Math.min(target.length, this.#length - start);
    if (count <= 0) return null;
    if (this.#sequence) this.#sequence.slice(start, count).copyTo(target);
    else target.set(this.#buffer.subarray(start, start + count));
    this.#position += count;
    return count;
  }

  /** The async form of {@linkcode MemoryStream.readSync}. */
  read(target: ByteTarget): Promise<number | null> {
    return settle(() => this.readSync(target));
  }

  /**
   * Reads from the position to the end with no copy, as views of up to 64 KiB.
   * The position moves past each view as it is given, and writing over those
   * bytes shows through it.
   */
  *readSegments(): IterableIterator<Uint8Array> {
    for (let size; (size = this.#nextChunkSize()) > 0;) {
      const [view] = this.#content().slice(this.#position, size).segments();
      this.#position += view.length;
      yield view;
    }
  }

  /**
   * Writes all of `bytes` and returns their count. A gap after the old end reads
   * as zeros. If fixed memory overflows, it keeps what fitted and throws a
   * `RangeError`.
   */
  writeSync(bytes: BytesLike): number {
    const parts = segmentsToCopy("write bytes", "bytes", bytes, this.#buffer);
    this.#checkWritable("write bytes");
    if (bytes.length === 0) return 0;
    const start = this.#position;
    this.#makeRoom(start + bytes.length);
    const count = writeWhatFits(this.#buffer, start, parts);
    if (count > 0) {
      if (start > this.#length) this.#buffer.fill(0, this.#length, start);
      this.#position += count;
      this.#length = Math.max(this.#length, this.#position);
    }
    if (count < bytes.length) {
      throw overflowError(this.#buffer, bytes.length, count);
    }
    return count;
  }

  /** The async form of {@linkcode MemoryStream.writeSync}. */
  write(bytes: BytesLike): Promise<number> {
    return settle(() => this.writeSync(bytes));
  }

  /** Moves the position, perhaps past the end, and returns it. */
  seekSync(offset: number | bigint, whence: SeekOrigin = "start"): number {
    const origin = this.#originOf(whence);
    const distance = typeof offset === "bigint" ? Number(offset) : offset;
    const most = Number.MAX_SAFE_INTEGER - origin;
    checkInteger("seek", "offset", distance, -origin, most);
    return this.#position = origin + distance;
  }

  /** The async form of {@linkcode MemoryStream.seekSync}. */
  seek(offset: number | bigint, whence?: SeekOrigin): Promise<number> {
    return settle(() => this.seekSync(offset, whence));
  }

  /** Cuts the content to `length`, or extends it with zeros. The position stays. */
  truncateSync(length: number = 0): void {
    this.#checkWritable("truncate stream");
    const most = this.#mode === "fixed" ? this.#buffer.length : Infinity;
    checkInteger("truncate stream", "length", length, 0, most);
    this.#makeRoom(length);
    this.#buffer.fill(0, this.#length, length);
    this.#length = length;
  }

  /** The async form of {@linkcode MemoryStream.truncateSync}. */
  truncate(length?: number): Promise<void> {
    return settle(() => this.truncateSync(length));
  }

  /**
   * All the content, with no copy unless it is a sequence of several segments.
   *
   * Its length is fixed, and appending never changes it. Writing over those
   * bytes shows through it, until the stream grows into a new buffer and leaves
   * it behind.
   */
  toBinaryData(options?: BinaryDataOptions): BinaryData {
    return BinaryData.fromBytes(this.#content(), options);
  }

  #content(): ByteSequence {
    this.#checkIntact();
    return this.#sequence ??
      ByteSequence.from(this.#buffer.subarray(0, this.#length));
  }

  #nextChunkSize(): number {
    return Math.min(this.#length - this.#position, DEFAULT_CHUNK_SIZE);
  }

  #originOf(whence: SeekOrigin): number {
    if (whence === 0 || whence === "start") return 0;
    if (whence === 1 || whence === "current") return this.#position;
    if (whence === 2 || whence === "end") return this.#length;
    throw new RangeError(
      `Cannot seek: "whence" is ${whence} but must be "start", "current", "end", 0, 1 or 2`,
    );
  }

  #checkIntact(): void {
    // A sequence checks its own segments.
    if (!this.#sequence && this.#buffer.length < this.#length) {
      throw lostMemoryError("stream");
    }
  }

  #checkWritable(action: string): void {
    this.#checkIntact();
    if (this.#mode === "read-only") {
      throw new TypeError(
        `Cannot ${action}: the stream is read-only; create it with { writable: true }`,
      );
    }
  }

  #makeRoom(needed: number): void {
    if (this.#mode === "growable" && needed > this.#buffer.length) {
      this.#buffer = grow(this.#buffer, this.#length, needed);
    }
  }
}

/** Does `work` now, and gives its result or its error as a promise. */
function settle<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
