import type { Emitter } from "./_emitter.ts";
import { escapeText } from "./_strings.ts";

// Sizes are guesses at the length of the output.
/** Below this size, calling the runtime costs more than it saves. */
const MIN_SIZE = 96;
/** A run of items ends here. One wide character slows the encoding of a whole run, so they are short. */
const RUN_SIZE = 8192;
/** A larger value is taken apart, so that a stream can stop inside it. */
const MAX_SIZE = 32_768;
const SCALAR_SIZE = 8;
/** What is not plain counts as this. */
const TOO_LARGE = MAX_SIZE + 1;

const MAX_LEVELS = 32;
/** `JSON.stringify` cuts a longer indent short. */
const MAX_INDENT = 10;
/** A small value is written in one pass: nothing is tried until there is this much output. */
const START_BYTES = 128;
const MAX_SKIPS = 31;

/** Takes finished text that is next in the output, to save encoding it. */
export type Divert = (text: string) => void;

/**
 * Hands plain data to `JSON.stringify`, which is about twice as fast as script
 * can be, even after a pass to see that it would write the same. While that
 * pass finds nothing, it is made more and more seldom.
 */
export class PlainData {
  readonly #out: Emitter;
  readonly #divert: Divert | undefined;
  /** The length of output from which to try. */
  #start: number;
  /** How many chances are to be let pass, now and after the next failure. */
  #skips = 0;
  #penalty = 1;

  constructor(out: Emitter, divert: Divert | undefined) {
    this.#out = out;
    this.#divert = divert;
    this.#start = out.at + START_BYTES;
  }

  /** Writes the whole of `object`, or nothing. */
  tryObject(object: object): boolean {
    if (!this.#isDue()) return false;
    const size = sizeOf(object, this.#levels());
    if (!this.#judge(size <= MAX_SIZE ? size : 0)) return false;
    const out = this.#out;
    out.beginValue();
    this.#put(nativeText(object, out.settings.indent), out.depth);
    return true;
  }

  /** Writes a run of the open array's items from `start` on, and returns how many. */
  tryItems(array: readonly unknown[], start: number, length: number): number {
    if (!this.#isDue() || !isPlainArray(array)) return 0;
    const levels = this.#levels();
    let end = start;
    let total = 0;
    for (; end < length && total < RUN_SIZE; end++) {
      const size = sizeOf(array[end], levels);
      if (size > MAX_SIZE) break;
      total += size;
    }
    if (!this.#judge(total)) return 0;
    const out = this.#out;
    const { indent } = out.settings;
    const text = nativeText(array.slice(start, end), indent);
    out.beginEntry();
    out.count += end - start - 1;
    this.#put(
      indent === "" ? text.slice(1, -1) : text.slice(2 + indent.length, -2),
      out.depth - 1,
    );
    return end - start;
  }

  #isDue(): boolean {
    const out = this.#out;
    if (out.at < this.#start) return false;
    this.#start = 0;
    if (this.#skips > 0) {
      this.#skips--;
      return false;
    }
    return !out.settings.quotedNumbers &&
      out.settings.indent.length <= MAX_INDENT;
  }

  #levels(): number {
    return Math.min(MAX_LEVELS, this.#out.settings.maxDepth - this.#out.depth);
  }

  /** Whether plain data of this size is worth handing over. */
  #judge(size: number): boolean {
    const worthwhile = size >= MIN_SIZE;
    if (!worthwhile) this.#skips = this.#penalty;
    this.#penalty = worthwhile ? 1 : Math.min(2 * this.#penalty, MAX_SKIPS);
    return worthwhile;
  }

  /** Appends what `JSON.stringify` gave, `depth` levels further in. */
  #put(text: string, depth: number): void {
    const out = this.#out;
    const { indent, newline, escape } = out.settings;
    if (indent !== "") {
      text = text.replaceAll("\n", newline + indent.repeat(depth));
    }
    text = escapeText(text, escape);
    if (this.#divert === undefined) out.putText(text);
    else this.#divert(text);
  }
}

/** V8 leaves its fast path when it is given any indent, even an empty one. */
function nativeText(value: object, indent: string): string {
  return indent === ""
    ? JSON.stringify(value)
    : JSON.stringify(value, null, indent);
}

/** The size of `value`, or more than `MAX_SIZE` if it is that, or is deeper than `levels`, or is not plain. */
function sizeOf(value: unknown, levels: number): number {
  if (typeof value === "string") return value.length + 3;
  if (typeof value === "number") {
    return Number.isFinite(value) ? SCALAR_SIZE : TOO_LARGE;
  }
  if (typeof value === "object" && value !== null) {
    return sizeOfContainer(value, levels);
  }
  return value == null || typeof value === "boolean" ? SCALAR_SIZE : TOO_LARGE;
}

function sizeOfContainer(value: object, levels: number): number {
  if (levels-- <= 0) return TOO_LARGE;
  let size = 2;
  if (Array.isArray(value)) {
    if (!isPlainArray(value)) return TOO_LARGE;
    for (let i = 0; i < value.length && size <= MAX_SIZE; i++) {
      size += sizeOf(value[i], levels);
    }
    return size;
  }
  if (!isPlainObject(value) || value.toJSON !== undefined) return TOO_LARGE;
  for (const name in value) {
    size += name.length + 3 + sizeOf(value[name], levels);
    if (size > MAX_SIZE) break;
  }
  return size;
}

function isPlainArray(array: readonly unknown[]): boolean {
  return (array as { toJSON?: unknown }).toJSON === undefined &&
    array.constructor === Array;
}

/** Whether `value` has nothing to it but its members. Its constructor is faster to get than its prototype. */
export function isPlainObject(value: object): value is Record<string, unknown> {
  return value.constructor === Object &&
    (value as Iterable<unknown>)[Symbol.iterator] === undefined &&
    (value as AsyncIterable<unknown>)[Symbol.asyncIterator] === undefined;
}
