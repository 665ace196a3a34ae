import type { BytesLike } from "../_internal/bytes.ts";

/**
 * A `MemoryStream`.
 *
 * @internal
 */
export interface SegmentReader {
  /** Reads from the position to the end, as views. */
  readSegments(): Iterable<Uint8Array>;
}

/**
 * Anything that bytes can be read from, a chunk at a time. A Node stream is an
 * async iterable. A `Uint8Array`, `ArrayBuffer`, `BinaryData` or span of bytes
 * is one chunk and a `ByteSequence` is its segments, whether by itself or as an
 * item of a stream or iterable. A `MemoryStream` is read from its position.
 *
 * A source may refill its own buffer as soon as it is asked for the next chunk.
 * A body or a Node stream that was already read is a `TypeError`, but a web
 * stream that was read to its end and released looks like an empty one.
 */
export type ByteSource =
  | ReadableStream<Uint8Array>
  | ReadableStream<BytesLike>
  | Response
  | Request
  | Blob
  | AsyncIterable<BytesLike>
  | Iterable<BytesLike>
  | SegmentReader
  | BytesLike
  | ArrayBuffer;
