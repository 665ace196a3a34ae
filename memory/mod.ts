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
export { castView, type ViewConstructor } from "./cast_view.ts";
export { ReadonlySpan } from "./readonly_span.ts";
export { SequenceReader } from "./sequence_reader.ts";
export { Span } from "./span.ts";
export { holdsReferences, type Store, type TypedArray } from "./store.ts";
export { type StringEqualityOptions, StringSpan } from "./string_span.ts";
