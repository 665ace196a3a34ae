// From what a caller passes to UTF-8, which is all that the layers above read.
//
// Whole input is a string or any kind of bytes, and UTF-8 is read in place. The
// encoding of bytes is told from the first few: by a byte-order mark, or else by
// the pattern of zero bytes that UTF-16 and UTF-32 give to ASCII. Only if those
// say nothing does the caller's `encoding` count. A `Transcoder` converts other
// encodings, whole or a chunk at a time.

import { typeError } from "../../_internal/argument.ts";
import {
  bytesOf,
  dataViewOf,
  isBuffer,
  isBytes,
  isBytesLike,
} from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { newDecoder, utf8Encoder } from "../../_internal/host.ts";
import { type BufferLease, BufferPool } from "../../memory/buffer_pool.ts";
import { errorAt } from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import { QUOTE } from "./ascii.ts";
import { MAX_BYTES } from "./settings.ts";
import {
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
  joinSurrogates,
  putCodePoint,
  startsWithBom,
} from "./utf8.ts";

/** Whole input as UTF-8, and the encoding that it came in. */
export interface Utf8Input {
  readonly bytes: Uint8Array;
  readonly encoding: string;
}

/** How messages name a {@linkcode JsonInput}. */
export const JSON_INPUT =
  "a string, Uint8Array, ArrayBuffer, ByteSequence, BinaryData or span of bytes";

/** Whether `value` is text or bytes, which {@linkcode toBytes} takes. */
export function isJsonInput(value: unknown): value is JsonInput {
  return typeof value === "string" || isBytesLike(value) || isBuffer(value);
}

/** The bytes of `input`, copied only if it is a string or has several segments. */
export function toBytes(input: JsonInput, argument = "input"): Uint8Array {
  if (isBytes(input)) return input;
  if (typeof input === "string") {
    return utf8Encoder().encode(escapeLoneSurrogates(input));
  }
  if (isBuffer(input)) return new Uint8Array(input);
  if (isBytesLike(input)) return bytesOf("read JSON", argument, input);
  throw typeError("read JSON", argument, input, JSON_INPUT);
}

/** Whole input as UTF-8, copied only if it is a string or in another encoding. */
export function toUtf8(input: JsonInput, label: string | undefined): Utf8Input {
  const source = toBytes(input);
  const encoding = typeof input === "string"
    ? "utf-8"
    : chooseEncoding(source, label);
  const bytes = encoding === "utf-8"
    ? source
    : new Transcoder(label).convert(source, true);
  checkInputLength(bytes.length);
  return { bytes, encoding };
}

/** A UTF-16 code unit takes at most this many bytes of UTF-8. */
const MAX_UNIT_BYTES = 3;
/** The room for a longer string would take over half of what the shared pool keeps. */
const MAX_LENT_LENGTH = 10_000_000;

/**
 * As {@linkcode toUtf8}, for a caller that keeps nothing of the bytes, and
 * disposes of the lease if there is one.
 *
 * Fast path: a string is encoded into a buffer of the shared pool. New memory
 * for it can cost more than all the reading.
 */
export function borrowUtf8(
  input: JsonInput,
  label: string | undefined,
): Utf8Input & { readonly lease?: BufferLease } {
  if (
    typeof input !== "string" || input.length > MAX_LENT_LENGTH || !fastPaths
  ) return toUtf8(input, label);
  const text = escapeLoneSurrogates(input);
  const lease = BufferPool.shared.rent(MAX_UNIT_BYTES * text.length);
  const { written } = utf8Encoder().encodeInto(text, lease.bytes);
  return { bytes: lease.bytes.subarray(0, written), encoding: "utf-8", lease };
}

/** Refuses whole input that is too long to index. */
export function checkInputLength(length: number): void {
  if (length <= MAX_BYTES) return;
  const detail =
    "whole input is limited to 2 GiB; stream it with readItems, select or readLines";
  throw errorAt({ code: "limit", detail }, { pointer: "" });
}

/**
 * `JSON.parse` takes a lone surrogate in a string, but UTF-8 cannot hold one.
 * Its escape means the same.
 */
function escapeLoneSurrogates(text: string): string {
  // Fast path: the built-in check is far quicker than the search below.
  if (fastPaths && text.isWellFormed?.()) return text;
  return text.replace(
    /\\[^]|(\p{Surrogate})/gu,
    (match: string, lone?: string) =>
      lone ? `\\u${lone.charCodeAt(0).toString(16)}` : match,
  );
}

// What does not decode becomes bytes that are not UTF-8. The reader then finds
// the fault in its turn, with its place, after all that came before it.
const NEVER_UTF8 = 0xff;
const UNFINISHED_UTF8 = 0xc2;

const BYTE_ORDER_MARK = 0xfeff;

/** An encoding is told by at most this many bytes: two characters of UTF-32. */
export const HEAD_LENGTH = 8;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Whether more input can no longer change what `detectEncoding` says of `head`. */
export function tellsEncoding(head: Uint8Array): boolean {
  if (head.length < 2) return false;
  if (head[0]! < 0x80 && head[0] !== 0 && head[1] !== 0) return true;
  return head.length >= (isWide(head.subarray(0, 4), 4) ? HEAD_LENGTH : 4);
}

