import {
  DeferredTransformStream,
  replaceReadable,
} from "../_transform_stream.ts";
import { writeLines, type WriteLinesOptions } from "./write_lines.ts";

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
