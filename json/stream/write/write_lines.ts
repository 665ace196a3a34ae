import { typeError } from "../../../_internal/argument.ts";
import { fastPaths } from "../../../_internal/fast_paths.ts";
import { fastWalker } from "../../values/_bulk_items.ts";
import { ELSEWHERE } from "../../values/_direct_writer.ts";
import {
  applyToJson,
  type AsyncSource,
  isAsyncSource,
  isIterable,
  isOmitted,
} from "../../values/_to_json.ts";
import { noValue, Walker } from "../../values/_walker.ts";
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
import type { WriteStreamOptions } from "./serialize_to_stream.ts";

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
    const expected = "an array, a stream, or a sync or async iterable";
    throw typeError("write lines", "items", items, expected);
  }
  const to = streamWriting(new Emitter(settings));
  const type = options?.type;
  // One walker serves all lines, since making one costs as much as a short line.
  const writer = type === undefined ? fastWalker(to) : writerFor(type);
  return outputStream(() => {
    startLines(to, items, writer);
    return new ValueProducer(to);
  }, options?.signal);
}

/** Leaves the writing of `items` for later. An async source is opened now, so that cancelling reaches it. */
function startLines(
  to: Writing,
  items: Iterable<unknown> | AsyncSource,
  writer: Walker | Write,
): void {
  const nextLine = (): void => to.out.nextLine();
  const endLine = (): void => to.suspended ? to.later(nextLine) : nextLine();
  const writeLine: Write = (to, item) => {
    if (writer instanceof Walker) writer.root(item);
    else writer(to, item);
    endLine();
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
      if (writer instanceof Walker && writer.direct !== undefined) {
        index = writePlainLines(to, writer, array, index);
        endLine();
      } else writeLine(to, array[index++]);
    }
  };
  to.later(writeLines);
}

/**
 * A fast path: lines go straight to the walker's `DirectWriter`, from `index` on,
 * until one is not plain or the chunk is full. It returns the index of the next
 * item, and leaves the last line for the caller to end.
 */
function writePlainLines(
  to: Writing,
  walker: Walker,
  items: readonly unknown[],
  index: number,
): number {
  const { out } = to;
  const direct = walker.direct!;
  direct.prepare();
  for (;; out.nextLine()) {
    const value = applyToJson(items[index++], "");
    if (isOmitted(value)) throw out.errorAtNext(noValue(value));
    const reason = direct.value(value, 0, ELSEWHERE);
    if (reason !== undefined) {
      if (typeof reason === "object") out.beginValue();
      walker.finish(value, reason);
      return index;
    }
    if (index >= items.length || to.mustPause) return index;
  }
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
