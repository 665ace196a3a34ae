// Spells strings into an `Output`: escapes them and encodes them as UTF-8 in one
// pass. With no options the result is that of `JSON.stringify`, so a lone
// surrogate becomes a `\u` escape. Throughout, `escape` is the bits of
// `WriteSettings.escape`, which ask for more characters to be escaped.
//
// `encodeFrom` is the plain implementation, and takes any text.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { nativeBuffer } from "../../_internal/host.ts";
import * as ascii from "../_core/ascii.ts";
import {
  codePointAt,
  encodedLength,
  isHighSurrogate,
  isLowSurrogate,
  joinSurrogates,
  putCodePoint,
} from "../_core/utf8.ts";
import {
  SHORT_ESCAPE_VALUES,
  SHORT_ESCAPES,
  UNICODE_ESCAPE_LENGTH,
} from "../_core/scanners.ts";
import type { Output } from "./_output.ts";
import { ESCAPE_HTML, ESCAPE_NON_ASCII } from "./_settings.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const BACKSLASH = ascii.BACKSLASH;
const LOWER_U = ascii.LOWER_U;
const QUOTE = ascii.QUOTE;
const SPACE = ascii.SPACE;

/** A fast path: from this length up, the runtime's own escaping and encoding repay their fixed cost. */
const LONG_TEXT = 128;
/** The lengths at which `tryBuffer` beats both the loop and the runtime's escaping. */
const BUFFER_FROM = 24;
const BUFFER_TO = 512;
/** Long text goes in blocks, so that room for the worst case is never much. */
const BLOCK_LENGTH = 16_384;

const HEX_DIGITS = "0123456789abcdef";

/**
 * Once `text.charCodeAt` has met five of V8's kinds of string, it looks the
 * method up for every character, which is four times as slow as this.
 */
const codeAt = (text: string, index: number): number =>
  String.prototype.charCodeAt.call(text, index);

/** Appends `text`, escaped and in quotes. Its leading ASCII, which mostly is all of it, takes a loop of its own. */
export function putString(output: Output, text: string, escape: number): void {
  const { length } = text;
  if (length >= BUFFER_FROM && escape === 0 && tryBuffer(output, text)) return;
  if (length >= LONG_TEXT || escape !== 0) {
    return putInBlocks(output, text, escape);
  }
  const most = UNICODE_ESCAPE_LENGTH * length + 2;
  if (output.at + most > output.capacity) output.grow(most);
  const { bytes } = output;
  let { at } = output;
  bytes[at++] = QUOTE;
  for (let i = 0; i < length; i++) {
    const code = codeAt(text, i);
    if (code < SPACE || code >= 0x80 || code === QUOTE || code === BACKSLASH) {
      at = encodeFrom(text, i, bytes, at, 0);
      break;
    }
    bytes[at++] = code;
  }
  bytes[at] = QUOTE;
  output.at = at + 1;
}

/** A fast path: `Buffer` encodes `text` as it is. It declines if that holds anything to escape. */
function tryBuffer(output: Output, text: string): boolean {
  const buffer = nativeBuffer();
  if (buffer === undefined || text.length > BUFFER_TO) return false;
  output.reserve(3 * text.length + 5);
  const { bytes, view, at } = output;
  const size = buffer.utf8Write.call(bytes, text, at + 1, 3 * text.length) | 0;
  // It turns a lone surrogate into U+FFFD.
  if (size !== text.length && !text.isWellFormed?.()) return false;
  const end = at + 1 + size;
  // Spaces pad the last word.
  view.setInt32(end, 0x20202020);
  let found = 0;
  for (let i = at + 1; i < end; i += 4) {
    const word = view.getInt32(i, true);
    // A subtraction sets a byte's top bit where that byte is too small. Flipping
    // bit 1 puts the quote just above the control characters.
    found |=
      ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101) &
      ~word;
  }
  if ((found & 0x80808080) !== 0) return false;
  bytes[at] = bytes[end] = QUOTE;
  output.at = end + 1;
  return true;
}

function putInBlocks(output: Output, text: string, escape: number): void {
  output.putByte(QUOTE);
  putContent(output, text, escape);
  output.putByte(QUOTE);
}

/** Appends `text`, escaped but with no quotes. */
export function putContent(output: Output, text: string, escape: number): void {
  for (let start = 0; start < text.length;) {
    const end = blockEnd(text, start + BLOCK_LENGTH);
    const block = text.slice(start, end);
    if (fastPaths && escape === 0 && block.length >= LONG_TEXT) {
      output.putText(JSON.stringify(block).slice(1, -1));
    } else {
      output.reserve(UNICODE_ESCAPE_LENGTH * block.length);
      output.at = encodeFrom(block, 0, output.bytes, output.at, escape);
    }
    start = end;
  }
}

