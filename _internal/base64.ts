// Base64 (RFC 4648). The plain implementation works from tables, and alone finds
// where bad input goes wrong. The fast path is the runtime's own codec: the
// standard methods of `Uint8Array`, or else those of a native `Buffer`.

import { unshared } from "./bytes.ts";
import { fastPaths } from "./fast_paths.ts";
import {
  decodeWithBuffer,
  nativeBuffer,
  SMALL_ARRAY_BYTES,
  utf8Decoder,
  utf8Encoder,
} from "./host.ts";
import { isError } from "./realm.ts";

/** `"base64"` is written with padding, and `"base64url"` without. */
export type Base64Alphabet = "base64" | "base64url";

/** The standard codec, which Node 24 and older browsers lack. */
interface NativeEncoder {
  toBase64?(options?: { alphabet: string; omitPadding: boolean }): string;
}
interface NativeDecoder {
  fromBase64?(
    text: string,
    options?: { alphabet: string },
  ): Uint8Array<ArrayBuffer>;
}

const PAD = 0x3d;
const NOT_A_DIGIT = -1;
const COMMON_DIGITS =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
const LAST_DIGITS = { base64: "+/", base64url: "-_" };
const URL_OPTIONS = { alphabet: "base64url", omitPadding: true };

/** From bytes to bytes, native code needs a string between, which pays from here up. */
const NATIVE_MIN_BYTES = 256;

interface Tables {
  /** The character of each six-bit value. */
  digits: Uint8Array;
  /** The six-bit value of each byte, or `NOT_A_DIGIT`. */
  values: Int8Array;
}

const tables: { [alphabet in Base64Alphabet]?: Tables } = {};

/** A BOM is kept, so that it is refused like any other stray character. */
function textOf(codes: Uint8Array | string): string {
  if (typeof codes === "string") return codes;
  return utf8Decoder().decode(unshared(codes));
}

function tablesOf(alphabet: Base64Alphabet): Tables {
  return tables[alphabet] ??= buildTables(LAST_DIGITS[alphabet]);
}

function buildTables(lastDigits: string): Tables {
  const digits = utf8Encoder().encode(COMMON_DIGITS + lastDigits);
  const values = new Int8Array(256).fill(NOT_A_DIGIT);
  digits.forEach((digit, value) => values[digit] = value);
  return { digits, values };
}

/** How many characters `byteLength` bytes encode to. */
export function base64Length(
  byteLength: number,
  alphabet: Base64Alphabet = "base64",
): number {
  return alphabet === "base64"
    ? Math.ceil(byteLength / 3) * 4
    : Math.ceil(byteLength * 4 / 3);
}

/** Encodes `source` as a string. */
export function encodeBase64(
  source: Uint8Array,
  alphabet: Base64Alphabet = "base64",
): string {
  const text = encodeNatively(source, alphabet);
  if (text !== undefined) return text;
  const target = new Uint8Array(base64Length(source.length, alphabet));
  encodeByTable(source, target, 0, alphabet);
  return textOf(target);
}

/**
 * Encodes `source` into `target`, which must have room for
 * {@linkcode base64Length} bytes at `offset`. Returns the end offset.
 */
export function encodeBase64Into(
  source: Uint8Array,
  target: Uint8Array,
  offset: number,
  alphabet: Base64Alphabet = "base64",
): number {
  const text = source.length < NATIVE_MIN_BYTES
    ? undefined
    : encodeNatively(source, alphabet);
  if (text === undefined) {
    return encodeByTable(source, target, offset, alphabet);
  }
  utf8Encoder().encodeInto(text, target.subarray(offset));
  return offset + text.length;
}

/** The text, or `undefined` if the runtime has no codec. */
function encodeNatively(
  source: Uint8Array,
  alphabet: Base64Alphabet,
): string | undefined {
  if (!fastPaths) return undefined;
  const standard = source as NativeEncoder;
  return alphabet === "base64"
    ? standard.toBase64?.() ?? nativeBuffer()?.base64Slice.call(source)
    : standard.toBase64?.(URL_OPTIONS) ??
      nativeBuffer()?.base64urlSlice.call(source);
}

function encodeByTable(
  source: Uint8Array,
  target: Uint8Array,
  offset: number,
  alphabet: Base64Alphabet,
): number {
  const { digits } = tablesOf(alphabet);
  const rest = source.length % 3;
  const end = source.length - rest;
  for (let i = 0; i < end; i += 3, offset += 4) {
    const bits = source[i] << 16 | source[i + 1] << 8 | source[i + 2];
    target[offset] = digits[bits >> 18];
    target[offset + 1] = digits[bits >> 12 & 63];
    target[offset + 2] = digits[bits >> 6 & 63];
    target[offset + 3] = digits[bits & 63];
  }
  if (rest === 0) return offset;
  const bits = source[end] << 16 | (rest === 2 ? source[end + 1] << 8 : 0);
  target[offset++] = digits[bits >> 18];
  target[offset++] = digits[bits >> 12 & 63];
  if (rest === 2) target[offset++] = digits[bits >> 6 & 63];
  if (alphabet === "base64") {
    for (let i = rest; i < 3; i++) target[offset++] = PAD;
  }
  return offset;
}

