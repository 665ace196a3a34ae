import { fastPaths } from "../../../_internal/fast_paths.ts";
import { typeError } from "../../../_internal/argument.ts";
import {
  type AsyncSource,
  isAsyncSource,
  isIterable,
} from "../../values/_to_json.ts";
import { Walker } from "../../values/_walker.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { writerFor } from "../../values/json_writer.ts";
import { Emitter } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import {
  DeferredTransformStream,
  replaceReadable,
} from "../_transform_stream.ts";
import { outputStream } from "./_output_stream.ts";
import { streamWriting, ValueProducer, writeEach } from "./_streaming.ts";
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
  const type = options?.type;
  // One walker serves all lines, since making one costs as much as a short line.
  const walker = new Walker(to);
  const write: Write = type === undefined
    ? (_, item) => walker.root(item)
    : writerFor(type);
  return outputStream(() => {
    startLines(to, items, write);
    return new ValueProducer(to);
  }, options?.signal);
}

/** Leaves the writing of `items` for later. An async source is opened now, so that cancelling reaches it. */
function startLines(
  to: Writing,
  items: Iterable<unknown> | AsyncSource,
  write: Write,
): void {
  const nextLine = (): void => to.out.nextLine();
  const writeLine: Write = (to, item) => {
    write(to, item);
    if (to.suspended) to.later(nextLine);
    else nextLine();
  };
  nextLine();
  if (!isIterable(items)) return writeEach(to, items, writeLine);
  if (!fastPaths || items[Symbol.iterator] !== Array.prototype.values) {
    return to.later(() => writeEach(to, items, writeLine));
  }
  // A fast path: reading an array by index spares each line a step of the iterator.
  const array = items as unknown[];
  let index = 0;
  const writeLines = (): void => {
    while (index < array.length) {
      if (to.mustPause) return to.later(writeLines);
      writeLine(to, array[index++]);
    }
  };
  to.later(writeLines);
}

/**
 * `writeLines` as a `TransformStream`, for `pipeThrough`. Items are not copied:
 * leave each unchanged once it is written.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadItemsStream, WriteLinesStream } from "@ferrule/core/json";
 *
 * const output = new Blob(["[[1], [2]]"]).stream()
 *   .pipeThrough(new ReadItemsStream())
 *   .pipeThrough(new WriteLinesStream());
 * assert.equal(await new Response(output).text(), "[1]\n[2]\n");
 * ```
 */
export class WriteLinesStream<T = unknown>
  extends DeferredTransformStream<T, Uint8Array<ArrayBuffer>> {
  /** Takes the options of `writeLines`. */
  constructor(options?: WriteLinesOptions<T>) {
    super();
    // The stream's own readable side passes the items through as they are.
    const items = this.readable as ReadableStream<T>;
    replaceReadable(this, writeLines(items, options));
  }
}
