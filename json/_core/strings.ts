// The text of string tokens: decoding it, and comparing or unescaping it with no
// string in between. The tokens have been validated, so nothing here checks an
// escape or a character. A range is a string's content, without its quotes,
// unless a function says otherwise.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { BACKSLASH, LOWER_U, QUOTE } from "./ascii.ts";
import { builtIn } from "./engine.ts";
import {
  hexValue,
  SHORT_ESCAPE_VALUES,
  SHORT_ESCAPES,
  UNICODE_ESCAPE_LENGTH,
} from "./scanners.ts";
import { ESCAPED, NON_ASCII, STRING } from "./tag.ts";
import {
  codePointAt,
  decodeAscii,
  decodeUtf8,
  encodedLength,
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
  joinSurrogates,
  putCodePoint,
} from "./utf8.ts";

/** Decodes a string token, quotes included. The text keeps nothing else alive. */
export function decodeString(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
): string {
  if (tag === STRING) return decodeAscii(bytes, start + 1, end - 1);
  return tag & ESCAPED
    ? builtIn.parse(escapeControls(decodeUtf8(bytes, start, end)))
    : decodeUtf8(bytes, start + 1, end - 1);
}

/** A longer name is not worth comparing, or keeping alive. */
const MAX_CACHED_NAME = 48;
/** Recent names, each at its hash. A new name replaces the one that is there. */
const recentNames: string[] = /* @__PURE__ */ Array.from(
  { length: 256 },
  () => "",
);

/**
 * As {@linkcode decodeString}, for a name that is to be a key of an object.
 *
 * Fast path: a short ASCII name that came before gives the same string again.
 * An engine must intern a new string before it can be a key, and that costs
 * more than decoding it.
 */
export function decodeName(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
): string {
  const length = end - start - 2;
  if (tag !== STRING || length > MAX_CACHED_NAME || !fastPaths) {
    return decodeString(bytes, start, end, tag);
  }
  const hash = (length + 5 * bytes[start + 1]! + 17 * bytes[end - 2]! +
    31 * bytes[(start + end) >>> 1]!) & 0xff;
  const recent = recentNames[hash]!;
  return recent.length === length && startsWithAscii(bytes, start + 1, recent)
    ? recent
    : recentNames[hash] = decodeAscii(bytes, start + 1, end - 1);
}

/** Whether the ASCII at `start` begins with `text`. */
export function startsWithAscii(
  bytes: Uint8Array,
  start: number,
  text: string,
): boolean {
  for (let i = 0; i < text.length; i++) {
    if (bytes[start + i] !== text.charCodeAt(i)) return false;
  }
  return true;
}

/** Decodes the string token whose opening quote is at `start`. */
export function decodeStringAt(bytes: Uint8Array, start: number): string {
  let end = start + 1;
  let tag = STRING;
  for (; end < bytes.length && bytes[end] !== QUOTE; end++) {
    if (bytes[end]! >= 0x80) tag |= NON_ASCII;
    if (bytes[end] === BACKSLASH) {
      tag |= ESCAPED;
      end++;
    }
  }
  return decodeString(bytes, start, end + 1, tag);
}

/** Decodes part of a string's content. */
export function decodePiece(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
): string {
  const text = tag & NON_ASCII
    ? decodeUtf8(bytes, start, end)
    : decodeAscii(bytes, start, end);
  return tag & ESCAPED ? unescapeText(text) : text;
}

/** What part of a string's content stands for, given as text. */
export function unescapeText(content: string): string {
  return builtIn.parse(`"${escapeControls(content)}"`);
}

/** Escapes what `controlCharacters: "allow"` lets into a string. Three searches are faster than one regular expression. */
export function escapeControls(text: string): string {
  return text.includes("\n") || text.includes("\t") || text.includes("\r")
    ? text.replace(/[\n\t\r]/g, (raw) => JSON.stringify(raw).slice(1, -1))
    : text;
}

/** The UTF-16 code unit of the `\u` escape at `at`. */
function escapedUnit(bytes: Uint8Array, at: number): number {
  let unit = 0;
  for (let i = at + 2; i < at + UNICODE_ESCAPE_LENGTH; i++) {
    unit = unit << 4 | hexValue(bytes[i]!);
  }
  return unit;
}

