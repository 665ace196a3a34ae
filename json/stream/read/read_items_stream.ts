import type { BytesLike } from "../../../_internal/bytes.ts";
import { DeferredTransformStream } from "../_deferred_transform_stream.ts";
import { copyChunks, pullThrough } from "../_pull_through.ts";
import {
  type EntryOf,
  readItems,
  type ReadItemsOptions,
} from "./read_items.ts";

/**
 * `readItems` as a `TransformStream`, for `pipeThrough`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadItemsStream } from "@ferrule/core/json";
 *
 * const rows = new Blob(['{"rows": [4, 5]}']).stream()
 *   .pipeThrough(new ReadItemsStream({ at: "/rows" }));
 * const kept = [];
 * for await (const row of rows) kept.push(row);
 * assert.deepEqual(kept, [4, 5]);
 * ```
 */
export class ReadItemsStream<
  const Options extends ReadItemsOptions = ReadItemsOptions,
> extends DeferredTransformStream<BytesLike, EntryOf<Options>> {
  /** Takes the options of `readItems`. */
  constructor(options?: Options) {
    super(copyChunks());
    pullThrough(this, (bytes) => readItems(bytes, options));
  }
}
