import { encodeHex } from "./_hex.ts";
import { decodeLossily } from "./_unicode.ts";

const TEXT_PREVIEW_BYTES = 64;
const HEX_PREVIEW_BYTES = 24;

/** The start of `bytes` for a console: quoted if it reads as text, or else in hex. */
export function preview(bytes: Uint8Array): string {
  let text = decodeLossily(bytes.subarray(0, TEXT_PREVIEW_BYTES));
  const cut = bytes.length > TEXT_PREVIEW_BYTES;
  // The cut may fall inside a character.
  if (cut) text = text.replace(/\ufffd$/, "");
  if (!/\ufffd|(?![\t\n\r])\p{Control}/u.test(text)) {
    return JSON.stringify(text) + (cut ? "…" : "");
  }
  const pairs = encodeHex(bytes.subarray(0, HEX_PREVIEW_BYTES)).match(/../g)!;
  if (bytes.length > HEX_PREVIEW_BYTES) pairs.push("…");
  return `<${pairs.join(" ")}>`;
}
