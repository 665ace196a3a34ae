/**
 * `streamFromBytes`, and the readable byte stream under it, on which
 * `streamFromText` and `MemoryStream` are built too.
 *
 * A byte stream detaches the buffer of each chunk that it is given. So a chunk
 * is always a copy, made in a new array or in the space that a BYOB reader
 * lends.
 */

import { checkInteger, checkOptions } from "../_internal/argument.ts";
import { type MemoryLike, memoryOf } from "../_internal/bytes.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";

export const DEFAULT_CHUNK_SIZE = 65_536;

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

/**
 * Gives the next bytes, or `undefined` at the end. They are either the start of
 * `space`, which a BYOB reader lends, or a new array that the stream takes over.
 */
type Produce = (
  space: Uint8Array<ArrayBuffer> | undefined,
) => Uint8Array<ArrayBuffer> | undefined;

/** The `chunkSize` option, checked. */
export function chunkSizeOf(options: ChunkOptions): number {
  const example = "{ chunkSize } or, for text, { encoding }";
  checkOptions("create stream", options, example);
  const { chunkSize = DEFAULT_CHUNK_SIZE } = options;
  checkInteger("create stream", "chunkSize", chunkSize, 1, Infinity);
  return chunkSize;
}

/** Room for at most `size` bytes: the reader's own, if it lent some. */
export function roomFor(
  size: number,
  space: Uint8Array<ArrayBuffer> | undefined,
): Uint8Array<ArrayBuffer> {
  return space?.subarray(0, size) ?? new Uint8Array(size);
}

/** A stream that produces only while a read is waiting. `onEnd` follows its end or cancel. */
export function byteStream(
  produce: Produce,
  onEnd?: () => void,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream({
    type: "bytes",
    pull(controller) {
      const request = controller.byobRequest;
      const space = request?.view as Uint8Array<ArrayBuffer> | undefined;
      const chunk = produce(space);
      if (chunk === undefined) {
        onEnd?.();
        controller.close();
        // Closing alone leaves a BYOB read waiting.
        request?.respond(0);
      } else if (space && chunk.buffer === space.buffer) {
        request!.respond(chunk.length);
      } else {
        controller.enqueue(chunk);
      }
    },
    cancel: onEnd,
  });
}