/** The character at `at`, escaped or not. It may be a lone surrogate. */
function characterAt(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] !== BACKSLASH) return codePointAt(bytes, at);
  if (bytes[at + 1] !== LOWER_U) {
    return SHORT_ESCAPE_VALUES.charCodeAt(
      SHORT_ESCAPES.indexOf(String.fromCharCode(bytes[at + 1]!)),
    );
  }
  const unit = escapedUnit(bytes, at);
  const next = at + UNICODE_ESCAPE_LENGTH;
  if (
    isHighSurrogate(unit) && next < end && bytes[next] === BACKSLASH &&
    bytes[next + 1] === LOWER_U
  ) {
    const low = escapedUnit(bytes, next);
    if (isLowSurrogate(low)) return joinSurrogates(unit, low);
  }
  return unit;
}

/** Where the character `code`, which starts at `at`, ends. */
function characterEnd(bytes: Uint8Array, at: number, code: number): number {
  if (bytes[at] !== BACKSLASH) return at + encodedLength(code);
  if (bytes[at + 1] !== LOWER_U) return at + 2;
  return at + (code > 0xffff ? 2 : 1) * UNICODE_ESCAPE_LENGTH;
}

/** Whether the content spells `text`. */
export function equalsText(
  bytes: Uint8Array,
  start: number,
  end: number,
  text: string,
): boolean {
  if (text.length > end - start) return false;
  let index = 0;
  for (let at = start; at < end;) {
    const byte = bytes[at]!;
    if (byte < 0x80 && byte !== BACKSLASH) {
      if (index === text.length || byte !== text.charCodeAt(index++)) {
        return false;
      }
      at++;
    } else {
      const code = characterAt(bytes, at, end);
      // Not `codePointAt`: optimized by V8, that can read past the end of a substring.
      let other = text.charCodeAt(index++);
      if (isHighSurrogate(other) && isLowSurrogate(text.charCodeAt(index))) {
        other = joinSurrogates(other, text.charCodeAt(index++));
      }
      if (code !== other) return false;
      at = characterEnd(bytes, at, code);
    }
  }
  return index === text.length;
}

/** Room for the UTF-8 of one escaped character. */
const character = /* @__PURE__ */ new Uint8Array(4);

/** Whether the content, unescaped, is the UTF-8 in `other`. */
export function equalsBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  other: Uint8Array,
): boolean {
  let index = 0;
  for (let at = start; at < end;) {
    if (bytes[at] !== BACKSLASH) {
      if (bytes[at++] !== other[index++]) return false;
      continue;
    }
    const code = characterAt(bytes, at, end);
    if (isSurrogate(code)) return false;
    const length = putCodePoint(character, 0, code);
    for (let i = 0; i < length; i++) {
      if (character[i] !== other[index++]) return false;
    }
    at = characterEnd(bytes, at, code);
  }
  return index === other.length;
}

/**
 * Unescapes the content into `target`, as far as that reaches. Returns the
 * length of the whole result, or `undefined` for a lone surrogate.
 */
export function unescapeInto(
  bytes: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
): number | undefined {
  let length = 0;
  for (let at = start; at < end;) {
    if (bytes[at] !== BACKSLASH) {
      target[length++] = bytes[at++]!;
      continue;
    }
    const code = characterAt(bytes, at, end);
    if (isSurrogate(code)) return undefined;
    length = putCodePoint(target, length, code);
    at = characterEnd(bytes, at, code);
  }
  return length;
}

/**
 * Where to end a piece of about `most` bytes: between characters, and after one
 * at least. If the content is `open`, half an escaped pair waits for its other half.
 */
export function pieceEnd(
  bytes: Uint8Array,
  start: number,
  end: number,
  most: number,
  open: boolean,
): number {
  let at = start;
  while (at < end) {
    let next = at + 1;
    if (bytes[at] === BACKSLASH || bytes[at]! >= 0x80) {
      const code = characterAt(bytes, at, end);
      next = characterEnd(bytes, at, code);
      if (open && next === end && isHighSurrogate(code)) break;
    }
    if (next - start > most && at > start) break;
    at = next;
  }
  return at;
}
