/**
 * Text to bytes and back, with an error wherever the platform would silently
 * put U+FFFD.
 */

import { isStringSpan, type StringSpan } from "../memory/string_span.ts";
import { typeError } from "../_internal/argument.ts";
import { unshared } from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { isError } from "../_internal/realm.ts";
import { newDecoder, utf8Decoder, utf8Encoder } from "../_internal/host.ts";

type Label = "utf-8" | "utf-16le" | "utf-16be";

const decoders: { [label in Label]?: TextDecoder } = {};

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

/** The text of `bytes`, with any BOM kept, or `undefined` if they are not valid. */
function tryDecode(
  bytes: Uint8Array,
  label: Label = "utf-8",
): string | undefined {
  const decoder = decoders[label] ??= newDecoder(label, {
    fatal: true,
    ignoreBOM: true,
  });
  try {
    return decoder.decode(bytes);
  } catch (error) {
    if (!isError(error, "TypeError")) throw error;
    // A decoder that refuses shared memory throws the same kind of error.
    const copy = unshared(bytes);
    return copy === bytes ? undefined : tryDecode(copy, label);
  }
}

/** The text of UTF-8 `bytes`, with any BOM kept and U+FFFD for each fault. */
export function decodeLossily(bytes: Uint8Array): string {
  return utf8Decoder().decode(unshared(bytes));
}

/** The text of UTF-8 `bytes`, with any BOM kept, or a `TypeError` that gives `remedy`. */
export function decodeStrictly(bytes: Uint8Array, remedy: string): string {
  const text = tryDecode(bytes);
  if (text !== undefined) return text;
  const offset = findInvalid(bytes);
  throw new TypeError(
    `Cannot decode text: the bytes at offset ${offset} are not valid UTF-8; ${remedy}`,
  );
}

/** Valid text survives a round trip, so the fault is where the trip first differs. */
function findInvalid(bytes: Uint8Array): number {
  const mended = utf8Encoder().encode(decodeLossily(bytes));
  let offset = mended.findIndex((byte, i) => byte !== bytes[i]);
  while ((mended[offset] & 0xc0) === 0x80) offset--;
  return offset;
}

/**
 * `bytes` as UTF-8 with no BOM, when a BOM says what they are: a view of UTF-8,
 * or a converted copy of valid UTF-16. Anything else is returned as it is.
 */
export function withoutBom(bytes: Uint8Array): Uint8Array {
  const mark = bytes[0] << 8 | bytes[1];
  if (mark === 0xefbb && bytes[2] === 0xbf) return bytes.subarray(3);
  if (mark !== 0xfffe && mark !== 0xfeff) return bytes;
  const label = mark === 0xfffe ? "utf-16le" : "utf-16be";
  const text = tryDecode(bytes.subarray(2), label);
  return text === undefined ? bytes : utf8Encoder().encode(text);
}
