import { decodeBase64 } from "../../_internal/base64.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { type BufferLease, BufferPool } from "../../memory/buffer_pool.ts";
import { MAX_SIZE } from "../_core/tag.ts";
import { KERNEL_BASE64 } from "./_binary.ts";
import {
  CONSUMED,
  ENTRIES,
  ENTRIES_END,
  INPUT,
  MAX_RESCAN,
  NOT_MINE,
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

/** The exports of `assembly/kernel.ts`. */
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
}

/**
 * The WebAssembly instance, and views of its memory. It never calls out, and a
 * scan takes its state with it when it pauses, so one instance serves everyone.
 */
export class Kernel {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** What the last window gave, by the indexes of `_protocol.ts`. */
  readonly report: Int32Array;
  /** How many bytes have been scanned for an index and for values. By these, tests see which way input went. */
  readonly scanned = { index: 0, values: 0 };
  /** Its memory holds words that are still being read, by code that may itself read JSON. */
  busy = false;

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

/** `null` once it has failed to load. */
let instance: Kernel | null | undefined;

/** The kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden, and while it is busy. */
export function kernel(): Kernel | undefined {
  if (!fastPaths) return undefined;
  if (instance === undefined) {
    try {
      const binary = decodeBase64(
        KERNEL_BASE64.replaceAll("\n", ""),
      ) as Uint8Array<ArrayBuffer>;
      const { exports } = new WebAssembly.Instance(
        new WebAssembly.Module(binary),
      );
      instance = new Kernel(exports as unknown as Exports);
    } catch {
      instance = null;
    }
  }
  return instance === null || instance.busy ? undefined : instance;
}

/** Where a scan may end early, its first window is small, so that little is copied in vain. */
export const FIRST_WINDOW = 2048;
/** Each window is this many times the one before, up to the largest. */
export const WINDOW_GROWTH = 4;

/**
 * One job for the kernel, and the only code that drives it. A scan passes input
 * through the kernel's window, and a subclass takes each window's output. It
 * can pause when the input runs out, and go on when more has come.
 */
export abstract class Scan {
  /** How far the scan has got. */
  consumed = 0;
  /** How many entries are whole, and where the last of them ends. */
  entries = 0;
  entriesEnd = 0;
  protected readonly mode: number;
  protected readonly maxDepth: number;
  #window = FIRST_WINDOW;
  /** The kernel's state, while the scan is paused. */
  #paused: Int32Array | undefined;

  /** `mode` is one of those of `_protocol.ts`. */
  constructor(mode: number, maxDepth: number) {
    this.mode = mode;
    this.maxDepth = maxDepth;
  }

  /** Says that a scan like this one got through `size` bytes, so that its first window need not be small. */
  expect(size: number): void {
    this.#window = Math.min(FIRST_WINDOW + 2 * size, WINDOW_BYTES);
  }

  /** Scans the `length` bytes in the kernel's window, which are those at `consumed`. */
  protected abstract scanWindow(
    engine: Kernel,
    length: number,
    last: number,
  ): number;

  /** Takes the window's output, or with false, gives up. `consumed` is past the window by now. */
  protected abstract takeOutput(
    engine: Kernel,
    bytes: Uint8Array,
    whole: boolean,
  ): boolean;

