import { typeError } from "../memory/_argument.ts";
import { byteStream, chunkSizeOf, roomFor } from "./_byte_stream.ts";
import { checkWellFormed, nameOf, utf8 } from "./_unicode.ts";
import type { ChunkOptions } from "./stream_from_bytes.ts";

/** Options for {@linkcode streamFromText}. */
export interface StreamFromTextOptions extends ChunkOptions {
  /** The default is `"utf-8"`. `"latin1"` is ISO 8859-1. No BOM is added. */
  encoding?: "utf-8" | "utf-16le" | "utf-16be" | "latin1";
}

/** Encodes as many whole characters from `start` as fit in `target`. */
type Encode = (
  text: string,
  start: number,
  target: Uint8Array,
) => { read: number; written: number };

const MAX_CHARACTER_BYTES = 4;
const MAX_UNIT_BYTES = 3;

/**
 * Streams text as bytes, encoding each chunk only when it is read.
 *
 * A chunk holds whole characters, so it exceeds `chunkSize` only for one
 * character that does. The stream fails with a `RangeError` on reaching what the
 * encoding cannot hold: half a surrogate pair in UTF-8, or anything past U+00FF
 * in Latin-1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { streamFromText } from "@ferrule/core/binary";
 *
 * const stream = streamFromText("é", { encoding: "utf-16be" });
 * const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
 * assert.deepEqual(bytes, Uint8Array.of(0x00, 0xe9));
 * ```
 */
export function streamFromText(
  text: string,
  options: StreamFromTextOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  if (typeof text !== "string") {
    throw typeError("create stream", "text", text, "a string");
  }
  const chunkSize = chunkSizeOf(options);
  const encode = encoderOf(options.encoding ?? "utf-8");
  let position = 0;
  return byteStream((space) => {
    if (position === text.length) return undefined;
    const most = (text.length - position) * MAX_UNIT_BYTES;
    let target = roomFor(Math.min(chunkSize, most), space);
    let result = encode(text, position, target);
    // The room may be too small for even one character.
    for (let size = 2; !result.read && size <= MAX_CHARACTER_BYTES; size++) {
      target = new Uint8Array(size);
      result = encode(text, position, target);
    }
    position += result.read;
    return target.subarray(0, result.written);
  });
}

function encoderOf(encoding: string): Encode {
  switch (encoding) {
    case "utf-8":
      return encodeUtf8;
    case "utf-16le":
      return (text, start, target) => encodeUtf16(text, start, target, true);
    case "utf-16be":
      return (text, start, target) => encodeUtf16(text, start, target, false);
    case "latin1":
      return encodeLatin1;
  }
  throw new RangeError(
    `Cannot create stream: "encoding" is "${encoding}" but must be "utf-8", "utf-16le", "utf-16be" or "latin1"`,
  );
}

/** How many of up to `most` code units from `start` can go without parting a pair. */
function countUnits(text: string, start: number, most: number): number {
  const count = Math.min(most, text.length - start);
  const parts = count > 0 && text.codePointAt(start + count - 1)! > 0xffff;
  return parts ? count - 1 : count;
}

function encodeUtf8(
  text: string,
  start: number,
  target: Uint8Array,
): ReturnType<Encode> {
  const end = start + countUnits(text, start, target.length);
  const result = utf8().encodeInto(text.slice(start, end), target);
  checkWellFormed(text.slice(start, start + result.read), start);
  return result;
}

function encodeUtf16(
  text: string,
  start: number,
  target: Uint8Array,
  littleEndian: boolean,
): ReturnType<Encode> {
  const read = countUnits(text, start, Math.floor(target.length / 2));
  const view = new DataView(target.buffer, target.byteOffset, read * 2);
  for (let i = 0; i < read; i++) {
    view.setUint16(2 * i, text.charCodeAt(start + i), littleEndian);
  }
  return { read, written: read * 2 };
}

function encodeLatin1(
  text: string,
  start: number,
  target: Uint8Array,
): ReturnType<Encode> {
  const read = Math.min(target.length, text.length - start);
  for (let i = 0; i < read; i++) {
    const unit = text.charCodeAt(start + i);
    if (unit > 0xff) {
      throw new RangeError(
        `Cannot encode text as Latin-1: ${
          nameOf(text.codePointAt(start + i)!)
        } at position ${start + i} is past U+00FF; use UTF-8`,
      );
    }
    target[i] = unit;
  }
  return { read, written: read };
}
