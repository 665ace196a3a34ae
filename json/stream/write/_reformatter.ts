// The work of `reformat`. Where the kernel has indexed a batch of whole entries,
// they are copied from that index. The tokenizer supplies the rest a token at a
// time: the containers that a chunk cuts through, comments, and long strings, which
// go out in pieces so that memory stays flat.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { belongsToPrevious, isLineEnd } from "../../_core/scanners.ts";
import type { Settings } from "../../_core/settings.ts";
import { ARRAY, COMMENT, END } from "../../_core/tag.ts";
import { decodeUtf8 } from "../../_core/utf8.ts";
import { putCompact } from "../../kernel/_text.ts";
import { atEntry } from "../../reader/_syntax.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import type { Utf8Chunks } from "../../reader/_utf8_chunks.ts";
import { copyTokens } from "../../writer/_copy_tokens.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { CHUNK_BYTES } from "../../writer/_output.ts";
import { putEncoded } from "../../writer/_strings.ts";
import { EntryScanner, type WholeEntries } from "../_entry_scanner.ts";
import type { Producer } from "./_output_stream.ts";

/** Under a lower `maxValueBytes` strings are held whole, so that no error depends on the chunks. */
const MIN_LIMIT_FOR_PIECES = 1_048_576;

/** Copies a source's tokens, as they were spelled, into an emitter's layout. */
export class Reformatter implements Producer {
  readonly out: Emitter;
  awaited: Promise<Uint8Array | undefined> | undefined;
  readonly #chunks: Utf8Chunks;
  readonly #scanner: EntryScanner;
  readonly #tokenizer: Tokenizer;
  /** Whether strings may have raw line breaks and tabs. */
  readonly #lenient: boolean;
  /** The batch that is being copied, and its next token. */
  #batch: WholeEntries | undefined;
  #batchAt = 0;
  /** The start of the current string has been written. */
  #inPieces = false;
  /** The offset up to which the input has been searched for a line break, since the last token. */
  #searched = 0;
  #onNewLine = true;
  /** Comments whose owner depends on whether the next entry is on their line, which is not known yet. */
  readonly #undecided: string[] = [];
  #undecidedBytes = 0;

  constructor(chunks: Utf8Chunks, settings: Settings, out: Emitter) {
    this.out = out;
    this.#chunks = chunks;
    this.#lenient = settings.controlCharacters === "allow";
    this.#scanner = new EntryScanner(settings);
    this.#tokenizer = this.#scanner.tokenizer;
  }

  resume(): boolean {
    try {
      return this.#copy();
    } catch (error) {
      throw this.#chunks.withStatus(error);
    }
  }

  #copy(): boolean {
    const tokenizer = this.#tokenizer;
    const { out } = this;
    const lenient = this.#lenient;
    for (;;) {
      if (!this.#copyBatch()) return false;
      if (!tokenizer.next()) break;
      const { bytes, start, at, tag } = tokenizer;
      if (tag !== COMMENT && this.#undecided.length > 0) {
        this.#decide(tag !== END && !this.#searchGap());
      }
      if (tag >= ARRAY) out.open(bytes[start]!);
      else if (tag === END) out.close(bytes[start]!);
      // Only the tokenizer can fail, so the emitter need not know the name.
      else if (tokenizer.atName) out.copyName(bytes, start, at, "", lenient);
      else if (tag === COMMENT) this.#copyComment();
      else if (this.#inPieces) this.#copyPiece(false);
      else out.copyScalar(bytes, start, at, tag, lenient);
      this.#searched = tokenizer.base + at;
      this.#onNewLine = false;
      if (out.output.at >= CHUNK_BYTES) return false;
    }
    if (tokenizer.ended) return true;
    const onNewLine = this.#searchGap();
    if (
      tokenizer.inStringValue &&
      tokenizer.at - tokenizer.start >= CHUNK_BYTES &&
      tokenizer.settings.maxValueBytes >= MIN_LIMIT_FOR_PIECES
    ) {
      this.#decide(!onNewLine);
      this.#copyPiece(true);
    }
    // A read that nobody awaits yet would let the source overwrite its chunk, or fail unheard.
    if (out.output.at < CHUNK_BYTES) this.awaited = this.#chunks.read();
    return false;
  }

  settle(chunk: Uint8Array | undefined): void {
    this.awaited = undefined;
    this.#scanner.push(chunk, this.#chunks.encoding);
  }

  cancel(reason: unknown): Promise<void> {
    return this.#chunks.cancel(reason);
  }

  /** Copies the whole entries that come next. False means that the output has a chunk first. */
  #copyBatch(): boolean {
    const { out } = this;
    if (this.#batch === undefined) {
      // The entry after a comment decides where that belongs, so it goes token by token.
      if (this.#undecided.length > 0) return true;
      const batch = this.#scanner.next();
      if (batch === undefined) return true;
      this.#searched = this.#tokenizer.base + this.#tokenizer.at;
      this.#onNewLine = false;
      const { escape, indent, quotedNumbers } = out.settings;
      // A fast path: the kernel minifies the whole batch, with no work for each token.
      if (fastPaths && escape === 0 && indent === "" && !quotedNumbers) {
        const { tape, from, values } = batch;
        putCompact(
          out.beginEntries(values.length),
          tape.bytes,
          tape.start(from),
          tape.end(values.at(-1)!),
        );
        return true;
      }
      this.#batch = batch;
      this.#batchAt = batch.from;
    }
    const { tape, to } = this.#batch;
    this.#batchAt = copyTokens(out, tape, this.#batchAt, to, CHUNK_BYTES);
    if (this.#batchAt < to) return false;
    this.#batch = undefined;
    return true;
  }

  #copyComment(): void {
    const { bytes, start, at, expect } = this.#tokenizer;
    const text = decodeUtf8(bytes, start, at);
    const onNewLine = this.#searchGap();
    if (onNewLine || this.#undecidedBytes >= CHUNK_BYTES) this.#decide(false);
    const trailing = (entryOnLine: boolean): boolean =>
      belongsToPrevious(!onNewLine, atEntry(expect), entryOnLine);
    if (trailing(true) === trailing(false)) {
      this.out.copyComment(text, trailing(true));
    } else {
      this.#undecided.push(text);
      this.#undecidedBytes += at - start;
    }
  }

  /** Writes the undecided comments, all of which follow a separator on its line. */
  #decide(entryOnLine: boolean): void {
    this.#undecidedBytes = 0;
    for (const text of this.#undecided.splice(0)) {
      this.out.copyComment(text, belongsToPrevious(true, true, entryOnLine));
    }
  }

  #copyPiece(more: boolean): void {
    const tokenizer = this.#tokenizer;
    const { out } = this;
    const { bytes, start, at } = tokenizer;
    if (!this.#inPieces) out.beginValue();
    putEncoded(
      out.output,
      bytes,
      start,
      at,
      out.settings.escape,
      this.#lenient,
    );
    tokenizer.start = at;
    this.#searched = tokenizer.base + at;
    this.#inPieces = more;
  }

  /** Whether a line has ended between the last token and the tokenizer's place. */
  #searchGap(): boolean {
    const { bytes, base, start } = this.#tokenizer;
    this.#onNewLine ||= bytes.subarray(this.#searched - base, start)
      .some(isLineEnd);
    this.#searched = base + start;
    return this.#onNewLine;
  }
}
