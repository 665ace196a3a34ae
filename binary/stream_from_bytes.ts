import { type MemoryLike, memoryOf } from "../_internal/bytes.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import { byteStream, chunkSizeOf, roomFor } from "./_byte_stream.ts";

/** Options for a stream of bytes. */
export interface ChunkOptions {
  /** The most bytes in one chunk. The default is 64 KiB. */
  chunkSize?: number;
}

/**
 * Streams bytes to a default or a BYOB reader.
 *
 * Each chunk is copied as it is read, so `bytes` stays attached and intact, and
 * the reader owns what it gets. A change to bytes not yet read is seen.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { streamFromBytes } from "@ferrule/core/binary";
 *
 * const bytes = Uint8Array.of(104, 105);
 * assert.equal(await new Response(streamFromBytes(bytes)).text(), "hi");
 * assert.equal(bytes.length, 2);
 * ```
 */
export function streamFromBytes(
  bytes: MemoryLike,
  options: ChunkOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const chunkSize = chunkSizeOf(options);
  let rest = bytes instanceof ByteSequence
    ? bytes
    : ByteSequence.from(memoryOf("create stream", "bytes", bytes));
  return byteStream((space) => {
    if (rest.length === 0) return undefined;
    const chunk = roomFor(Math.min(chunkSize, rest.length), space);
    rest.slice(0, chunk.length).copyTo(chunk);
    rest = rest.slice(chunk.length);
    return chunk;
  });
}
