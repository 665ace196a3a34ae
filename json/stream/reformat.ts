import type { ByteSource } from "../../memory/byte_source.ts";
import { choice, type Settings, toSettings } from "../_settings.ts";
import { Utf8Chunks } from "../_utf8_chunks.ts";
import type { StreamOptions } from "../options.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { CHUNK_BYTES } from "../writer/_destination.ts";
import { Emitter } from "../writer/_emitter.ts";
import { Reformatter } from "../writer/_reformatter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import type { WriteOptions } from "../writer/write_options.ts";
import { outputStream, type Producer } from "./_output_stream.ts";

/** Options for {@linkcode reformat}: those of reading, and those of writing. */
export interface ReformatOptions
  extends
    WriteOptions,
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
  const out = new Emitter(toWriteSettings(options));
  const comments = choice("comments", options?.comments, COMMENT_CHOICES);
  const reading = { ...options, comments: undefined };
  const settings: Settings = {
    ...toSettings(reading),
    comments: comments === "keep" ? "emit" : comments,
  };
  return outputStream(
    () =>
      new Reformatting(
        new Utf8Chunks(source, settings, reading),
        settings,
        out,
      ),
    options?.signal,
  );
}

class Reformatting implements Producer {
  readonly out: Emitter;
  awaited: Promise<Uint8Array | undefined> | undefined;
  readonly #chunks: Utf8Chunks;
  readonly #tokenizer: Tokenizer;
  readonly #reformatter: Reformatter;

  constructor(chunks: Utf8Chunks, settings: Settings, out: Emitter) {
    this.out = out;
    this.#chunks = chunks;
    this.#tokenizer = new Tokenizer(settings);
    this.#reformatter = new Reformatter(this.#tokenizer, out);
  }

  resume(): boolean {
    if (!this.#reformatter.copy(CHUNK_BYTES)) return false;
    if (this.#tokenizer.ended) return true;
    // A read that nobody awaits yet would let the source overwrite its chunk, or fail unheard.
    if (this.out.at < CHUNK_BYTES) this.awaited = this.#chunks.read();
    return false;
  }

  settle(chunk: Uint8Array | undefined): void {
    this.awaited = undefined;
    this.#tokenizer.encoding = this.#chunks.encoding;
    if (chunk === undefined) this.#tokenizer.ended = true;
    else this.#tokenizer.push(chunk);
  }

  cancel(reason: unknown): Promise<void> {
    return this.#chunks.cancel(reason);
  }
}
