import { decodeBase64 } from "../../_internal/base64.ts";
import { MAX_SIZE } from "../_core/tag.ts";
import { KERNEL_BASE64 } from "./_binary.ts";
import type { IndexBuffer } from "./_index_buffer.ts";
import { NOT_MINE, STARVED } from "./_protocol.ts";

/** The exports of `assembly/kernel.ts`. */
interface Exports extends
  Record<
    "INPUT" | "OUTPUT" | "PATCHES" | "REPORT" | "WINDOW_BYTES",
    { value: number }
  > {
  memory: { buffer: ArrayBuffer };
  begin(mode: number, maxDepth: number): void;
  scan(length: number, offset: number, written: number, last: number): number;
}

/** What the kernel is asked to index. */
export interface Request {
  /** One of the modes of `_protocol.ts`. */
  readonly mode: number;
  readonly maxDepth: number;
  /** The bytes are a whole input, and what is asked for runs to their end. */
  readonly whole: boolean;
}

/** Where the work may end early, the first window is small, so that little is copied in vain. */
const FIRST_WINDOW = 2048;
/** Up to this many words, a loop copies faster than making a view to copy from. */
const LOOP_WORDS = 64;

/**
 * The WebAssembly validator and indexer for strict JSON. It keeps nothing from
 * one call to the next and never calls out, so one instance serves everyone.
 */
export class Kernel {
  /** How far the last call of `index` got. */
  consumed = 0;
  readonly #begin: Exports["begin"];
  readonly #scan: Exports["scan"];
  readonly #input: Uint8Array;
  readonly #output: Int32Array;
  readonly #patches: Int32Array;
  readonly #report: Int32Array;

  constructor(exports: Exports) {
    const { buffer } = exports.memory;
    this.#begin = exports.begin;
    this.#scan = exports.scan;
    this.#input = new Uint8Array(
      buffer,
      exports.INPUT.value,
      exports.WINDOW_BYTES.value,
    );
    this.#output = new Int32Array(buffer, exports.OUTPUT.value);
    this.#patches = new Int32Array(buffer, exports.PATCHES.value);
    this.#report = new Int32Array(buffer, exports.REPORT.value, 3);
  }

  /**
   * Indexes `bytes` from `start` on into the empty `index`, and returns a
   * status of `_protocol.ts`. A token that it did not finish has size 0.
   */
  index(
    bytes: Uint8Array,
    start: number,
    index: IndexBuffer,
    request: Request,
  ): number {
    const input = this.#input;
    const report = this.#report;
    let window = request.whole ? input.length : FIRST_WINDOW;
    let at = start;
    this.#begin(request.mode, request.maxDepth);
    for (;;) {
      const length = Math.min(window, bytes.length - at);
      const last = at + length === bytes.length;
      input.set(
        length === bytes.length ? bytes : bytes.subarray(at, at + length),
      );
      const status = this.#scan(
        length,
        at,
        index.size,
        last && request.whole ? 1 : 0,
      );
      const progress = report[0]!;
      this.consumed = at += progress;

      const size = index.size + report[1]!;
      if (size > MAX_SIZE) return NOT_MINE;
      const more = status === STARVED && !last;
      if (size > index.words.length) {
        // The density so far predicts the rest, so that the index seldom moves.
        const scale = request.whole
          ? 1.125 * (bytes.length - start) / (at - start)
          : 4;
        index.grow(
          more
            ? Math.min(Math.ceil(size * Math.max(scale, 1.5)), MAX_SIZE)
            : size,
        );
      }
      this.#copyOut(index, size);

      if (!more) return status;
      // A name, a number or white space as long as a window is left to the reader.
      if (progress === 0 && window === input.length) return NOT_MINE;
      window = Math.min(4 * window, input.length);
    }
  }

  #copyOut(index: IndexBuffer, size: number): void {
    const { words, size: written } = index;
    const output = this.#output;
    const count = size - written;
    if (count > LOOP_WORDS) words.set(output.subarray(0, count), written);
    else for (let i = 0; i < count; i++) words[written + i] = output[i]!;
    const patches = this.#patches;
    for (let i = 0, end = this.#report[2]!; i < end; i += 2) {
      words[patches[i]!] = patches[i + 1]!;
    }
    index.size = size;
  }
}

/** `null` once it has failed to load. */
let instance: Kernel | null | undefined;

/** The kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function kernel(): Kernel | undefined {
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
  return instance ?? undefined;
}

/** Runs `action` as if there were no WebAssembly, so that the two ways can be compared. */
export async function withoutKernel<T>(
  action: () => T | Promise<T>,
): Promise<T> {
  const saved = instance;
  instance = null;
  try {
    return await action();
  } finally {
    instance = saved;
  }
}
