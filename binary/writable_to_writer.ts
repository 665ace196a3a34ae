import { typeError } from "../_internal/argument.ts";
import { BYTES_LIKE, type BytesLike, isBytesLike } from "../_internal/bytes.ts";
import type { BufferWriter } from "../memory/buffer_writer.ts";

/**
 * A stream that appends a copy of each chunk to a `BufferWriter`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { streamFromText, writableToWriter } from "@ferrule/core/binary";
 * import { BufferWriter } from "@ferrule/core/memory";
 *
 * const writer = new BufferWriter();
 * await streamFromText("hi").pipeTo(writableToWriter(writer));
 * assert.deepEqual(writer.written, Uint8Array.of(104, 105));
 * ```
 */
export function writableToWriter(
  writer: BufferWriter,
): WritableStream<BytesLike> {
  if (typeof writer?.reserve !== "function") {
    throw typeError("create stream", "writer", writer, "a BufferWriter");
  }
  return new WritableStream({
    write(chunk) {
      if (!isBytesLike(chunk)) {
        throw typeError("write bytes", "chunk", chunk, BYTES_LIKE);
      }
      writer.write(chunk);
    },
  });
}
