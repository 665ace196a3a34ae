import type { BytesLike } from "../../../_internal/bytes.ts";
import { DeferredTransformStream } from "../_deferred_transform_stream.ts";
import { copyChunks, pullThrough } from "../_pull_through.ts";
import type { ItemOf } from "./item_options.ts";
import { readLines, type ReadLinesOptions } from "./read_lines.ts";

/**
 * `readLines` as a `TransformStream`, for `pipeThrough`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadLinesStream } from "@ferrule/core/json";
 *
 * const rows = new Blob(["[1]\n[2]\n"]).stream().pipeThrough(new ReadLinesStream());
 * const kept = [];
 * for await (const row of rows) kept.push(row);
 * assert.deepEqual(kept, [[1], [2]]);
 * ```
 */
export class ReadLinesStream<
  const Options extends ReadLinesOptions = ReadLinesOptions,
> extends DeferredTransformStream<BytesLike, ItemOf<Options>> {
  /** Takes the options of `readLines`. */
  constructor(options?: Options) {
    super(copyChunks());
    pullThrough(this, (bytes) => readLines(bytes, options));
  }
}
