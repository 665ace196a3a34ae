import { utf8Encoder } from "../_internal/host.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { checkWellFormed, nameOf, textOf } from "./_text.ts";
import {
  byteStream,
  type ChunkOptions,
  chunkSizeOf,
  roomFor,
} from "./stream_from_bytes.ts";

/** Options for {@linkcode streamFromText}. */
export interface StreamFromTextOptions extends ChunkOptions {
  /** The default is `"utf-8"`. `"latin1"` is ISO 8859-1. No BOM is added. */
  encoding?: "utf-8" | "utf-16le" | "utf-16be" | "latin1";
}

/** Encodes as many whole characters as fit. `part` lies at `offset` of the text. */
type Encode = (part: string, target: Uint8Array, offset: number) => Progress;

/** How many code units were read, and how many bytes written. */
interface Progress {
  read: number;
  written: number;
}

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
  text: string | StringSpan,
  options: StreamFromTextOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const whole = textOf("create stream", text);
  const chunkSize = chunkSizeOf(options);
  const encode = encoderOf(options.encoding ?? "utf-8");
  let position = 0;
  return byteStream((space) => {
    if (position === whole.length) return undefined;
    const most = (whole.length - position) * MAX_UNIT_BYTES;
    let target = roomFor(Math.min(chunkSize, most), space);
    const part = copyPart(whole, position, Math.max(target.length, 2));
    let result = encode(part, target, position);
    // The room may be too small for even one character.
    for (let size = 2; !result.read && size <= MAX_CHARACTER_BYTES; size++) {
      target = new Uint8Array(size);
      result = encode(part, target, position);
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
      return (part, target) => encodeUtf16(part, target, true);
    case "utf-16be":
      return (part, target) => encodeUtf16(part, target, false);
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

/**
 * Up to `most` code units from `start`, copied on purpose. V8 frees spent chunks
 * only when its young heap fills, and a plain slice takes no room there. The
 * copy paces the collector, which cuts the memory held to about a sixth.
 */
function copyPart(text: string, start: number, most: number): string {
  const end = start + countUnits(text, start, most);
  return (" " + text.slice(start, end)).slice(1);
}

function encodeUtf8(
  part: string,
  target: Uint8Array,
  offset: number,
): Progress {
  const progress = utf8Encoder().encodeInto(part, target);
  checkWellFormed(part.slice(0, progress.read), offset);
  return progress;
}

function encodeUtf16(
  part: string,
  target: Uint8Array,
  littleEndian: boolean,
): Progress {
  const read = countUnits(part, 0, Math.floor(target.length / 2));
  const view = new DataView(target.buffer, target.byteOffset, read * 2);
  for (let i = 0; i < read; i++) {
    view.setUint16(2 * i, part.charCodeAt(i), littleEndian);
  }
  return { read, written: read * 2 };
}

function encodeLatin1(
  part: string,
  target: Uint8Array,
  offset: number,
): Progress {
  const read = Math.min(target.length, part.length);
  for (let i = 0; i < read; i++) {
    const unit = part.charCodeAt(i);
    if (unit > 0xff) {
      const name = nameOf(part.codePointAt(i)!);
      throw new RangeError(
        `Cannot encode text as Latin-1: ${name} at position ${offset + i} ` +
          "is past U+00FF; use UTF-8",
      );
    }
    target[i] = unit;
  }
  return { read, written: read };
}
