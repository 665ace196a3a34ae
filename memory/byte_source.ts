import type { ByteSequence } from "./byte_sequence.ts";

/**
 * Anything that bytes can be read from, a chunk at a time. A Node stream is an
 * async iterable, and a lone `Uint8Array` or `ArrayBuffer` is one chunk.
 *
 * A source may refill its own buffer as soon as it is asked for the next chunk.
 */
export type ByteSource =
  | ReadableStream<Uint8Array>
  | Response
  | Request
  | Blob
  | AsyncIterable<Uint8Array>
  | Iterable<Uint8Array>
  | ByteSequence
  | Uint8Array
  | ArrayBuffer;
