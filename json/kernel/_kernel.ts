// The kernel is a WebAssembly module that reads strict JSON with SIMD, several
// times as fast as the tokenizer. This file loads it and drives it.
//
// The kernel either gives its result or declines, and it never says why. When it
// declines, and where WebAssembly is missing or forbidden, the tokenizer builds
// the index or raises the error. Besides faults and lenient syntax, the kernel
// declines nesting past 1,024 levels, a name or number as long as its window,
// and, when it prepares values, a number of over 1,024 bytes that it cannot
// convert.
//
// Its memory is fixed, at under 3 MiB, and input is copied through it in windows
// of up to 80 KiB. Each window ends at a place from which the next can go on:
// between tokens, or inside a string value. A `Scan` is one pass of the grammar
// over an input, and its subclasses take what each window gives: `IndexScan`
// below takes an index, and `ValueScan` takes plain values.
//
// There is one instance. It never calls JavaScript, no code of a user's runs
// during a scan, and a scan whose input runs out takes the kernel's state with
// it. So any number of streams can share that instance.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { utf8Encoder } from "../../_internal/host.ts";
import { type BufferLease, BufferPool } from "../../memory/buffer_pool.ts";
import { MAX_SIZE } from "../_core/tag.ts";
import { COMMON_BYTES, KERNEL_SIZE, KERNEL_TEXT } from "./_binary.ts";
import {
  CONSUMED,
  DECLINED,
  ENTRIES,
  ENTRIES_END,
  INPUT,
  MAX_RESCAN,
  OUTPUT,
  PATCH_WORDS,
  PATCHES,
  REPORT,
  REPORT_WORDS,
  STARVED,
  STATE,
  STATE_WORDS,
  STRING_TAG,
  WINDOW_BYTES,
  WORDS,
} from "./_protocol.ts";

/** The exports of `assembly/kernel.ts`. A boolean goes in as 0 or 1. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  begin(mode: number, maxDepth: number): void;
  scanIndex(
    length: number,
    offset: number,
    last: number,
    written: number,
  ): number;
  scanValues(
    length: number,
    offset: number,
    last: number,
    rounds: number,
  ): number;
  compact(length: number): number;
  countLines(length: number): void;
  forgetShapes(): void;
  useSlicing(): void;
}

/** The WebAssembly instance, and views of its memory. */
export class Kernel {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** What the last window gave, by the indexes of `_protocol.ts`. */
  readonly report: Int32Array;
  /** How many bytes have been scanned for an index and for values. By these, tests see which way input went. */
  readonly scanned = { index: 0, values: 0 };

  constructor(exports: Exports) {
    const { buffer } = exports.memory;
    // Engines call the functions of a plain object faster.
    this.exports = { ...exports };
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.report = new Int32Array(buffer, REPORT, REPORT_WORDS);
  }

  /** Copies in as much of a range as the window holds, and returns how much that is. */
  fillWindow(bytes: Uint8Array, start: number, end: number): number {
    const length = Math.min(end - start, WINDOW_BYTES);
    this.bytes.set(
      length === bytes.length ? bytes : bytes.subarray(start, start + length),
      INPUT,
    );
    return length;
  }
}

/** It is `null` once it has failed to load. */
let instance: Kernel | null | undefined;

/** The kernel, loaded at the first call, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function kernel(): Kernel | undefined {
  if (!fastPaths) return undefined;
  if (instance === undefined) {
    try {
      const module = new WebAssembly.Module(decodeBinary());
      const { exports } = new WebAssembly.Instance(module);
      instance = new Kernel(exports as unknown as Exports);
    } catch {
      instance = null;
    }
  }
  return instance ?? undefined;
}

/**
 * The bytes of the module, whose text is half as long as base64 would be, and 3 kB
 * shorter even when gzipped. The character codes say what comes next:
 *
 * - From 64 on, one of the most common bytes.
 * - From 48 on, any other byte, whose halves are in this code and the next.
 * - From 40 on, a repeat of earlier bytes. This code and the next two are the digits
 *   of where it starts, in base 64, and a fourth is its length. Those count from 48.
 */
