/**
 * `BinaryData`, the easy type for some bytes, and streams over memory.
 *
 * @module
 */
export {
  BinaryData,
  type BinaryDataOptions,
  type FromStreamOptions,
  type Serializer,
} from "./binary_data.ts";
export {
  type FixedMemoryStreamOptions,
  MemoryStream,
  type MemoryStreamOptions,
  type SeekOrigin,
} from "./memory_stream.ts";
export { type ChunkOptions, streamFromBytes } from "./stream_from_bytes.ts";
export {
  streamFromText,
  type StreamFromTextOptions,
} from "./stream_from_text.ts";
export {
  type FixedWritableStream,
  writableToBuffer,
} from "./writable_to_buffer.ts";
export { writableToWriter } from "./writable_to_writer.ts";
