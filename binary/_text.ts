/**
 * Text to bytes and back, with an error wherever the platform would silently
 * put U+FFFD. It asks `TextDecoder` for neither `fatal` nor UTF-16, which the
 * polyfills of React Native lack.
 */

import { typeError } from "../_internal/argument.ts";
import { dataViewOf, unshared } from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { utf8Decoder, utf8Encoder } from "../_internal/host.ts";
import { isStringSpan, type StringSpan } from "../memory/string_span.ts";

/** `String.fromCharCode` is given at most this many arguments. */
const UNITS_A_CALL = 8192;

/** The argument `text` as a string, which for a span is a slice and no copy. */
export function textOf(action: string, text: string | StringSpan): string {
  if (typeof text === "string") return text;
  if (isStringSpan(text)) return text.toString();
  throw typeError(action, "text", text, "a string or a StringSpan");
}

/** The name of a code point, such as `U+20AC`. */
export function nameOf(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Throws if `text`, which starts at `offset` of its whole, has half a surrogate pair. */
export function checkWellFormed(text: string, offset: number): void {
  // A fast path: the built-in check is quicker than the search for a position.
  if (fastPaths && text.isWellFormed?.()) return;
  const index = text.search(/\p{Surrogate}/u);
  if (index < 0) return;
  const name = nameOf(text.charCodeAt(index));
  throw new RangeError(
    `Cannot encode text as UTF-8: ${name} at position ${offset + index} ` +
      "is half a surrogate pair; toWellFormed() replaces it",
  );
}

/** The text of UTF-8 `bytes`, with any BOM kept and U+FFFD for each fault. */
export function decodeLossily(bytes: Uint8Array): string {
  return utf8Decoder().decode(unshared(bytes));
}

/** The text of UTF-8 `bytes`, with any BOM kept, or a `TypeError` that gives `remedy`. */
export function decodeStrictly(bytes: Uint8Array, remedy: string): string {
  const text = decodeLossily(bytes);
  if (marksFaults() && !text.includes("\ufffd")) return text;
  // Valid text survives a round trip, so a fault is where the trip first differs.
  const mended = utf8Encoder().encode(text);
  let offset = bytes.findIndex((byte, i) => byte !== mended[i]);
  if (offset < 0 && mended.length === bytes.length) return text;
  if (offset < 0) offset = bytes.length;
  while ((mended[offset] & 0xc0) === 0x80) offset--;
  throw new TypeError(
    `Cannot decode text: the bytes at offset ${offset} are not valid UTF-8; ${remedy}`,
  );
}

let marks: boolean | undefined;

/** Whether the decoder gives U+FFFD for a fault. Some polyfills make up a character instead. */
function marksFaults(): boolean {
  return marks ??= decodeLossily(Uint8Array.of(0xc1, 0x81)) === "\ufffd\ufffd";
}

/**
 * `bytes` as UTF-8 with no BOM, when a BOM says what they are: a view of UTF-8,
 * or a converted copy of valid UTF-16. Anything else is returned as it is.
 */
export function withoutBom(bytes: Uint8Array): Uint8Array {
  const mark = bytes[0] << 8 | bytes[1];
  if (mark === 0xefbb && bytes[2] === 0xbf) return bytes.subarray(3);
  if (mark !== 0xfffe && mark !== 0xfeff) return bytes;
  if (bytes.length % 2 !== 0) return bytes;
  const view = dataViewOf(bytes);
  let text = "";
  for (let at = 2; at < bytes.length;) {
    const units: number[] = [];
    for (; at < bytes.length && units.length < UNITS_A_CALL; at += 2) {
      units.push(view.getUint16(at, mark === 0xfffe));
    }
    text += String.fromCharCode(...units);
  }
  return /\p{Surrogate}/u.test(text) ? bytes : utf8Encoder().encode(text);
}
