// UTF-8: checking, reading and writing it a character at a time, and decoding it
// in bulk. A decoded string is always a copy, and so keeps no chunk alive.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { decodeByTranscoding, utf8Decoder } from "../../_internal/host.ts";
import {
  errorAt,
  type Fault,
  JsonError,
  type Place,
  restated,
} from "../json_error.ts";

export const BOM_LENGTH = 3;

/** A scanner's result when the bytes end before it can tell. */
export const CUT = 0;
/** A scanner's result when no further bytes could make these right. */
export const INVALID = -1;

/** Up to this length, `String.fromCharCode` beats the fixed cost of a `TextDecoder` call. */
const SHORT_TEXT = 48;
/** Up to this length, spelling out its arguments is faster than passing a list of them, most of all on JavaScriptCore. */
const TINY_TEXT = 12;

/** Every engine can hold a string of this length. */
export const SAFE_TEXT_LENGTH = 0x8000000;

const TEXT_TOO_LONG: Fault = {
  code: "limit",
  detail:
    "the text is longer than this runtime's longest string; keep it as bytes, " +
    "or read a string in pieces with JsonReader.takeString",
};

/** One reusable argument list for each short length. */
const codeLists: number[][] = [];

export function startsWithBom(bytes: Uint8Array, at = 0): boolean {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

export function isHighSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdbff;
}

export function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}

export function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

export function joinSurrogates(high: number, low: number): number {
  return 0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff);
}

/** The length of the non-ASCII character at `at`, or `CUT` or `INVALID`. */
export function characterLength(
  bytes: Uint8Array,
  at: number,
  end: number,
): number {
  const lead = bytes[at]!;
  if (lead < 0xc2 || lead > 0xf4) return INVALID;
  if (at + 1 >= end) return CUT;
  // The second byte rules out overlong forms, surrogates and what lies past U+10FFFF.
  const second = bytes[at + 1]!;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) {
    return INVALID;
  }
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) {
    return INVALID;
  }
  if (lead < 0xe0) return 2;
  if (at + 2 >= end) return CUT;
  if ((bytes[at + 2]! & 0xc0) !== 0x80) return INVALID;
  if (lead < 0xf0) return 3;
  if (at + 3 >= end) return CUT;
  return (bytes[at + 3]! & 0xc0) === 0x80 ? 4 : INVALID;
}

/** The index of the first character in a range that is invalid or cut off, or -1. */
export function findInvalidUtf8(
  bytes: Uint8Array,
  at: number,
  end: number,
): number {
  while (at < end) {
    const length = bytes[at]! < 0x80 ? 1 : characterLength(bytes, at, end);
    if (length <= CUT) return at;
    at += length;
  }
  return -1;
}

/** How many bytes a code point takes. */
export function encodedLength(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** The code point of the valid character at `at`. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead < 0x80) return lead;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) code = code << 6 | bytes[at + i]! & 0x3f;
  return code;
}

/** Writes a code point and returns the index after it. */
export function putCodePoint(
  target: Uint8Array,
  at: number,
  code: number,
): number {
  if (code < 0x80) {
    target[at] = code;
    return at + 1;
  }
  const length = encodedLength(code);
  for (let i = length - 1; i > 0; i--, code >>= 6) {
    target[at + i] = 0x80 | code & 0x3f;
  }
  target[at] = 0xf00 >> length | code;
  return at + length;
}

/**
 * Decodes bytes that are known to be valid. The text keeps nothing else alive.
 * Text too long for a string is a `limit` error, which `withPlace` can locate.
 */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
): string {
  try {
    if (end - start !== bytes.length) bytes = bytes.subarray(start, end);
    return decodeByTranscoding(bytes) ?? utf8Decoder().decode(bytes);
  } catch (error) {
    // Each runtime has an error of its own for this.
    if (end - start <= SAFE_TEXT_LENGTH) throw error;
    throw errorAt(TEXT_TOO_LONG, { pointer: "" }, "decode JSON");
  }
}

/** An error from decoding, with its place if it is that of `decodeUtf8`. */
export function withPlace(error: unknown, place: Place): unknown {
  return error instanceof JsonError ? restated(error, place) : error;
}

/** As {@linkcode decodeUtf8}, for bytes that are known to be ASCII. */
export function decodeAscii(
  bytes: Uint8Array,
  start: number,
  end: number,
): string {
  const length = end - start;
  if (length > SHORT_TEXT || !fastPaths) return decodeUtf8(bytes, start, end);
  // Fast path: short text is made from its character codes.
  if (length <= TINY_TEXT) return decodeTiny(bytes, start, length);
  const codes = codeLists[length] ??= Array.from({ length }, () => 0);
  for (let i = 0; i < length; i++) codes[i] = bytes[start + i]!;
  return String.fromCharCode.apply(undefined, codes);
}

// deno-fmt-ignore
function decodeTiny(b: Uint8Array, i: number, length: number): string {
  const text = String.fromCharCode;
  switch (length) {
    case 0: return "";
    case 1: return text(b[i]!);
    case 2: return text(b[i]!, b[i + 1]!);
    case 3: return text(b[i]!, b[i + 1]!, b[i + 2]!);
    case 4: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!);
    case 5: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!);
    case 6: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!);
    case 7: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!);
    case 8: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!);
    case 9: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!, b[i + 8]!);
    case 10: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!, b[i + 8]!, b[i + 9]!);
    case 11: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!, b[i + 8]!, b[i + 9]!, b[i + 10]!);
    default: return text(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!, b[i + 4]!, b[i + 5]!, b[i + 6]!, b[i + 7]!, b[i + 8]!, b[i + 9]!, b[i + 10]!, b[i + 11]!);
  }
}
