// Fast path: Node's `Buffer`, where it is faster than any web standard.
//
// Up to version 24, Node has base64 and hex in native code only as methods of
// `Buffer`. On Node and Bun, `Buffer` also has the only native search for
// several bytes. Each caller has a standard way too, with the same results.
// Only this file and `text_codecs.ts` may name a global of one runtime.

import { fastPaths } from "./fast_paths.ts";

/** Methods of `Buffer.prototype`, which work on any `Uint8Array`. */
export interface NativeBuffer {
  constructor: { allocUnsafeSlow(length: number): Uint8Array<ArrayBuffer> };
  base64Slice(this: Uint8Array): string;
  base64urlSlice(this: Uint8Array): string;
  hexSlice(this: Uint8Array): string;
  base64Write(this: Uint8Array, text: string, at: number, most: number): number;
  hexWrite(this: Uint8Array, text: string, at: number, most: number): number;
  indexOf(this: Uint8Array, needle: number | Uint8Array, start: number): number;
}

/** V8 keeps a typed array of up to this size in its heap, and moving it out for native code is slow. */
export const SMALL_ARRAY_BYTES = 64;

/** From this size up, not clearing new memory saves more than the second view costs. */
const UNCLEARED_MIN_BYTES = 16_384;

/** Text is checked and decoded this many characters at a time, which stay in the cache meanwhile. */
const BLOCK_LENGTH = 65_536;

let prototype: NativeBuffer | null | undefined;

/** The methods of the runtime's `Buffer`, if it has one that is native. */
export function nativeBuffer(): NativeBuffer | undefined {
  if (prototype === undefined) prototype = findPrototype();
  // The stand-ins that bundlers supply are written in JavaScript, and lack this method.
  return fastPaths && prototype?.hexWrite ? prototype : undefined;
}

function findPrototype(): NativeBuffer | null {
  // Deno's is written in JavaScript, and searches more slowly than we do.
  if ("Deno" in globalThis) return null;
  return (globalThis as unknown as { Buffer?: { prototype: NativeBuffer } })
    .Buffer?.prototype ?? null;
}

/**
 * Decodes `text` into a new array, if it gives all of `length` bytes and has
 * none of the characters of `refused`. `Buffer` reports no fault, but skips or
 * stops at a bad digit, and so comes out short.
 */
export function decodeWithBuffer(
  buffer: NativeBuffer,
  method: "base64Write" | "hexWrite",
  text: string,
  length: number,
  refused = "",
): Uint8Array<ArrayBuffer> | undefined {
  // It looks only at the low byte of a character, and would take "Ł" for "A".
  if (/[\u0100-\uffff]/.test(text)) return undefined;
  // Not `Buffer.from`, whose small results share their memory with other data.
  const bytes = length < UNCLEARED_MIN_BYTES
    ? new Uint8Array(length)
    : new Uint8Array(buffer.constructor.allocUnsafeSlow(length).buffer);
  let written = 0;
  for (let start = 0; start < text.length; start += BLOCK_LENGTH) {
    const block = text.slice(start, start + BLOCK_LENGTH);
    for (let i = 0; i < refused.length; i++) {
      if (block.includes(refused[i])) return undefined;
    }
    written += buffer[method].call(bytes, block, written, length - written);
  }
  return written === length ? bytes : undefined;
}
