// The host's native code for text and bytes. This is the one file that may name a
// global of one runtime, and the library works where it finds none.
//
// `TextEncoder` and `TextDecoder` are web standards, but Jest's jsdom environment
// hides both, so there they are taken from Node's own modules.
//
// Three things of Node's are fast paths, and each caller has a standard way too:
//
// - `transcode`, since before version 24 Node's decoder is slow on text that is
//   not ASCII.
// - `Buffer`. Up to version 24, Node has base64 and hex in native code only as its
//   methods. On Node and Bun, it also has the only native search for several bytes,
//   and on Bun it is the fastest way to make a string of a few bytes.
// - `isBoxedPrimitive`, which the language can answer only slowly.

import { fastPaths } from "./fast_paths.ts";

interface Codecs {
  TextEncoder: new () => TextEncoder;
  TextDecoder: new (label?: string, options?: DecoderOptions) => TextDecoder;
}

interface DecoderOptions {
  ignoreBOM?: boolean;
}

interface Decoder {
  decode(bytes: Uint8Array): string;
}

interface Host extends Partial<Codecs> {
  process?: Process;
}

interface Process {
  versions?: { node?: string; bun?: string; deno?: string };
  getBuiltinModule?(name: "node:util"): Codecs & {
    types?: { isBoxedPrimitive: BoxTest };
  };
  getBuiltinModule?(name: "node:buffer"): Transcoding;
}

function find<Name extends keyof Codecs>(name: Name): Codecs[Name] {
  const host = globalThis as Host;
  const found = host[name] ??
    host.process?.getBuiltinModule?.("node:util")[name];
  if (found !== undefined) return found as Codecs[Name];
  throw new ReferenceError(
    `Cannot convert text: this host has no ${name}; ` +
      'under jsdom, copy it from "node:util" to globalThis',
  );
}

let encoder: TextEncoder | undefined;
let decoder: Decoder | undefined;

/** The shared encoder. It turns a lone surrogate into U+FFFD, so callers see to those first. */
export function utf8Encoder(): TextEncoder {
  return encoder ??= new (find("TextEncoder"))();
}

/** The shared decoder. It keeps a byte-order mark, and gives U+FFFD for each fault. */
export function utf8Decoder(): Decoder {
  if (decoder !== undefined) return decoder;
  const host = newDecoder("utf-8", { ignoreBOM: true });
  if (host.decode(Uint8Array.of(0xef, 0xbb, 0xbf))) return decoder = host;
  // A polyfill that lacks `ignoreBOM` drops the mark, even where it starts a JSON string.
  return decoder = {
    decode: (bytes) =>
      (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
        ? "\ufeff"
        : "") +
      host.decode(bytes),
  };
}

/** As `new TextDecoder(label, options)`. */
export function newDecoder(
  label?: string,
  options?: DecoderOptions,
): TextDecoder {
  return new (find("TextDecoder"))(label, options);
}

/** What `process.getBuiltinModule("node:buffer")` has for text. */
interface Transcoding {
  isAscii(bytes: Uint8Array): boolean;
  transcode(
    bytes: Uint8Array,
    from: string,
    to: string,
  ): { ucs2Slice(): string };
}

/** Before this version, Node's `TextDecoder` is 4 to 13 times as slow on non-ASCII text as going by UTF-16. */
const FAST_DECODER_FROM = 24;
/** Below this size the extra calls cost more than that, and above it the copy takes too much memory. */
const TRANSCODED_BYTES = { from: 512, to: 1_048_576 };

let transcoding: Transcoding | null | undefined;

/**
 * Fast path: the text of UTF-8 by way of Node's `transcode`. It declines, with
 * `undefined`, where `TextDecoder` is as fast or would have to mend the bytes.
 */
export function decodeByTranscoding(bytes: Uint8Array): string | undefined {
  if (bytes.length < TRANSCODED_BYTES.from || !fastPaths) return undefined;
  if (transcoding === undefined) transcoding = findTranscoding();
  if (
    transcoding === null || bytes.length > TRANSCODED_BYTES.to ||
    transcoding.isAscii(bytes)
  ) return undefined;
  try {
    return transcoding.transcode(bytes, "utf8", "utf16le").ucs2Slice();
  } catch {
    return undefined;
  }
}

function findTranscoding(): Transcoding | null {
  const { process } = globalThis as Host;
  // Bun and Deno give a version of Node too.
  const { node = "", bun, deno } = process?.versions ?? {};
  return (bun ?? deno) === undefined && parseInt(node) < FAST_DECODER_FROM
    ? process!.getBuiltinModule?.("node:buffer") ?? null
    : null;
}

type BoxTest = (value: object) => boolean;

let boxTest: BoxTest | null | undefined;

/** Fast path: the host's test for a boxed primitive, which runs none of the object's code. */
export function nativeBoxTest(): BoxTest | null {
  if (!fastPaths) return null;
  if (boxTest !== undefined) return boxTest;
  const util = (globalThis as Host).process?.getBuiltinModule?.("node:util");
  return boxTest = util?.types?.isBoxedPrimitive ?? null;
}

/** Methods of `Buffer.prototype`, which work on any `Uint8Array`. */
export interface NativeBuffer {
  constructor: { allocUnsafeSlow(length: number): Uint8Array<ArrayBuffer> };
  base64Slice(this: Uint8Array): string;
  base64urlSlice(this: Uint8Array): string;
  hexSlice(this: Uint8Array): string;
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  base64Write(this: Uint8Array, text: string, at: number, most: number): number;
  hexWrite(this: Uint8Array, text: string, at: number, most: number): number;
  utf8Write(this: Uint8Array, text: string, at: number, most: number): number;
  indexOf(this: Uint8Array, needle: number | Uint8Array, start: number): number;
}

/** V8 keeps a typed array of up to this size in its heap, and moving it out for native code is slow. */
export const SMALL_ARRAY_BYTES = 64;

/** From this size up, not clearing new memory saves more than the second view costs. */
const UNCLEARED_MIN_BYTES = 16_384;

/** Text is checked and decoded this many characters at a time, which stay in the cache meanwhile. */
const BLOCK_LENGTH = 65_536;

let prototype: NativeBuffer | null | undefined;

/** Fast path: the methods of the runtime's `Buffer`, if it has one that is native. */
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