/** Where a block ends that would reach `end`, so that it splits no surrogate pair. */
function blockEnd(text: string, end: number): number {
  if (end >= text.length) return text.length;
  return isHighSurrogate(text.charCodeAt(end - 1)) ? end - 1 : end;
}

/** Encodes `text` from `index` on into room for the worst case, and returns the new `at`. */
function encodeFrom(
  text: string,
  index: number,
  bytes: Uint8Array,
  at: number,
  escape: number,
): number {
  for (const { length } = text; index < length; index++) {
    const code = codeAt(text, index);
    if (escape !== 0 && isOptional(code, escape)) {
      at = putUnicodeEscape(bytes, at, code);
    } else if (code < 0x80) {
      if (code >= SPACE && code !== QUOTE && code !== BACKSLASH) {
        bytes[at++] = code;
      } else at = putEscape(bytes, at, code);
    } else if (code < 0x800) {
      bytes[at++] = 0xc0 | code >> 6;
      bytes[at++] = 0x80 | code & 0x3f;
    } else if (code < 0xd800 || code > 0xdfff) {
      bytes[at++] = 0xe0 | code >> 12;
      bytes[at++] = 0x80 | code >> 6 & 0x3f;
      bytes[at++] = 0x80 | code & 0x3f;
    } else if (
      isHighSurrogate(code) && index + 1 < length &&
      isLowSurrogate(codeAt(text, index + 1))
    ) {
      const pair = joinSurrogates(code, codeAt(text, ++index));
      at = putCodePoint(bytes, at, pair);
    } else at = putUnicodeEscape(bytes, at, code);
  }
  return at;
}

/**
 * Appends UTF-8 that is valid inside a JSON string already, escaping only what `escape` adds.
 * With `lenient`, it was read under `controlCharacters: "allow"`, and those are escaped too.
 */
export function putEncoded(
  output: Output,
  source: Uint8Array,
  start: number,
  end: number,
  escape: number,
  lenient = false,
): void {
  for (let at = start; (escape !== 0 || lenient) && at < end;) {
    const code = codePointAt(source, at);
    const next = at + encodedLength(code);
    if (code < SPACE || isOptional(code, escape)) {
      output.putBytes(source, start, at);
      putContent(output, String.fromCodePoint(code), escape);
      start = next;
    }
    at = next;
  }
  output.putBytes(source, start, end);
}

/** As {@linkcode putEncoded}, for all of `content`, in quotes. */
export function putQuoted(
  output: Output,
  content: Uint8Array,
  escape: number,
): void {
  output.putByte(QUOTE);
  putEncoded(output, content, 0, content.length, escape);
  output.putByte(QUOTE);
}

/** As {@linkcode putEncoded}, from text to text. */
export function escapeText(text: string, escape: number): string {
  if (escape === 0) return text;
  return text.replace(
    /[&'<>\u0080-\uffff]/g,
    (unit) =>
      isOptional(unit.charCodeAt(0), escape) ? unicodeEscape(unit) : unit,
  );
}

/** The `\u` escape of one UTF-16 code unit. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** The bits of `escape` that change how `text` is spelled. */
export function optionalEscapes(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) {
    const code = codeAt(text, i);
    if (isOptional(code, ESCAPE_HTML)) bits |= ESCAPE_HTML;
    if (isOptional(code, ESCAPE_NON_ASCII)) bits |= ESCAPE_NON_ASCII;
  }
  return bits;
}

/** Whether JSON allows a character as it is, but `escape` does not. */
function isOptional(code: number, escape: number): boolean {
  if (code >= 0x80 && (escape & ESCAPE_NON_ASCII) !== 0) return true;
  // & ' < > and the two line separators.
  return (escape & ESCAPE_HTML) !== 0 &&
    ((code | 1) === 0x27 || (code | 2) === 0x3e || (code | 1) === 0x2029);
}

function putEscape(bytes: Uint8Array, at: number, code: number): number {
  for (let i = 0; i < SHORT_ESCAPE_VALUES.length; i++) {
    if (SHORT_ESCAPE_VALUES.charCodeAt(i) !== code) continue;
    bytes[at] = BACKSLASH;
    bytes[at + 1] = SHORT_ESCAPES.charCodeAt(i);
    return at + 2;
  }
  return putUnicodeEscape(bytes, at, code);
}

function putUnicodeEscape(bytes: Uint8Array, at: number, code: number): number {
  bytes[at++] = BACKSLASH;
  bytes[at++] = LOWER_U;
  for (let shift = 12; shift >= 0; shift -= 4) {
    bytes[at++] = HEX_DIGITS.charCodeAt(code >> shift & 15);
  }
  return at;
}
