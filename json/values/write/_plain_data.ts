// `JSON.stringify` is about twice as fast as script can be, so plain data is
// handed to it, even though that takes a pass to see that the data is plain.

import {
  type Emitter,
  escapeText,
  type WriteSettings,
} from "../../writer/_door.ts";
import { isPlainArray, plainSize } from "./_plain_size.ts";

/** Below this size, calling the runtime costs more than it saves. */
const MIN_SIZE = 96;
/** A run of items ends here. One wide character slows the encoding of a whole run, so they are short. */
const RUN_SIZE = 16_384;
/** Nothing is tried until there is this much output, so that a small value is read only once. */
const START_BYTES = 128;
/** For the same reason, a whole value is not handed over if one of its first members is a getter. */
const EXAMINED_MEMBERS = 4;
const MAX_SKIPS = 31;
/** `JSON.stringify` cuts a longer indent short. */
const MAX_INDENT = 10;
/** Deeper than this, the wrapping that gets text indented is too much. */
const MAX_INDENTED_DEPTH = 16;

/** The JSON of a whole value that is a small container of plain data, or `undefined`. */
export function tryPlainText(
  value: unknown,
  settings: WriteSettings,
): string | undefined {
  return typeof value === "object" && suits(settings, 0) &&
      plainSize(value, settings.maxDepth, EXAMINED_MEMBERS) !== undefined
    ? finish(nativeText(value, settings.indent), settings)
    : undefined;
}

/** Takes finished text that is next in the output, to save encoding it. */
export type TakeText = (text: string) => void;

/** Writes the plain parts of a value. While it finds none, it looks more and more seldom. */
export class PlainData {
  readonly #out: Emitter;
  readonly #takeText: TakeText | undefined;
  /** The length of output from which to try. */
  #start: number;
  /** How many chances are to be let pass, now and after the next failure. */
  #skips = 0;
  #penalty = 1;

  constructor(out: Emitter, takeText: TakeText | undefined) {
    this.#out = out;
    this.#takeText = takeText;
    this.#start = out.output.at + START_BYTES;
  }

  /** Writes the whole of `object`, or nothing. */
  tryObject(object: object): boolean {
    if (!this.#isDue()) return false;
    const out = this.#out;
    const size = plainSize(object, out.settings.maxDepth - out.depth);
    if (!this.#judge(size ?? 0)) return false;
    out.beginValue();
    this.#put(object, 0);
    return true;
  }

  /** Writes a run of the open array's items from `start` on, and returns how many. */
  tryItems(array: readonly unknown[], start: number, length: number): number {
    if (!this.#isDue() || !isPlainArray(array)) return 0;
    const out = this.#out;
    const levels = out.settings.maxDepth - out.depth;
    let end = start;
    let total = 0;
    for (; end < length && total < RUN_SIZE; end++) {
      const size = plainSize(array[end], levels);
      if (size === undefined) break;
      total += size;
    }
    if (!this.#judge(total)) return 0;
    out.beginItems(end - start);
    this.#put(array.slice(start, end), 1);
    return end - start;
  }

  #isDue(): boolean {
    const out = this.#out;
    if (out.output.at < this.#start) return false;
    this.#start = 0;
    if (this.#skips === 0) return suits(out.settings, out.depth);
    this.#skips--;
    return false;
  }

  /** Whether plain data of this size is worth handing over. */
  #judge(size: number): boolean {
    const worthwhile = size >= MIN_SIZE;
    if (!worthwhile) this.#skips = this.#penalty;
    this.#penalty = worthwhile ? 1 : Math.min(2 * this.#penalty, MAX_SKIPS);
    return worthwhile;
  }

  /** Appends what is inside `wraps` levels of arrays. */
  #put(value: object, wraps: number): void {
    const out = this.#out;
    const { indent } = out.settings;
    let head = wraps;
    let tail = wraps;
    if (indent !== "") {
      // Inside as many arrays as are open here, the text comes out indented for this place.
      for (; wraps < out.depth; wraps++) value = [value];
      tail = 2 * wraps + indent.length * wraps * (wraps - 1) / 2;
      head = tail + indent.length * wraps;
    }
    const wrapped = nativeText(value, indent);
    const text = finish(
      wrapped.slice(head, wrapped.length - tail),
      out.settings,
    );
    if (this.#takeText === undefined) out.output.putText(text);
    else this.#takeText(text);
  }
}

function suits(
  { quotedNumbers, sortKeys, indent }: WriteSettings,
  depth: number,
): boolean {
  return !quotedNumbers && !sortKeys &&
    (indent === "" ||
      indent.length <= MAX_INDENT && depth <= MAX_INDENTED_DEPTH);
}

/** V8 leaves its fast path when it is given any indent, even an empty one. */
function nativeText(value: unknown, indent: string): string {
  return indent === ""
    ? JSON.stringify(value)
    : JSON.stringify(value, null, indent);
}

/** Applies the settings that `JSON.stringify` lacks. */
function finish(text: string, { newline, escape }: WriteSettings): string {
  return escapeText(
    newline === "\n" ? text : text.replaceAll("\n", newline),
    escape,
  );
}
