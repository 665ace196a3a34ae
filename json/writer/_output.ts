// The growing buffer that all writing fills. It knows nothing of JSON: the
// functions of `_scalars.ts`, `_strings.ts` and `_names.ts` spell tokens into it,
// and an `Emitter` puts the punctuation between them.

import { dataViewOf, grow } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { utf8Encoder } from "../../_internal/host.ts";
import { decodeUtf8 } from "../_core/utf8.ts";

/** The most bytes in one chunk of any stream that Ferrule's writing makes. */
export const CHUNK_BYTES = 65_536;

/** From this length up, one call into the runtime beats a loop. */
const BULK_BYTES = 32;
const BULK_CHARACTERS = 64;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_VIEW = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(0),
);

/**
 * A fast path for short-lived writers: small buffers are cut from a shared slab,
 * since allocating an `ArrayBuffer` costs more than writing a small message.
 */
const SLAB_BYTES = 65_536;
const SMALL_BYTES = 4096;
const FIRST_BYTES = 384;

let slab: ArrayBuffer | undefined;
let slabUsed = 0;

/** A buffer of `length` bytes that starts with a copy of `old`. */
function cutFromSlab(old: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  if (slab === undefined || slabUsed + length > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const bytes = new Uint8Array(slab, slabUsed, length);
  slabUsed += length;
  if (old.length > 0) bytes.set(old);
  return bytes;
}

/**
 * Growing bytes. Hot code calls `reserve`, writes to `bytes` or `view` from
 * `at` on, and moves `at`. Any `reserve` may replace `bytes` and `view`.
 */
export class Output {
  bytes: Uint8Array<ArrayBuffer> = NO_BYTES;
  view: DataView = NO_VIEW;
  /** `bytes.length`, which is slower to load. */
  capacity = 0;
  /** How much of `bytes` is output. */
  at = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.at + count > this.capacity) this.grow(count);
  }

  /**
   * Replaces the buffer with one that has room for `count` more bytes. The hottest
   * code compares `at` with `capacity` itself and calls this, in place of
   * `reserve`, since V8 inlines only so much into one function.
   */
  grow(count: number): void {
    const needed = this.at + count;
    const roomy = Math.max(4 * this.capacity, 2 * needed, FIRST_BYTES);
    const bytes = needed > SMALL_BYTES || !fastPaths
      ? grow(this.bytes, this.at, needed)
      : cutFromSlab(this.bytes, Math.min(roomy, SMALL_BYTES));
    this.bytes = bytes;
    this.view = dataViewOf(bytes);
    this.capacity = bytes.length;
  }

  putByte(byte: number): void {
    if (this.at === this.capacity) this.grow(1);
    this.bytes[this.at++] = byte;
  }

  /** Appends text that is known to be ASCII. */
  putAscii(text: string): void {
    const { length } = text;
    this.reserve(length);
    const { bytes, at } = this;
    if (length >= BULK_CHARACTERS) this.putText(text, length);
    else {
      for (let i = 0; i < length; i++) bytes[at + i] = text.charCodeAt(i);
      this.at = at + length;
    }
  }

  /** Appends well-formed text, which takes `most` bytes at most. */
  putText(text: string, most = 3 * text.length): void {
    this.reserve(most);
    const free = this.bytes.subarray(this.at, this.at + most);
    // Deno gives the count as a double. Stored as it is, that would make V8 keep
    // `at` as a double from then on, and halve the speed of all writing.
    this.at += utf8Encoder().encodeInto(text, free).written | 0;
  }

  /** Appends a copy of `source[start..end]`. */
  putBytes(source: Uint8Array, start = 0, end = source.length): void {
    const length = end - start;
    this.reserve(length);
    const { bytes, at } = this;
    if (length < BULK_BYTES) {
      for (let i = 0; i < length; i++) bytes[at + i] = source[start + i]!;
    } else {
      const whole = length === source.length;
      bytes.set(whole ? source : source.subarray(start, end), at);
    }
    this.at = at + length;
  }

  /** A copy of the output. */
  copy(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(0, this.at);
  }

  /** The output as a string. */
  text(): string {
    return decodeUtf8(this.bytes, 0, this.at);
  }
}
