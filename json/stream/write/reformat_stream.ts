import {
  copyChunks,
  DeferredTransformStream,
  replaceReadable,
} from "../_transform_stream.ts";
import type { BytesLike } from "../../../_internal/bytes.ts";
import { reformat, type ReformatOptions } from "./reformat.ts";

/**
 * `reformat` as a `TransformStream`, for `pipeThrough`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReformatStream } from "@ferrule/core/json";
 *
 * const output = new Blob(["[1.50]"]).stream().pipeThrough(new ReformatStream({ indent: 2 }));
 * assert.equal(await new Response(output).text(), "[\n  1.50\n]");
 * ```
 */
export class ReformatStream
  extends DeferredTransformStream<BytesLike, Uint8Array<ArrayBuffer>> {
  /** Takes the options of `reformat`. */
  constructor(options?: ReformatOptions) {
    super(copyChunks());
    replaceReadable(this, reformat(this.readable, options));
  }
}
