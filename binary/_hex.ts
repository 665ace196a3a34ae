/** Hexadecimal, through the runtime's own codec where it has one. */

/** The built-in codec, which Node 20 and older browsers lack. */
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
  const native = bytes as NativeEncoder;
  if (native.toHex) return native.toHex();
  const codes = new Uint8Array(bytes.length * 2);
  for (let i = 0; i < bytes.length; i++) {
    codes[2 * i] = DIGITS.charCodeAt(bytes[i] >> 4);
    codes[2 * i + 1] = DIGITS.charCodeAt(bytes[i] & 15);
  }
  return new TextDecoder().decode(codes);
}

/**
 * Decodes digits of either case into a new array. Bad input gives the index of
 * its first bad character, which for an odd count of digits is the last.
 */
export function decodeHex(text: string): Uint8Array<ArrayBuffer> | number {
  try {
    const bytes = (Uint8Array as NativeDecoder).fromHex?.(text);
    if (bytes) return bytes;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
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

/** The low four bits of a letter count from 1 at "a" and at "A". */
function valueOf(digit: number): number {
  return digit <= NINE ? digit - ZERO : (digit & 15) + 9;
}
