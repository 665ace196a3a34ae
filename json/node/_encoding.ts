// Writing text back in the encoding that it was read from.

import { sameBytes } from "../../_internal/bytes.ts";
import { newDecoder, utf8Encoder } from "../../_internal/text_codecs.ts";
import { advance, START, toLocation } from "../_core/place.ts";
import { BOM_LENGTH, decodeUtf8, startsWithBom } from "../_core/utf8.ts";
import { errorAt, type JsonLocation } from "../json_error.ts";

/** The input of `JsonNode.parse`, as far as writing it back needs it. */
export interface Original {
  readonly encoding: string;
  /** The bytes as they came, unless the input was a string. */
  readonly bytes: Uint8Array | undefined;
  readonly utf8: Uint8Array;
}

/** Each character's one or two bytes in a legacy encoding, the first byte highest. */
type CodePage = ReadonlyMap<string, number>;

let codePages: Map<string, CodePage> | undefined;

/** The text of printed UTF-8. A byte-order mark is part of it only if it came in a string. */
export function toText(
  utf8: Uint8Array,
  original: Original | undefined,
): string {
  const start = original?.bytes && startsWithBom(utf8) ? BOM_LENGTH : 0;
  return decodeUtf8(utf8, start, utf8.length);
}

/** Printed UTF-8 in the encoding of the original. */
export function toOriginalEncoding(
  utf8: Uint8Array<ArrayBuffer>,
  original: Original | undefined,
): Uint8Array<ArrayBuffer> {
  if (original?.bytes === undefined || original.encoding === "utf-8") {
    return utf8;
  }
  const { encoding, bytes } = original;
  if (equalBytes(utf8, original.utf8)) return new Uint8Array(bytes);
  const text = decodeUtf8(utf8, 0, utf8.length);
  if (encoding.startsWith("utf-16")) {
    const marked = bytes[0] === 0xff || bytes[0] === 0xfe;
    return toUtf16(marked ? `\ufeff${text}` : text, encoding === "utf-16le");
  }

  // Some encodings have states, longer sequences, or two codes for a character.
  const page = codePage(encoding);
  const unedited = toCodePage(toText(original.utf8, original), page);
  if (typeof unedited === "number" || !equalBytes(unedited, bytes)) {
    refuse(`${encoding} cannot be written back as this file spells it`);
  }
  const edited = toCodePage(text, page);
  if (typeof edited !== "number") return edited;
  const character = String.fromCodePoint(text.codePointAt(edited)!);
  const offset = utf8Encoder().encode(text.slice(0, edited)).length;
  refuse(
    `${encoding} has no "${character}"`,
    toLocation(advance(START, utf8, 0, offset)),
  );
}

function refuse(cause: string, location?: JsonLocation): never {
  const detail = `${cause}; save toString() as UTF-8 instead`;
  throw errorAt(
    { code: "encoding", detail },
    { pointer: "", location },
    "write JSON",
  );
}

function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && sameBytes(a, 0, b, 0, a.length);
}

function toUtf16(text: string, littleEndian: boolean): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** The bytes of `text`, or the index of the first character that `page` lacks. */
function toCodePage(
  text: string,
  page: CodePage,
): Uint8Array<ArrayBuffer> | number {
  const bytes = new Uint8Array(2 * text.length);
  let length = 0;
  let index = 0;
  for (const character of text) {
    const code = page.get(character);
    if (code === undefined) return index;
    if (code > 0xff) bytes[length++] = code >> 8;
    bytes[length++] = code;
    index += character.length;
  }
  return bytes.slice(0, length);
}

/** The web has encoders for UTF-8 alone, so this asks the decoder what each code means. */
function codePage(encoding: string): CodePage {
  const known = codePages?.get(encoding);
  if (known) return known;
  const page = new Map<string, number>();
  const decoder = newDecoder(encoding);
  const learn = (code: number, ...bytes: number[]): boolean => {
    // As a stream, for the same reason as in the transcoder.
    const text = decoder.decode(Uint8Array.from(bytes), { stream: true });
    const unfinished = decoder.decode() !== "";
    if (!unfinished && !text.includes("\ufffd") && !page.has(text)) {
      page.set(text, code);
    }
    return unfinished;
  };
  const leads: number[] = [];
  for (let byte = 0; byte <= 0xff; byte++) {
    if (learn(byte, byte)) leads.push(byte);
  }
  for (const lead of leads) {
    for (let byte = 0; byte <= 0xff; byte++) {
      learn(lead << 8 | byte, lead, byte);
    }
  }
  (codePages ??= new Map()).set(encoding, page);
  return page;
}
