// `TextEncoder` and `TextDecoder`, for the whole library. Two hosts need help
// from Node's own modules. Jest's jsdom environment hides both globals, and
// before version 24, Node's decoder is slow on text that is not ASCII.

import { fastPaths } from "./fast_paths.ts";

interface Codecs {
  TextEncoder: new () => TextEncoder;
  TextDecoder: new (label?: string, options?: DecoderOptions) => TextDecoder;
}

interface DecoderOptions {
  fatal?: boolean;
  ignoreBOM?: boolean;
}

interface Host extends Partial<Codecs> {
  process?: Process;
}

interface Process {
  versions?: { node?: string; bun?: string; deno?: string };
  getBuiltinModule?(name: "node:util"): Codecs;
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
let decoder: TextDecoder | undefined;

/** The shared encoder. It turns a lone surrogate into U+FFFD, so callers see to those first. */
export function utf8Encoder(): TextEncoder {
  return encoder ??= new (find("TextEncoder"))();
}

/** The shared decoder. It keeps a byte-order mark, and gives U+FFFD for each fault. */
export function utf8Decoder(): TextDecoder {
  return decoder ??= newDecoder("utf-8", { ignoreBOM: true });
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