/**
 * Decodes text, or its ASCII bytes, into a new array. Padding is optional and
 * white space is refused. Bad input gives the index of its first bad character.
 */
export function decodeBase64(
  source: Uint8Array | string,
  alphabet: Base64Alphabet = "base64",
): Uint8Array<ArrayBuffer> | number {
  const digitCount = countDigits(source);
  if (digitCount % 4 === 1) return findFault(source, alphabet);
  const bytes = tryDecode(source, digitCount, alphabet);
  // Native code skips white space, which shows as a short result.
  return bytes?.length === decodedLength(digitCount)
    ? bytes
    : findFault(source, alphabet);
}

function codeAt(source: Uint8Array | string, index: number): number {
  return typeof source === "string" ? source.charCodeAt(index) : source[index];
}

/** The length of `source` less its padding, which only a whole group can have. */
function countDigits(source: Uint8Array | string): number {
  const { length } = source;
  if (length === 0 || length % 4 !== 0) return length;
  if (codeAt(source, length - 1) !== PAD) return length;
  return codeAt(source, length - 2) === PAD ? length - 2 : length - 1;
}

function decodedLength(digitCount: number): number {
  return Math.floor(digitCount * 3 / 4);
}

/** The bytes, by the fastest way there is. Bad input gives too few, or `undefined`. */
function tryDecode(
  source: Uint8Array | string,
  digitCount: number,
  alphabet: Base64Alphabet,
): Uint8Array<ArrayBuffer> | undefined {
  if (
    fastPaths &&
    (typeof source === "string" || source.length >= NATIVE_MIN_BYTES)
  ) {
    if ((Uint8Array as NativeDecoder).fromBase64) {
      return decodeByStandard(textOf(source), alphabet);
    }
    const buffer = nativeBuffer();
    const length = decodedLength(digitCount);
    if (buffer && length > SMALL_ARRAY_BYTES) {
      // `Buffer` takes the digits of both alphabets.
      const foreign =
        LAST_DIGITS[alphabet === "base64" ? "base64url" : "base64"];
      return decodeWithBuffer(
        buffer,
        "base64Write",
        textOf(source),
        length,
        foreign,
      );
    }
  }
  return decodeByTable(source, digitCount, alphabet);
}

function decodeByStandard(
  text: string,
  alphabet: Base64Alphabet,
): Uint8Array<ArrayBuffer> | undefined {
  try {
    return (Uint8Array as NativeDecoder).fromBase64!(
      text,
      alphabet === "base64" ? undefined : URL_OPTIONS,
    );
  } catch (error) {
    if (isError(error, "SyntaxError")) return undefined;
    throw error;
  }
}

function decodeByTable(
  source: Uint8Array | string,
  digitCount: number,
  alphabet: Base64Alphabet,
): Uint8Array<ArrayBuffer> | undefined {
  // A character that is no digit gives bytes that are no digits.
  const codes = typeof source === "string"
    ? utf8Encoder().encode(source)
    : source;
  const { values } = tablesOf(alphabet);
  const bytes = new Uint8Array(decodedLength(digitCount));
  const end = digitCount - digitCount % 4;
  // `NOT_A_DIGIT` sets the sign bit, so one test at the end covers every digit.
  let seen = 0;
  let offset = 0;
  for (let i = 0; i < end; i += 4, offset += 3) {
    const bits = values[codes[i]] << 18 | values[codes[i + 1]] << 12 |
      values[codes[i + 2]] << 6 | values[codes[i + 3]];
    seen |= bits;
    bytes[offset] = bits >> 16;
    bytes[offset + 1] = bits >> 8;
    bytes[offset + 2] = bits;
  }
  let bits = 0;
  for (let i = end; i < digitCount; i++) {
    bits |= values[codes[i]] << 18 - 6 * (i - end);
  }
  if (offset < bytes.length) bytes[offset++] = bits >> 16;
  if (offset < bytes.length) bytes[offset] = bits >> 8;
  return (seen | bits) < 0 ? undefined : bytes;
}

/** The index of the first bad character of input that is known to be bad. */
function findFault(
  source: Uint8Array | string,
  alphabet: Base64Alphabet,
): number {
  const { values } = tablesOf(alphabet);
  const { length } = source;
  let index = 0;
  while (index < length && values[codeAt(source, index)] >= 0) index++;
  while (index < length && index % 4 >= 2 && codeAt(source, index) === PAD) {
    index++;
  }
  // Input that stops in the middle of a group is faulted at its last character.
  return Math.min(index, length - 1);
}
