import {
  type BytesLike,
  lostMemoryError,
  segmentsToCopy,
  writableMemoryOf,
  type WritableSpan,
} from "../_internal/bytes.ts";
import { overflowError, writeWhatFits } from "./_write_fixed.ts";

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
