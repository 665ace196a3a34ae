import { ARRAY, END } from "../_tag.ts";
import { decodeUtf8 } from "../_utf8.ts";
import { COMMENT } from "../reader/_cursor.ts";
import { isLineEnd } from "../reader/_scanners.ts";
import type { Tokenizer } from "../reader/_tokenizer.ts";
import type { Emitter } from "./_emitter.ts";
import { putEncoded } from "./_strings.ts";

/** An unfinished string is passed on once this much of it has come. */
const PIECE_BYTES = 64 * 1024;
/** Under a lower `maxValueBytes` strings are held whole, so that no error depends on the chunks. */
const MIN_LIMIT_FOR_PIECES = 1024 * 1024;

/**
 * Copies a tokenizer's tokens, as they were spelled, into an emitter's layout.
 * Comments are kept if the tokenizer emits them. Over whole input, one call of
 * `copy` does it all.
 */
export class Reformatter {
  readonly #tokenizer: Tokenizer;
  readonly #out: Emitter;
  /** The start of the current string has been written. */
  #inPieces = false;
  /** The offset up to which the input has been searched for a line break, since the last token. */
  #searched = 0;
  #onNewLine = true;

  constructor(tokenizer: Tokenizer, out: Emitter) {
    this.#tokenizer = tokenizer;
    this.#out = out;
  }

  /** Copies until the input runs out, or with the result false, until the output reaches `limit`. */
  copy(limit: number = Infinity): boolean {
    const tokenizer = this.#tokenizer;
    const out = this.#out;
    while (tokenizer.next()) {
      const { bytes, start, at, tag } = tokenizer;
      if (tag >= ARRAY) out.open(bytes[start]!);
      else if (tag === END) out.close(bytes[start]!);
      // Only the tokenizer can fail, so the emitter need not know the name.
      else if (tokenizer.atName) out.copyName(bytes, start, at, "");
      else if (tag === COMMENT) {
        out.copyComment(decodeUtf8(bytes, start, at), !this.#searchGap());
      } else if (this.#inPieces) this.#copyPiece(false);
      else out.copyScalar(bytes, start, at, tag);
      this.#searched = tokenizer.base + at;
      this.#onNewLine = false;
      if (out.at >= limit) return false;
    }
    this.#searchGap();
    if (
      tokenizer.inStringValue &&
      tokenizer.at - tokenizer.start >= PIECE_BYTES &&
      tokenizer.settings.maxValueBytes >= MIN_LIMIT_FOR_PIECES
    ) this.#copyPiece(true);
    return true;
  }

  #copyPiece(more: boolean): void {
    const tokenizer = this.#tokenizer;
    const out = this.#out;
    const { bytes, start, at } = tokenizer;
    if (!this.#inPieces) out.beginValue();
    putEncoded(out, bytes, start, at, out.settings.escape);
    tokenizer.start = at;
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
