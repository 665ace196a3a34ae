// The text of a `PartialJson`, on its way in and on its way out. Fragments may be
// cut anywhere: inside a character, an escape or a surrogate pair. `Fragments`
// joins them into the tokenizer's UTF-8, and `GrowingString` turns the bytes of an
// unfinished string back into whole characters.
//
// A language model's fragments are short text, and mostly the inside of a string.
// Two fast paths serve them: such a fragment is encoded by a loop, and its own
// text is then added to the string, with no decoding.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { BACKSLASH } from "../../_core/ascii.ts";
import { toBytes, Transcoder } from "../../_core/input.ts";
import { decodePiece, unescapeText } from "../../_core/strings.ts";
import { ESCAPED, STRING } from "../../_core/tag.ts";
import {
  isHighSurrogate,
  isLowSurrogate,
  joinSurrogates,
  putCodePoint,
} from "../../_core/utf8.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";

/** Up to this length, a loop encodes text faster than a call of `TextEncoder` does. */
const SHORT_TEXT = 128;
/** The most bytes that one UTF-16 unit takes in UTF-8. */
const UNIT_BYTES = 3;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/**
 * Adds fragments of text or bytes to a tokenizer's input, which then holds what
 * it would if they had come as one. No byte is ever dropped, so an index into
 * the input stays good.
 */
export class Fragments {
  readonly #tokenizer: Tokenizer;
  readonly #transcoder: Transcoder;
  /** Half a surrogate pair that ended the last fragment, or `""`. */
  #half = "";
  /** How many bytes were added while the transcoder still held them. */
  #addedEarly = 0;
  /** The last fragment, if it is short text, and where its bytes lie. */
  #text = "";
  #textStart = -1;
  #textEnd = 0;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
    this.#transcoder = new Transcoder(tokenizer.settings.encoding);
  }

  addText(text: string): void {
    if (this.#transcoder.encoding === undefined) this.#settleEncoding(text);
    this.#textStart = -1;
    if (
      fastPaths && this.#half === "" && text.length <= SHORT_TEXT &&
      this.#addShort(text)
    ) return;

    text = this.#half + text;
    const cut = isHighSurrogate(text.charCodeAt(text.length - 1));
    this.#half = cut ? text.slice(-1) : "";
    this.#addWhole(cut ? text.slice(0, -1) : text);
  }

  addBytes(bytes: Uint8Array, last = false): void {
    if (bytes.length === 0 && !last) return;
    const tokenizer = this.#tokenizer;
    const transcoder = this.#transcoder;
    this.#textStart = -1;
    if (this.#half !== "") this.#addWhole(this.#half);
    this.#half = "";

    const utf8 = transcoder.convert(bytes, last);
    if (transcoder.encoding !== undefined) {
      tokenizer.encoding = transcoder.encoding;
      const early = Math.min(this.#addedEarly, utf8.length);
      this.#addedEarly -= early;
      tokenizer.append(early === 0 ? utf8 : utf8.subarray(early), 0);
    } else if (this.#addedEarly === 0 && transcoder.startsWithAscii) {
      // It takes two bytes to tell UTF-8 from UTF-16, but `{` is `{` in both.
      this.#addedEarly = 1;
      tokenizer.append(bytes.subarray(0, 1), 0);
    }
  }

  /** Adds whatever still waits for more, and ends the input. */
  end(): void {
    this.addBytes(NO_BYTES, true);
    this.#tokenizer.ended = true;
  }

  /** Fast path: `bytes[start..end]` as text, if that can be cut from the last fragment instead of decoded. */
  textOf(start: number, end: number): string | undefined {
    const text = this.#text;
    const from = this.#textStart;
    if (from < 0 || start < from) return undefined;
    const size = this.#textEnd - from;
    if (end - start === size) return text;
    return size === text.length
      ? text.slice(start - from, end - from)
      : undefined;
  }

  /** Text has no encoding to detect, and bytes that follow it are not the start of the input. */
  #settleEncoding(text: string): void {
    if (text !== "") this.addBytes(NO_BYTES, true);
  }

  /** Fast path: encodes text in place, and declines if it has a lone surrogate. */
  #addShort(text: string): boolean {
    const tokenizer = this.#tokenizer;
    tokenizer.reserve(UNIT_BYTES * text.length, 0);
    const { bytes, length: start } = tokenizer;
    const { length } = text;
    // Copying as if it were ASCII takes no branch, and nearly always is right.
    let seen = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      seen |= code;
      bytes[start + i] = code;
    }
    const end = seen < 0x80 ? start + length : putText(bytes, start, text);
    if (end === undefined) return false;
    tokenizer.length = this.#textEnd = end;
    this.#text = text;
    this.#textStart = start;
    return true;
  }

  #addWhole(text: string): void {
    const tokenizer = this.#tokenizer;
    // A lone surrogate becomes an escape, except after the backslash of another.
    const inEscape = tokenizer.bytes[tokenizer.at] === BACKSLASH &&
      tokenizer.length === tokenizer.at + 1;
    tokenizer.append(
      inEscape ? toBytes(`\\${text}`).subarray(1) : toBytes(text),
      0,
    );
  }
}

/** Writes text as UTF-8 and returns the index after it, or `undefined` for a lone surrogate. */
function putText(
  bytes: Uint8Array,
  at: number,
  text: string,
): number | undefined {
  for (let i = 0; i < text.length; i++) {
    // Not `codePointAt`: optimized V8 code can look past the end of a sliced string for the second half.
    let code = text.charCodeAt(i);
    if (isHighSurrogate(code) && isLowSurrogate(text.charCodeAt(i + 1))) {
      code = joinSurrogates(code, text.charCodeAt(++i));
    } else if (isHighSurrogate(code) || isLowSurrogate(code)) return undefined;
    at = putCodePoint(bytes, at, code);
  }
  return at;
}

/** Where a string is shown: `add` starts it, and `replace` gives all of it so far. */
interface StringTarget {
  add(text: string): void;
  replace(text: string): void;
}

/**
 * Shows the string value that the tokenizer is in. Each byte is decoded once,
 * and engines join the pieces without copying, so a long string takes linear time.
 */
export class GrowingString {
  readonly #tokenizer: Tokenizer;
  readonly #fragments: Fragments;
  readonly #live: StringTarget;
  /** Where the bytes that are not yet decoded start, or -1 while no string is shown. */
  #decodedTo = -1;
  #shown = "";
  /** The tag of the pieces so far. */
  #tag: number = STRING;
  /** Escapes that may be the first half of a character, and wait for what follows. */
  #withheld = "";

  constructor(tokenizer: Tokenizer, fragments: Fragments, live: StringTarget) {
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
    return tag & ESCAPED ? unescapeText(text) : text;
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