function decodeBinary(): Uint8Array<ArrayBuffer> {
  // This runs once, in the interpreter, where a local variable is the cheapest.
  const common = COMMON_BYTES;
  const codes = utf8Encoder().encode(KERNEL_TEXT);
  const bytes = new Uint8Array(KERNEL_SIZE);
  for (let i = 0, size = 0, { length } = codes; i < length;) {
    const code = codes[i++]!;
    if (code >= 64) bytes[size++] = common[code - 64]!;
    else if (code >= 48) bytes[size++] = code << 4 | codes[i++]! & 15;
    else {
      const from = (code - 40) << 12 | (codes[i++]! - 48) << 6 |
        codes[i++]! - 48;
      const count = codes[i++]! - 48;
      bytes.copyWithin(size, from, from + count);
      size += count;
    }
  }
  return bytes;
}

/**
 * A scan may need only the start of its input, as for one small value in a large
 * buffer. So its first window is small, and little is copied in vain.
 */
export const FIRST_WINDOW = 2048;
/** Each window is this many times the one before, up to the largest. */
export const WINDOW_GROWTH = 4;

/**
 * One pass of the kernel over an input. It feeds the input through the window,
 * and a subclass takes each window's output. It pauses when the input runs out,
 * and can go on when more has come.
 */
export abstract class Scan {
  /** How many bytes of the input the scan has got through. */
  consumed = 0;
  /** How many entries are whole, and where the last of them ends. */
  entries = 0;
  entriesEnd = 0;
  readonly mode: number;
  protected readonly maxDepth: number;
  #windowBytes = FIRST_WINDOW;
  /** The kernel's state, while the scan is paused. */
  #paused: Int32Array | undefined;

  /** `mode` is one of those of `_protocol.ts`. */
  constructor(mode: number, maxDepth: number) {
    this.mode = mode;
    this.maxDepth = maxDepth;
  }

  /**
   * Scans on from `consumed`, and returns `COMPLETE`, `STARVED` or `DECLINED`.
   * After `STARVED` it may be called again with more of the same input. `whole`
   * says that no more will come, and that the scan is expected to take all of it.
   */
  advance(bytes: Uint8Array, whole = false): number {
    const wasm = kernel();
    if (wasm === undefined) return DECLINED;
    const { report, words } = wasm;
    if (this.#paused) words.set(this.#paused, STATE / 4);
    else wasm.exports.begin(this.mode, this.maxDepth);
    if (whole) this.#windowBytes = WINDOW_BYTES;

    const status = this.#scanWindows(wasm, bytes, whole);
    if (status !== STARVED || whole) return status;
    // A name or number that is cut is scanned from its start with each chunk.
    // For a long one that would take quadratic time, so the tokenizer gets it.
    if (bytes.length - this.consumed > MAX_RESCAN) return DECLINED;
    this.#paused = words.slice(STATE / 4, STATE / 4 + report[STATE_WORDS]!);
    return STARVED;
  }

  #scanWindows(wasm: Kernel, bytes: Uint8Array, whole: boolean): number {
    const { report } = wasm;
    for (;;) {
      const start = this.consumed;
      const end = Math.min(start + this.#windowBytes, bytes.length);
      const last = end === bytes.length;
      const length = wasm.fillWindow(bytes, start, end);
      const status = this.scanWindow(wasm, length, last && whole ? 1 : 0);
      this.consumed += report[CONSUMED]!;
      if (!this.takeOutput(wasm, bytes, whole)) return DECLINED;
      if (report[ENTRIES]! > 0) {
        this.entries += report[ENTRIES]!;
        this.entriesEnd = start + report[ENTRIES_END]!;
      }
      if (status !== STARVED || last) return status;
      // No progress in a full window means a name or number that is as long.
      if (this.consumed === start && length === WINDOW_BYTES) return DECLINED;
      this.#windowBytes = Math.min(
        WINDOW_GROWTH * this.#windowBytes,
        WINDOW_BYTES,
      );
    }
  }

  /** Scans the `length` bytes in the window, which are those at `consumed`. `last` is 1 if the input ends with them. */
  protected abstract scanWindow(
    wasm: Kernel,
    length: number,
    last: number,
  ): number;

  /** Takes the window's output, or returns false to decline. `consumed` is already past the window. */
  protected abstract takeOutput(
    wasm: Kernel,
    bytes: Uint8Array,
    whole: boolean,
  ): boolean;
}

