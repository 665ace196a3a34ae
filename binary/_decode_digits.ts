import { decodeBase64 } from "../_internal/base64.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { decodeHex } from "./_hex.ts";
import { textOf } from "./_text_of.ts";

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
  throw new SyntaxError(
    `Cannot decode ${format}: ${
      JSON.stringify(character)
    } at position ${result} ${causeOf(character, text[result - 1], format)}`,
  );
}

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
