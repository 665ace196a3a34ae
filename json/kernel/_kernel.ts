import { decodeBase64 } from "../../_internal/base64.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { INPUT, REPORT, WINDOW_BYTES } from "./_addresses.ts";
import { KERNEL_BASE64 } from "./_binary.ts";
import { REPORT_WORDS } from "./_protocol.ts";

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