/** Validates input and writes its index. A token that is not finished has size 0. */
export class IndexScan extends Scan {
  /** Where the tokens go. Without it, from the start or from any pause on, the scan only validates. */
  index: IndexBuffer | undefined;
  /** The tag so far of the string that the scan stopped in. */
  stringTag = 0;

  /** `index` is emptied. */
  constructor(mode: number, maxDepth: number, index?: IndexBuffer) {
    super(mode, maxDepth);
    this.index = index;
    if (index !== undefined) index.size = 0;
  }

  protected scanWindow(wasm: Kernel, length: number, last: number): number {
    // The kernel tells by this count whether a container opened in this window.
    // With no index, a count past the longest keeps it from thinking so wrongly.
    const written = this.index?.size ?? MAX_SIZE;
    return wasm.exports.scanIndex(length, this.consumed, last, written);
  }

  protected takeOutput(
    { report, scanned, words }: Kernel,
    bytes: Uint8Array,
    whole: boolean,
  ): boolean {
    scanned.index += report[CONSUMED]!;
    this.stringTag = report[STRING_TAG]!;
    const { index } = this;
    if (index === undefined) return true;
    const count = report[WORDS]!;
    const size = index.size + count;
    if (size > MAX_SIZE) return false;
    if (size > index.words.length) {
      index.grow(
        whole
          ? this.#predict(size, bytes.length)
          : index.size === 0
          ? size
          : Math.min(4 * size, MAX_SIZE),
      );
    }

    index.words.set(words.subarray(OUTPUT / 4, OUTPUT / 4 + count), index.size);
    index.size = size;
    const patchesEnd = PATCHES / 4 + report[PATCH_WORDS]!;
    for (let at = PATCHES / 4; at < patchesEnd; at += 2) {
      index.words[words[at]!] = words[at + 1]!;
    }
    return true;
  }

  /** How many words to make room for, if the rest of the input is as dense as the part that gave `size`. */
  #predict(size: number, inputLength: number): number {
    if (this.consumed === inputLength) return size;
    const scale = Math.max(1.125 * inputLength / this.consumed, 1.5);
    return Math.min(Math.ceil(size * scale), MAX_SIZE);
  }
}

const NO_WORDS = /* @__PURE__ */ new Int32Array(0);

// A fast path for small documents: an array of its own would cost more than the
// parse, so a small index is cut from a slab that many share.
const SMALL_WORDS = 1024;
const SLAB_WORDS = 4096;
let slab = NO_WORDS;
let slabUsed = 0;
/** The small index that was released last. It is used again, since even a new view costs a quarter of a small parse. */
let spare: Int32Array = NO_WORDS;

function allocateSmall(capacity: number): Int32Array {
  if (capacity <= spare.length) {
    const words = spare;
    spare = NO_WORDS;
    return words;
  }
  if (slabUsed + capacity > slab.length) {
    slab = new Int32Array(SLAB_WORDS);
    slabUsed = 0;
  }
  return slab.subarray(slabUsed, slabUsed += capacity);
}

/** The words of an index, whether the kernel or the tokenizer finds them. A large index is rented from the shared pool. */
export class IndexBuffer {
  words: Int32Array = NO_WORDS;
  /** How many words are written. */
  size = 0;
  #lease: BufferLease | undefined;

  /** Makes room for `capacity` words in all. */
  grow(capacity: number): void {
    const lease = capacity <= SMALL_WORDS && fastPaths
      ? undefined
      : BufferPool.shared.rent(4 * capacity);
    const words = lease === undefined
      ? allocateSmall(capacity)
      : new Int32Array(lease.bytes.buffer, 0, lease.bytes.length >>> 2);
    if (this.size > 0) words.set(this.words.subarray(0, this.size));
    this.#moveTo(words, lease);
  }

  /** Moves the words to an array of their own, of just their size. */
  detach(): void {
    this.#moveTo(new Int32Array(this.words.subarray(0, this.size)));
  }

  /** Gives the words back, for another index to use. */
  release(): void {
    if (this.#lease === undefined && this.words.length <= SMALL_WORDS) {
      spare = this.words;
    }
    this.#moveTo(NO_WORDS);
    this.size = 0;
  }

  #moveTo(words: Int32Array, lease?: BufferLease): void {
    this.#lease?.dispose();
    this.#lease = lease;
    this.words = words;
  }
}
