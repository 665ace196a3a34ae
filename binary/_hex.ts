/** Hexadecimal, through the runtime's own codec where it has one. */
import {
  decodeWithBuffer,
  nativeBuffer,
  SMALL_ARRAY_BYTES,
} from "../_internal/native_buffer.ts";
import { isError } from "../_internal/realm.ts";
import { utf8Decoder } from "../_internal/text_codecs.ts";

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
  const text = (bytes as NativeEncoder).toHex?.() ??
    nativeBuffer()?.hexSlice.call(bytes);
  if (text !== undefined) return text;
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
export function decodeHex(text: string): Uint8Array<ArrayBuffer> | number {
  const decoded = decodeNatively(text);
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

/** The bytes, or `undefined` if the text is bad or is left to script. */
function decodeNatively(text: string): Uint8Array<ArrayBuffer> | undefined {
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
