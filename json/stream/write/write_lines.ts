import { typeError } from "../../../_internal/argument.ts";
import { isAsyncSource, isIterable } from "../../values/write/_to_json.ts";
import { Emitter } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { Lines } from "./_lines.ts";
import { outputStream } from "./_output_stream.ts";
import { streamWriting } from "./_streaming.ts";
import { ValueProducer } from "./_value_producer.ts";
import type { WriteStreamOptions } from "./write_stream_options.ts";

/** Options for {@linkcode writeLines}. A line cannot be indented. */
export type WriteLinesOptions<T = unknown> = Omit<
  WriteStreamOptions<T>,
  "indent"
>;

/**
 * Writes JSON Lines: each item as `serializeToStream` would, and a line end.
 *
 * Chunks, backpressure and cancelling are as for `serializeToStream`. If the
 * source throws or an item is refused, the lines before it are still delivered,
 * and then the stream errors. A `pointer` counts from the line's value.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeLines } from "@ferrule/core/json";
 *
 * const text = await new Response(writeLines([{ n: 1 }, "a\nb"])).text();
 * assert.equal(text, '{"n":1}\n"a\\nb"\n');
 * ```
 */
export function writeLines<T = unknown>(
  items: Iterable<T> | AsyncIterable<T> | ReadableStream<T>,
  options?: WriteLinesOptions<T>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const settings = toWriteSettings(options);
  if (settings.indent !== "") {
    throw new TypeError(
      'Cannot write lines: "indent" would spread an item over several lines; leave it out',
    );
  }
  if (
    typeof items !== "object" || items === null ||
    !isIterable(items) && !isAsyncSource(items)
  ) {
    throw typeError(
      "write lines",
      "items",
      items,
      "an array, a stream, or a sync or async iterable",
    );
  }
  const to = streamWriting(new Emitter(settings));
  const lines = new Lines(to, options?.type);
  return outputStream(() => {
    lines.start(items);
    return new ValueProducer(to);
  }, options?.signal);
}
