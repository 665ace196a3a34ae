import type { WithCollections } from "../../values/_with_collections.ts";
import { writerFor, type WriteType } from "../../values/json_writer.ts";
import type { SerializeOptions } from "../../values/serialize.ts";
import { Emitter } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { outputStream } from "./_output_stream.ts";
import { streamWriting, ValueProducer } from "./_streaming.ts";

export type { WriteType };

/** Options for everything that writes values to a stream. */
export interface WriteStreamOptions<T = unknown> extends SerializeOptions<T> {
  /** Stops writing, closes the sources and errors the stream with the signal's reason. */
  signal?: AbortSignal;
}

/** A `T` in which any array may be a sync or async iterable instead. */
export type Streamable<T> = T extends readonly (infer Item)[] ?
    | T
    | Iterable<Streamable<Item>>
    | AsyncIterable<Streamable<Item>>
    | ReadableStream<Streamable<Item>>
  : T extends Record<string, unknown> ? { [K in keyof T]: Streamable<T[K]> }
  : T;

/**
 * Writes a value as `serialize` does, but as a stream, in flat memory. Async
 * iterables and streams, at any depth, are arrays too, and promises and other
 * thenables are awaited.
 *
 * The value is walked only as fast as the stream is read, so leave it unchanged
 * until then. A chunk has at most 64 KiB and is the reader's to keep; a shorter
 * one goes out as soon as a source is idle. Cancelling closes the iterators in
 * use. If a source throws or a value is refused, the stream errors.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { serializeToStream } from "@ferrule/core/json";
 *
 * async function* rows() {
 *   yield { id: 1n };
 *   yield { id: 2n };
 * }
 * const response = new Response(serializeToStream({ page: 1, rows: rows() }));
 * assert.equal(await response.text(), '{"page":1,"rows":[{"id":1},{"id":2}]}');
 * ```
 */
export function serializeToStream<T = unknown>(
  value: NoInfer<Streamable<T> | WithCollections<T>>,
  options?: WriteStreamOptions<T>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const to = streamWriting(new Emitter(toWriteSettings(options)));
  const write = writerFor(options?.type);
  return outputStream(() => {
    to.later(() => write(to, value));
    return new ValueProducer(to);
  }, options?.signal);
}
