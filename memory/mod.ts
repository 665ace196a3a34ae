/**
 * Views, sequences and pools: ways to work on memory without copying it.
 *
 * @module
 */
export {
  type BufferLease,
  BufferPool,
  type BufferPoolOptions,
} from "./buffer_pool.ts";
export { BufferWriter, type BufferWriterOptions } from "./buffer_writer.ts";
export { ByteSequence } from "./byte_sequence.ts";
export type { ByteSource } from "./byte_source.ts";
