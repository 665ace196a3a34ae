/**
 * Bytes written as digits: the hexadecimal codec, and the errors for bad hex or
 * base64. The base64 codec is in `_internal/`, since json/ uses it too.
 *
 * As a fast path, hex goes to the standard methods of `Uint8Array` or to a
 * native `Buffer`, where the runtime has either. Those decline bad input, and
 * the JavaScript decoder then finds the position of the fault.
 */

import { decodeBase64 } from "../_internal/base64.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import {
  decodeWithBuffer,
  nativeBuffer,
  SMALL_ARRAY_BYTES,
  utf8Decoder,
} from "../_internal/host.ts";
import { isError } from "../_internal/realm.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { textOf } from "./_text.ts";

type Format = "base64" | "base64url" | "hex";

/** Decodes `text`, or throws a `SyntaxError` with the position and cause of its fault. */
export function decodeDigits(
  text: string | StringSpan,
  format: Format,
): Uint8Array {
  text = textOf(`decode ${format}`, text);
  const result = format === "hex"
    ? decodeHex(text)
    : decodeBase64(text, format);
  if (typeof result !== "number") return result;
  const character = String.fromCodePoint(text.codePointAt(result)!);
  const quoted = JSON.stringify(character);
  const cause = causeOf(character, text[result - 1], format);
  throw new SyntaxError(
    `Cannot decode ${format}: ${quoted} at position ${result} ${cause}`,
  );
}

/** Why `character`, at which decoding stopped, cannot stand where it does. */
function causeOf(
  character: string,
  previous: string | undefined,
  format: Format,
): string {
  if (/\s/.test(character)) return "is white space; remove it first";
  if (format === "hex") {
    return /[0-9a-f]/i.test(character)
      ? "is half a byte; the count of digits must be even"
      : "is not a hex digit";
  }
  if (character === "=") return "is padding of the wrong length or place";
  if (previous === "=") return "follows the padding";
  if (format === "base64" && "-_".includes(character)) {
    return "belongs to base64url; use fromBase64Url";
  }
  if (format === "base64url" && "+/".includes(character)) {
    return "belongs to base64; use fromBase64";
  }
  return /[\w+/-]/.test(character)
    ? "is less than a byte; the text is cut short"
    : `is not a ${format} digit`;
}

/** The standard codec, which Node 24 and older browsers lack. */
interface NativeEncoder {
  toHex?(): string;
}
interface NativeDecoder {
  fromHex?(text: string): Uint8Array<ArrayBuffer>;
}

const DIGITS = "0123456789abcdef";
const ZERO = 0x30;
const NINE = 0x39;

/** Encodes `bytes` in lower case. */
export function encodeHex(bytes: Uint8Array): string {
  if (fastPaths) {
    const text = (bytes as NativeEncoder).toHex?.() ??
      nativeBuffer()?.hexSlice.call(bytes);
    if (text !== undefined) return text;
  }
  const codes = new Uint8Array(bytes.length * 2);
  for (let i = 0; i < bytes.length; i++) {
    codes[2 * i] = DIGITS.charCodeAt(bytes[i] >> 4);
    codes[2 * i + 1] = DIGITS.charCodeAt(bytes[i] & 15);
  }
  return utf8Decoder().decode(codes);
}

/**
 * Decodes digits of either case into a new array. Bad input gives the index of
 * its first bad character, which for an odd count of digits is the last.
 */
function decodeHex(text: string): Uint8Array<ArrayBuffer> | number {
  const decoded = fastPaths && decodeHexNatively(text);
  if (decoded) return decoded;
  const fault = text.search(/[^0-9a-fA-F]/);
  if (fault >= 0) return fault;
  if (text.length % 2 === 1) return text.length - 1;
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = valueOf(text.charCodeAt(2 * i)) << 4 |
      valueOf(text.charCodeAt(2 * i + 1));
  }
  return bytes;
}

/** The bytes, or `undefined` if the text is bad or the runtime has no faster way. */
function decodeHexNatively(text: string): Uint8Array<ArrayBuffer> | undefined {
  const standard = Uint8Array as NativeDecoder;
  if (standard.fromHex) {
    try {
      return standard.fromHex(text);
    } catch (error) {
      if (isError(error, "SyntaxError")) return undefined;
      throw error;
    }
  }
  const buffer = nativeBuffer();
  const length = text.length / 2;
  return buffer && length > SMALL_ARRAY_BYTES && Number.isInteger(length)
    ? decodeWithBuffer(buffer, "hexWrite", text, length)
    : undefined;
}

/** The low four bits of a letter count from 1 at "a" and at "A". */
function valueOf(digit: number): number {
  return digit <= NINE ? digit - ZERO : (digit & 15) + 9;
}
