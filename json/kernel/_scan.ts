import { MAX_RESCAN, STATE, WINDOW_BYTES } from "./_addresses.ts";
import { type Kernel, kernel } from "./_kernel.ts";
import {
  CONSUMED,
  ENTRIES,
  ENTRIES_END,
  NOT_MINE,
  STARVED,
  STATE_WORDS,
} from "./_protocol.ts";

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
