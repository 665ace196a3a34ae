import { decodePiece } from "../../_core/strings.ts";
import { ESCAPED, STRING } from "../../_core/tag.ts";
import { isHighSurrogate } from "../../_core/utf8.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import type { Fragments } from "./_fragments.ts";
import type { LiveValue } from "./_live_value.ts";

/**
 * Shows the string value that the tokenizer is in. Each byte is decoded once,
 * and engines join the pieces without copying, so a long string takes linear time.
 */
export class GrowingString {
  readonly #tokenizer: Tokenizer;
  readonly #fragments: Fragments;
  readonly #live: LiveValue;
  /** Where the bytes that are not yet decoded start, or -1 while no string is shown. */
  #decodedTo = -1;
  #shown = "";
  /** The tag of the pieces so far. */
  #tag: number = STRING;
  /** Escapes that may be the first half of a character, and wait for what follows. */
  #withheld = "";

  constructor(tokenizer: Tokenizer, fragments: Fragments, live: LiveValue) {
    this.#tokenizer = tokenizer;
    this.#fragments = fragments;
    this.#live = live;
  }

  /** Whether a string has been shown that is not finished. */
  get begun(): boolean {
    return this.#decodedTo >= 0;
  }

  /** Shows the string as far as the tokenizer has checked it, which is never into an escape or character. */
  grow(): void {
    const tokenizer = this.#tokenizer;
    const { start, at, partialTag } = tokenizer;
    if (!this.begun) {
      this.#decodedTo = start + 1;
      this.#live.add(this.#shown = "");
    }
    if (at === this.#decodedTo) return;
    let piece = this.#decode(this.#decodedTo, at, partialTag);
    this.#decodedTo = at;
    // Starting the tag afresh makes it tell of the next piece alone, which is seldom escaped.
    this.#tag |= partialTag;
    tokenizer.partialTag = STRING;
    if (partialTag & ESCAPED || this.#withheld !== "") {
      piece = this.#wholeCharacters(piece);
    }
    if (piece !== "") this.#live.replace(this.#shown += piece);
  }

  /** Shows all of the string that is the current token. */
  finish(): void {
    const tokenizer = this.#tokenizer;
    const { start, at, tag } = tokenizer;
    if (!this.begun) {
      return this.#live.add(this.#decode(start + 1, at - 1, tag));
    }
    const rest = this.#withheld + this.#decode(this.#decodedTo, at - 1, tag);
    if (rest !== "") this.#live.replace(this.#shown + rest);
    tokenizer.tag |= this.#tag;
    this.#tag = STRING;
    this.#withheld = "";
    this.#decodedTo = -1;
  }

  #decode(start: number, end: number, tag: number): string {
    const text = this.#fragments.textOf(start, end);
    if (text === undefined) {
      return decodePiece(this.#tokenizer.bytes, start, end, tag);
    }
    return tag & ESCAPED ? JSON.parse(`"${text}"`) : text;
  }

  /** What may be shown once `piece` has come. */
  #wholeCharacters(piece: string): string {
    let end = piece.length;
    while (end > 0 && isHighSurrogate(piece.charCodeAt(end - 1))) end--;
    const whole = end === 0 ? "" : this.#withheld + piece.slice(0, end);
    this.#withheld = (end === 0 ? this.#withheld : "") + piece.slice(end);
    return whole;
  }
}
