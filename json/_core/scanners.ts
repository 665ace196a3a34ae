// The lexical rules of JSON, as functions with no state: what is white space,
// where a string, an escape or a number ends, and which value a comment goes with.
//
// A scanner takes an index and returns one, and never reads at or past `end`.
// Three have a fast path, which tests several bytes at once as one integer. The
// loops call nothing, since the tokenizer uses up V8's budget for inlining.

import { fastPaths } from "../../_internal/fast_paths.ts";
import * as ascii from "./ascii.ts";
import { DECIMAL, INTEGER, LONG_INTEGER, SAFE_DIGITS } from "./tag.ts";
import { CUT, INVALID } from "./utf8.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const DOT = ascii.DOT;
const LINE_FEED = ascii.LINE_FEED;
const LOWER_E = ascii.LOWER_E;
const MINUS = ascii.MINUS;
const SPACE = ascii.SPACE;
const TO_LOWER = ascii.TO_LOWER;
const ZERO = ascii.ZERO;

/** The letters that may follow a backslash, and what each stands for. */
export const SHORT_ESCAPES = '"\\/bfnrt';
export const SHORT_ESCAPE_VALUES = '"\\/\b\f\n\r\t';
/** The length of `\u0000`. */
export const UNICODE_ESCAPE_LENGTH = 6;

export function isDigit(byte: number): boolean {
  return (byte ^ ZERO) <= 9;
}

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === ascii.CARRIAGE_RETURN;
}

export function isSpace(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED ||
    byte === ascii.CARRIAGE_RETURN ||
    byte === ascii.TAB;
}

/** The value of a hexadecimal digit, or -1. */
export function hexValue(byte: number): number {
  if (isDigit(byte)) return byte - ZERO;
  const letter = (byte | TO_LOWER) - ascii.LOWER_A;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** The index of the first byte that is not white space. */
export function skipSpace(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isSpace(bytes[at]!)) at++;
  return at;
}

/** Fast path: passes over the spaces of indentation, four at a time. It may stop short of the last. */
export function skipIndent(view: DataView, at: number, end: number): number {
  if (!fastPaths) return at;
  for (; at < end - 3; at += 4) {
    const others = view.getInt32(at, true) ^ 0x20202020;
    if (others !== 0) return at + ((31 - Math.clz32(others & -others)) >> 3);
  }
  return at;
}

/** The index of the first line feed or carriage return, or `end`. */
export function findLineEnd(view: DataView, at: number, end: number): number {
  while (at < end) {
    // Fast path: eight bytes at a time. A subtraction borrows, and sets a byte's
    // top bit, where that byte is at most a carriage return.
    for (const stop = fastPaths ? end - 7 : 0; at < stop; at += 8) {
      const low = view.getInt32(at, true);
      const high = view.getInt32(at + 4, true);
      if (
        ((low - 0x0e0e0e0e) & ~low | (high - 0x0e0e0e0e) & ~high) & 0x80808080
      ) break;
    }
    for (const stop = Math.min(at + 8, end); at < stop; at++) {
      const byte = view.getUint8(at);
      if (byte === LINE_FEED || byte === ascii.CARRIAGE_RETURN) return at;
    }
  }
  return end;
}

/** The index of the first quote, backslash, control character or non-ASCII byte. */
export function skipPlain(view: DataView, at: number, end: number): number {
  // Fast path: four bytes at a time.
  for (const stop = fastPaths ? end - 3 : 0; at < stop; at += 4) {
    const word = view.getInt32(at, true);
    // A subtraction borrows, and sets a byte's top bit, where that byte is too
    // small. Flipping bit 1 puts the quote just above the control characters.
    const stops = (word | ((word ^ 0x02020202) - 0x21212121) |
      ((word ^ 0x5c5c5c5c) - 0x01010101)) &
      0x80808080;
    if (stops !== 0) return at + ((31 - Math.clz32(stops & -stops)) >> 3);
  }
  for (; at < end; at++) {
    const byte = view.getInt8(at);
    if (byte < SPACE || byte === ascii.QUOTE || byte === ascii.BACKSLASH) break;
  }
  return at;
}

/** The length of the escape at `at`, or `CUT` or `INVALID`. */
export function escapeLength(
  bytes: Uint8Array,
  at: number,
  end: number,
): number {
  if (at + 1 >= end) return CUT;
  const kind = bytes[at + 1]!;
  if (kind !== ascii.LOWER_U) {
    return kind === ascii.QUOTE ||
        SHORT_ESCAPES.includes(String.fromCharCode(kind))
      ? 2
      : INVALID;
  }
  for (let i = at + 2; i < at + UNICODE_ESCAPE_LENGTH; i++) {
    if (i >= end) return CUT;
    if (hexValue(bytes[i]!) < 0) return INVALID;
  }
  return UNICODE_ESCAPE_LENGTH;
}

/** How many bytes from `at` agree with the ASCII `word`. */
export function matchLength(
  bytes: Uint8Array,
  at: number,
  end: number,
  word: string,
): number {
  const most = Math.min(word.length, end - at);
  let length = 0;
  while (length < most && bytes[at + length] === word.charCodeAt(length)) {
    length++;
  }
  return length;
}

export function skipDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && (bytes[at]! ^ ZERO) <= 9) at++;
  return at;
}

/**
 * Scans as much as fits the grammar of a number, returns where that ends and
 * sets `found.tag`. The number is whole if its last byte is a digit.
 */
export function scanNumber(
  bytes: Uint8Array,
  at: number,
  end: number,
  found: { tag: number },
): number {
  if (at < end && bytes[at] === MINUS) at++;
  const first = at;
  at = at < end && bytes[at] === ZERO ? at + 1 : skipDigits(bytes, at, end);
  found.tag = at - first > SAFE_DIGITS ? LONG_INTEGER : INTEGER;
  if (at === first || at === end) return at;
  if (bytes[at] === DOT) {
    found.tag = DECIMAL;
    const fraction = at + 1;
    at = skipDigits(bytes, fraction, end);
    if (at === fraction || at === end) return at;
  }
  if ((bytes[at]! | TO_LOWER) === LOWER_E) {
    found.tag = DECIMAL;
    if (++at < end && (bytes[at] === MINUS || bytes[at] === ascii.PLUS)) at++;
    at = skipDigits(bytes, at, end);
  }
  return at;
}

/** The tag of a range that is exactly one number. */
export function numberTag(
  bytes: Uint8Array,
  start: number,
  end: number,
): number | undefined {
  const found = { tag: INTEGER };
  const whole = end > start && scanNumber(bytes, start, end, found) === end;
  return whole && isDigit(bytes[end - 1]!) ? found.tag : undefined;
}

/**
 * Whether a comment belongs to the value or opening bracket before it, and so
 * stays behind that when text is edited or laid out afresh. It does if it is on
 * the same line, unless it stands between a separator and the next entry:
 *
 * ```text
 * 1, // belongs to 1
 * // does not belong to 1
 * 2 /* belongs to 2 *\/, /* belongs to 3 *\/ 3
 * ```
 *
 * @param sameLine No line ends between the token before and the comment.
 * @param afterSeparator The comment follows the comma, or an opening bracket.
 * @param entryOnLine The next entry starts on the comment's line.
 */
export function belongsToPrevious(
  sameLine: boolean,
  afterSeparator: boolean,
  entryOnLine: boolean,
): boolean {
  return sameLine && !(afterSeparator && entryOnLine);
}