  /**
   * Scans on from `consumed`, and returns a status of `_protocol.ts`. After
   * `STARVED` it may be called again with more of the same input. `whole` says
   * that no more will come, and that the job should take all of it.
   */
  advance(bytes: Uint8Array, whole = false): number {
    const engine = kernel();
    if (engine === undefined) return NOT_MINE;
    const { report, words } = engine;
    if (this.#paused) words.set(this.#paused, STATE / 4);
    else engine.exports.begin(this.mode, this.maxDepth);
    if (whole) this.#window = WINDOW_BYTES;

    for (;;) {
      const start = this.consumed;
      const end = Math.min(start + this.#window, bytes.length);
      const last = end === bytes.length;
      const length = engine.fillWindow(bytes, start, end);
      const status = this.scanWindow(engine, length, last && whole ? 1 : 0);
      this.consumed += report[CONSUMED]!;
      if (!this.takeOutput(engine, bytes, whole)) return NOT_MINE;
      if (report[ENTRIES]! > 0) {
        this.entries += report[ENTRIES]!;
        this.entriesEnd = start + report[ENTRIES_END]!;
      }
      if (status !== STARVED) return status;
      if (last) break;
      // A name or a number as long as a window is left to the tokenizer.
      if (this.consumed === start && length === WINDOW_BYTES) return NOT_MINE;
      this.#window = Math.min(WINDOW_GROWTH * this.#window, WINDOW_BYTES);
    }
    if (whole) return STARVED;
    // This leaves a long name or number that is cut to the tokenizer.
    if (bytes.length - this.consumed > MAX_RESCAN) return NOT_MINE;
    this.#paused = words.slice(STATE / 4, STATE / 4 + report[STATE_WORDS]!);
    return STARVED;
  }
}

/** Up to this many words, a loop copies faster than making a view to copy from. */
const LOOP_WORDS = 64;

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

  protected scanWindow(engine: Kernel, length: number, last: number): number {
    // With no index, counting from past the longest keeps the kernel from
    // taking a container of an earlier window for one of this.
    const written = this.index?.size ?? MAX_SIZE;
    return engine.exports.scanIndex(length, this.consumed, last, written);
  }

  protected takeOutput(
    { report, scanned, words: memory }: Kernel,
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
      // The density so far predicts the rest, so that the index seldom moves.
      const scale = whole ? 1.125 * bytes.length / this.consumed : 4;
      const done = whole ? this.consumed === bytes.length : index.size === 0;
      index.grow(
        done
          ? size
          : Math.min(Math.ceil(size * Math.max(scale, 1.5)), MAX_SIZE),
      );
    }

    const { words, size: written } = index;
    const output = OUTPUT / 4;
    if (count > LOOP_WORDS) {
      words.set(memory.subarray(output, output + count), written);
    } else {
      for (let i = 0; i < count; i++) words[written + i] = memory[output + i]!;
    }
    const patchesEnd = PATCHES / 4 + report[PATCH_WORDS]!;
    for (let at = PATCHES / 4; at < patchesEnd; at += 2) {
      words[memory[at]!] = memory[at + 1]!;
    }
    index.size = size;
    return true;
  }
}

const NO_WORDS = /* @__PURE__ */ new Int32Array(0);

/** Small indexes are cut from a shared slab, since an array of their own would cost more than the parse. */
const SLAB_WORDS = 4096;
const SMALL_WORDS = 1024;

let slab = NO_WORDS;
let slabUsed = 0;
/** The small index that was released last. Even a new view costs a sixth of a small parse on Bun. */
let spare: Int32Array = NO_WORDS;

/** The words of an index, as the kernel or the reader writes them. */
export class IndexBuffer {
  words: Int32Array = NO_WORDS;
  /** How many words are written. */
  size = 0;
  #lease: BufferLease | undefined;

  /** Makes room for `capacity` words in all. */
  grow(capacity: number): void {
    const lease = capacity > SMALL_WORDS
      ? BufferPool.shared.rent(4 * capacity)
      : undefined;
    let words: Int32Array;
    if (lease !== undefined) {
      words = new Int32Array(lease.bytes.buffer, 0, lease.bytes.length >>> 2);
    } else if (capacity <= spare.length) {
      words = spare;
      spare = NO_WORDS;
    } else {
      if (slabUsed + capacity > slab.length) {
        slab = new Int32Array(SLAB_WORDS);
        slabUsed = 0;
      }
      words = slab.subarray(slabUsed, slabUsed += capacity);
    }
    if (this.size > 0) words.set(this.words.subarray(0, this.size));
    this.#lease?.dispose();
    this.#lease = lease;
    this.words = words;
  }

  /** Moves the words to an array of their own, of just their size. */
  detach(): void {
    this.words = new Int32Array(this.words.subarray(0, this.size));
    this.#lease?.dispose();
    this.#lease = undefined;
  }

  /** Gives the words back to the pool. */
  release(): void {
    if (this.#lease === undefined && this.words.length <= SMALL_WORDS) {
      spare = this.words;
    }
    this.#lease?.dispose();
    this.#lease = undefined;
    this.words = NO_WORDS;
    this.size = 0;
  }
}
