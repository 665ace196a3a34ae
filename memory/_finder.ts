/**
 * Searching for bytes within one array.
 *
 * The plain search loops until it meets the needle's first byte, and then
 * compares the rest. It has three fast paths:
 *
 * - The built-in `indexOf` finds a single byte.
 * - A native `Buffer`, which Node and Bun have, finds a byte or a whole needle.
 * - Elsewhere, Horspool's algorithm skips ahead by a table, when the needle is
 *   long or its first byte proves common.
 */

import { sameBytes } from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { type NativeBuffer, nativeBuffer } from "../_internal/host.ts";

/** From this length up, a needle's skips outrun the built-in scan for one byte. */
const SKIP_AT_ONCE_MIN_LENGTH = 16;
/** Below this length, a needle's skips never repay their cost. */
const SKIP_MIN_LENGTH = 3;
/** A first byte that begins no match costs the scan about as much as passing this many bytes. */
const FALSE_START_BYTES = 64;
/** Building the skip table costs about as much as scanning this many bytes. */
const SKIP_TABLE_BYTES = 256;
/** Up to this many bytes, a loop is done before the built-in scan has begun. */
const LOOP_MAX_BYTES = 16;
/** `Buffer` gives wrong indexes past this one. */
const BUFFER_MAX_BYTES = 0x7fffffff;
/** Making a view costs about as much as a built-in takes to scan this many bytes. */
const VIEW_BYTES = 256;
/** A skip is stored in one byte. */
const MAX_SKIP = 255;

/** The first index of `byte` from `start` up to `end`, or -1. */
export function findByte(
  bytes: Uint8Array,
  byte: number,
  start: number,
  end: number,
): number {
  if (fastPaths && end - start > LOOP_MAX_BYTES) {
    const buffer = bufferFor(bytes);
    const range = endingNear(bytes, end);
    const index = buffer
      ? buffer.indexOf.call(range, byte, start)
      : range.indexOf(byte, start);
    return index < end ? index : -1;
  }
  for (let i = start; i < end; i++) if (bytes[i] === byte) return i;
  return -1;
}

/** The built-in searches take no end, so this keeps them from going far past one. */
function endingNear(bytes: Uint8Array, end: number): Uint8Array {
  return bytes.length - end < VIEW_BYTES ? bytes : bytes.subarray(0, end);
}

function bufferFor(bytes: Uint8Array): NativeBuffer | undefined {
  return bytes.length <= BUFFER_MAX_BYTES ? nativeBuffer() : undefined;
}

/** One table serves every search, since a search never starts inside another. */
let sharedSkips: Uint8Array | undefined;

/** One search for one needle, through any number of segments. */
export class Finder {
  readonly #needle: Uint8Array;
  #skips: Uint8Array | undefined;

  /** `needle` must not be empty. */
  constructor(needle: Uint8Array) {
    this.#needle = needle;
  }

  /** The first match that starts from `start` up to `end`, all of which must fit. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const needle = this.#needle;
    const { length } = needle;
    if (length === 1) return findByte(bytes, needle[0], start, end);
    if (!fastPaths) return this.#scan(bytes, start, end);
    const buffer = end - start > LOOP_MAX_BYTES && bufferFor(bytes);
    if (buffer) {
      const range = endingNear(bytes, end + length - 1);
      const index = buffer.indexOf.call(range, needle, start);
      return index < end ? index : -1;
    }
    const skipsPay = this.#skips !== undefined ||
      (length >= SKIP_AT_ONCE_MIN_LENGTH && end - start > SKIP_TABLE_BYTES);
    return skipsPay
      ? this.#skip(bytes, start, end)
      : this.#scan(bytes, start, end);
  }

  /** Tries each place that has the first byte, until skipping would cost less. */
  #scan(bytes: Uint8Array, start: number, end: number): number {
    const needle = this.#needle;
    const { length } = needle;
    const maySkip = fastPaths && length >= SKIP_MIN_LENGTH;
    let wasted = 0;
    for (let i = start; (i = findByte(bytes, needle[0], i, end)) >= 0; i++) {
      if (sameBytes(bytes, i + 1, needle, 1, length - 1)) return i;
      wasted += FALSE_START_BYTES;
      if (maySkip && wasted > i - start + SKIP_TABLE_BYTES) {
        return this.#skip(bytes, i + 1, end);
      }
    }
    return -1;
  }

  /** Horspool's search, which moves the needle by the byte under its end. */
  #skip(bytes: Uint8Array, start: number, end: number): number {
    const needle = this.#needle;
    const skips = this.#skips ??= skipsOf(needle);
    const last = needle.length - 1;
    const lastByte = needle[last];
    for (let i = start; i < end;) {
      const byte = bytes[i + last];
      if (byte === lastByte && sameBytes(bytes, i, needle, 0, last)) return i;
      i += skips[byte];
    }
    return -1;
  }
}

/** For each byte, how far the needle may move when that byte lies under its end. */
function skipsOf(needle: Uint8Array): Uint8Array {
  const skips = sharedSkips ??= new Uint8Array(256);
  const last = needle.length - 1;
  skips.fill(Math.min(needle.length, MAX_SKIP));
  for (let i = Math.max(0, last - MAX_SKIP); i < last; i++) {
    skips[needle[i]] = last - i;
  }
  return skips;
}
