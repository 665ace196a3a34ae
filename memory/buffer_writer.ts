import { lostMemoryError } from "../_internal/attached.ts";
import { checkBytes } from "../_internal/bytes.ts";
import { grow } from "../_internal/grow.ts";
import { checkOptions } from "../_internal/options.ts";
import { checkCount, checkInteger } from "../_internal/range.ts";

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
export class BufferWriter {
  #buffer: Uint8Array<ArrayBuffer>;
  #length = 0;
  /** Where the reserved space ends; never before `#length`. */
  #reservedEnd = 0;

  /** Creates an empty writer. */
  constructor(options: BufferWriterOptions = {}) {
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
   * empty and not cleared. It is valid until the next `reserve`, `write` or
   * `reset`.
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
  write(bytes: Uint8Array): void {
    checkBytes("write bytes", "bytes", bytes);
    this.#makeRoom(bytes.length);
    this.#buffer.set(bytes, this.#length);
    this.#reservedEnd = this.#length += bytes.length;
  }

  /** Starts again from empty, and keeps the buffer unless it was detached. */
  reset(): void {
    if (this.#buffer.length === 0) this.#buffer = new Uint8Array(0);
    this.#reservedEnd = this.#length = 0;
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
    }
  }
}