/**
 * The Unicode encoding that the first bytes show, if they show one. JSON starts
 * with ASCII, so zero bytes give the wide encodings away. A damaged file has
 * zero bytes too, but not in their pattern.
 */
export function detectEncoding(bytes: Uint8Array): string | undefined {
  if (startsWithBom(bytes)) return "utf-8";
  if (isWide(bytes, 4)) return "utf-32";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (!isWide(bytes, 2)) return undefined;
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}

/** Whether the first two units of `width` bytes, in either order, could start JSON. */
function isWide(bytes: Uint8Array, width: 2 | 4): boolean {
  if (bytes.length < width || bytes[0] !== 0 && bytes[width - 1] !== 0) {
    return false;
  }
  const view = dataViewOf(bytes);
  const unitAt = (at: number): number =>
    width === 2
      ? view.getUint16(at, bytes[0] !== 0)
      : view.getUint32(at, bytes[0] !== 0);
  const first = unitAt(0);
  if (first === 0 || first > 0xff && first !== BYTE_ORDER_MARK) return false;
  if (bytes.length < 2 * width) return true;
  // Only a string can have any character second.
  const second = unitAt(width);
  return second > 0 && second <= (first === QUOTE ? 0x10ffff : 0xff);
}

/** The encoding to read by. UTF-32 is left as it is, for the reader to refuse by name. */
function chooseEncoding(
  head: Uint8Array,
  label: string | undefined,
): string {
  const encoding = detectEncoding(head) ?? label ?? "utf-8";
  return encoding === "utf-32" ? "utf-8" : encoding;
}

/** Turns chunks in any encoding into chunks of UTF-8. */
export class Transcoder {
  /** The source's encoding, once enough of it has come to tell. */
  encoding: string | undefined;
  readonly #label: string | undefined;
  /** Bytes that wait for more: the head of the input, or part of a UTF-16 character. */
  #held: Uint8Array = NO_BYTES;
  #started = false;
  #decoder: TextDecoder | undefined;

  constructor(label: string | undefined) {
    this.#label = label;
  }

  /** While the encoding is not known: whether the first byte is an ASCII character whichever it is. */
  get startsWithAscii(): boolean {
    const first = this.#held[0] ?? 0;
    return first > 0 && first < 0x80 && this.#label === undefined;
  }

  /** The UTF-8 that `chunk` completes. UTF-8 input is returned as it is, not copied. */
  convert(chunk: Uint8Array, last: boolean): Uint8Array {
    if (this.#held.length > 0) {
      const joined = new Uint8Array(this.#held.length + chunk.length);
      joined.set(this.#held);
      joined.set(chunk, this.#held.length);
      this.#held = NO_BYTES;
      chunk = joined;
    }
    if (this.encoding === undefined) {
      if (!last && !tellsEncoding(chunk)) {
        this.#held = new Uint8Array(chunk);
        return NO_BYTES;
      }
      this.encoding = chooseEncoding(chunk, this.#label);
    }
    if (this.encoding === "utf-8") return chunk;
    return this.encoding.startsWith("utf-16")
      ? this.#fromUtf16(chunk, last)
      : this.#fromCodePage(chunk, last);
  }

  // TextDecoder cannot say where UTF-16 went wrong, and U+FFFD may be in the text.
  #fromUtf16(chunk: Uint8Array, last: boolean): Uint8Array {
    const view = dataViewOf(chunk);
    const littleEndian = this.encoding === "utf-16le";
    const output = new Uint8Array((chunk.length >>> 1) * 3 + 1);
    let length = 0;
    let at = 0;
    if (
      !this.#started && chunk.length >= 2 &&
      view.getUint16(0, littleEndian) === BYTE_ORDER_MARK
    ) at = 2;
    this.#started = true;
    for (; at + 2 <= chunk.length; at += 2) {
      let code = view.getUint16(at, littleEndian);
      if (isHighSurrogate(code)) {
        if (at + 4 > chunk.length) break;
        const low = view.getUint16(at + 2, littleEndian);
        if (isLowSurrogate(low)) {
          code = joinSurrogates(code, low);
          at += 2;
        }
      }
      if (isSurrogate(code)) output[length++] = NEVER_UTF8;
      else length = putCodePoint(output, length, code);
    }
    if (!last) this.#held = new Uint8Array(chunk.subarray(at));
    else if (at < chunk.length) output[length++] = UNFINISHED_UTF8;
    return output.subarray(0, length);
  }

  #fromCodePage(chunk: Uint8Array, last: boolean): Uint8Array {
    this.#decoder ??= newDecoder(this.encoding);
    // Always as a stream: otherwise some versions of Node read windows-1252 as Latin-1.
    const text = this.#decoder.decode(chunk, { stream: true }) +
      (last ? this.#decoder.decode() : "");
    const output = utf8Encoder().encode(text);
    if (!text.includes("\ufffd")) return output;
    let length = 0;
    for (let at = 0; at < output.length; at++) {
      const replaced = output[at] === 0xef && output[at + 1] === 0xbf &&
        output[at + 2] === 0xbd;
      output[length++] = replaced ? NEVER_UTF8 : output[at]!;
      if (replaced) at += 2;
    }
    return output.subarray(0, length);
  }
}
