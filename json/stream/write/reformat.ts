import type { BytesLike } from "../../../_internal/bytes.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import { toSettings } from "../../_core/settings.ts";
import type { StreamOptions } from "../../options.ts";
import { Utf8Chunks } from "../../reader/_utf8_chunks.ts";
import { Emitter } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import type { WriteOptions } from "../../writer/write_options.ts";
import {
  copyChunks,
  DeferredTransformStream,
  replaceReadable,
} from "../_transform_stream.ts";
import { outputStream } from "./_output_stream.ts";
import { Reformatter } from "./_reformatter.ts";

/** Options for {@linkcode reformat}: those of reading, and those of writing. */
export interface ReformatOptions
  extends
    Omit<WriteOptions, "sortKeys">,
    Omit<StreamOptions, "comments" | "duplicates" | "numbers"> {
  /**
   * Whether comments are refused, dropped or kept.
   *
   * @default {"reject"}
   */
  comments?: "reject" | "skip" | "keep";
}

const COMMENT_CHOICES = ["reject", "skip", "keep"] as const;

/**
 * Minifies or indents JSON as it streams by, in flat memory.
 *
 * Only white space changes: numbers and strings keep their spelling unless an
 * option says otherwise, and members their order. The input is fully validated,
 * and a fault in it errors the stream. Cancelling it cancels the source.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { reformat } from "@ferrule/core/json";
 *
 * const output = reformat(new Blob(['{ "kg": 81.0, "id": 9007199254740993 }']));
 * assert.equal(await new Response(output).text(), '{"kg":81.0,"id":9007199254740993}');
 * ```
 */
export function reformat(
  source: ByteSource,
  options?: ReformatOptions,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const out = new Emitter({ ...toWriteSettings(options), sortKeys: false });
  const settings = toSettings(options, COMMENT_CHOICES);
  return outputStream(
    () =>
      new Reformatter(new Utf8Chunks(source, settings, options), settings, out),
    options?.signal,
  );
}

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
