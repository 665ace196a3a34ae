/**
 * Writing into memory of a fixed size, for `writableToBuffer` and for a
 * `MemoryStream` over such memory. A write that overflows keeps what fitted,
 * and then throws.
 */

import {
  type BytesLike,
  lostMemoryError,
  segmentsToCopy,
  writableMemoryOf,
  type WritableSpan,
} from "../_internal/bytes.ts";

/** A stream into fixed memory, which knows how much of it is filled. */
export interface FixedWritableStream extends WritableStream<BytesLike> {
  /** A view of the part of the buffer that has been written. */
  readonly written: Uint8Array;
}

/**
 * A stream that copies each chunk into `buffer`, from its start.
 *
 * A chunk that overflows fills the rest of the buffer, and then fails the stream
 * with a `RangeError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { streamFromText, writableToBuffer } from "@ferrule/core/binary";
 *
 * const sink = writableToBuffer(new Uint8Array(2));
 * await assert.rejects(streamFromText("hi!").pipeTo(sink), RangeError);
 * assert.deepEqual(sink.written, Uint8Array.of(104, 105));
 * ```
 */
export function writableToBuffer(
  buffer: ArrayBufferView | ArrayBufferLike | WritableSpan<ArrayBufferView>,
): FixedWritableStream {
  const target = writableMemoryOf("create stream", "buffer", buffer);
  const capacity = target.length;
  let length = 0;
  const intact = () => {
    if (target.length < capacity) throw lostMemoryError("stream");
    return target;
  };
  const stream = new WritableStream<BytesLike>({
    write(chunk) {
      const segments = segmentsToCopy("write bytes", "chunk", chunk, target);
      const count = writeWhatFits(intact(), length, segments);
      length += count;
      if (count < chunk.length) {
        throw overflowError(target, chunk.length, count);
      }
    },
  });
  return Object.defineProperty(stream, "written", {
    get: () => intact().subarray(0, length),
  }) as FixedWritableStream;
}

/** Copies as much of `segments` as fits at `position`, and returns how much that was. */
export function writeWhatFits(
  buffer: Uint8Array,
  position: number,
  segments: Uint8Array[],
): number {
  let end = position;
  for (const segment of segments) {
    const count = Math.min(segment.length, buffer.length - end);
    if (count <= 0) break;
    const part = count < segment.length ? segment.subarray(0, count) : segment;
    buffer.set(part, end);
    end += count;
  }
  return end - position;
}

/** The error for a write of `length` bytes, of which only `count` fitted. */
export function overflowError(
  buffer: Uint8Array,
  length: number,
  count: number,
): RangeError {
  return new RangeError(
    `Cannot write bytes: the buffer of ${buffer.length} is full; ${count} of these ${length} fitted and were kept`,
  );
}
