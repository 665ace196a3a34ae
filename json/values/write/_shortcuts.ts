// The walker follows every rule, and knows the pointer of every value. Plain data
// needs neither, so it is offered to one of two shortcuts, a run at a time:
// `JSON.stringify`, which is faster on strings, or `putPlain`, which is faster on
// names. A survey of the start of the run chooses between them.
//
// A `place` is the shape that ends with the name that a value stands under. It
// is only a hint, by which the value's own shape is guessed.

import type { Emitter } from "../../writer/_emitter.ts";
import { joinedText, JOINT, nativeText, suitsNative } from "./_native.ts";
import { isPlainArray } from "./_plain.ts";
import { putPlain } from "./_put_plain.ts";
import { emptyShape, MAX_NAMES, type Shape, shapeOf } from "./_shapes.ts";
import { Survey } from "./_survey.ts";

/** Below this size, calling the runtime costs more than it saves. */
const MIN_SIZE = 96;
/** This much of a run is surveyed to choose its shortcut. */
const SAMPLE_SIZE = 1024;
/** A run ends here. One wide character slows the encoding of a whole run, so they are short. */
const RUN_SIZE = 16_384;
/** A larger value is taken apart, so that a stream can stop inside it. */
const MAX_SIZE = 32_768;
/** From this size up, a call for each line costs less than searching a run for its joints. */
const LONG_LINE = 1024;
/** No shortcut recurses further than this. */
const MAX_LEVELS = 32;
/** A top-level value is tried with `putPlain` up to this size, which for so little is faster than a survey. */
const SMALL_BYTES = 320;
const SMALL_LENGTH = 8;
/**
 * A survey runs getters, and so does writing. So that those of a small value run
 * once, it gets no survey if one is among its first members, nor its parts for a while.
 */
const EXAMINED_MEMBERS = 4;
const START_BYTES = 128;
const MAX_SKIPS = 31;

/** Takes finished text that is next in the output, to save encoding it. */
export type TakeText = (text: string) => void;

/**
 * The shortcuts of one walk. Each method writes what it can, perhaps nothing.
 * While they find nothing plain, they look more and more seldom.
 */
export class Shortcuts {
  readonly #out: Emitter;
  readonly #takeText: TakeText | undefined;
  readonly #survey = new Survey();
  /** The length of output from which to try. */
  #start: number;
  /** How many chances are to be let pass, now and after the next failure. */
  #skips = 0;
  #penalty = 1;
  /** How many more bytes are to go through `putPlain` before the next survey. */
  #putBytes = 0;
  #rootPlace = emptyShape();

  constructor(out: Emitter, takeText?: TakeText) {
    this.#out = out;
    this.#takeText = takeText;
    this.#start = out.output.at + START_BYTES;
  }

  /** The keys of an object that is about to be written. */
  namesOf(object: object): string[] {
    return this.#survey.takeNames(object);
  }

  /** Writes the whole of a top-level array or object, or nothing. */
  tryRoot(value: object): boolean {
    const out = this.#out;
    if (this.#put(value, this.#rootPlace)) return true;
    if ((value as { toJSON?: unknown }).toJSON !== undefined) return false;
    const first = Array.isArray(value) ? value[0] : value;
    const names = first?.constructor === Object
      ? this.#survey.namesOf(first)
      : [];
    const place = this.#rootPlace = (shapeOf(names) ?? emptyShape()).topLevel;
    if (out.output.at >= this.#start) return this.tryObject(value, place);
    if (
      startsWithGetter(first, names) || !suitsNative(out.settings, out.depth)
    ) return false;
    const mayBeSmall = out.isCompact && names.length <= MAX_NAMES &&
      !(Array.isArray(value) && value.length > SMALL_LENGTH);
    return mayBeSmall &&
        out.tryCompact(putPlain, value, MAX_LEVELS, SMALL_BYTES, place) ||
      this.#tryWhole(value, place, 0);
  }

  /** The `place` of the last top-level value. */
  get rootPlace(): Shape {
    return this.#rootPlace;
  }

  /** Writes the whole of `object`, or nothing. */
  tryObject(object: object, place: Shape): boolean {
    return this.#isDue() && this.#tryWhole(object, place, MIN_SIZE);
  }

  #tryWhole(value: object, place: Shape, least: number): boolean {
    if (this.#put(value, place)) return true;
    const survey = this.#survey.start();
    const levels = this.#levels;
    let whole = survey.add(value, levels, SAMPLE_SIZE, place);
    if (this.#choosesPut() && this.#put(value, place)) return true;
    whole ||= !survey.isRefused &&
      survey.start().add(value, levels, MAX_SIZE, place);
    if (!this.#paid(whole && !survey.hasInstances && survey.size >= least)) {
      return false;
    }
    const out = this.#out;
    out.beginValue();
    this.#putText(nativeText(value, out.settings, out.depth, 0));
    return true;
  }

  /** Writes a run of the open array's items from `start` on, and returns how many. */
  tryItems(
    array: readonly unknown[],
    start: number,
    length: number,
    place: Shape,
  ): number {
    if (!this.#isDue() || !isPlainArray(array)) return 0;
    let end = start;
    if (this.#startsPut(array[start], place)) {
      while (end < length && this.#put(array[end], place)) end++;
      if (end > start) return end - start;
    }
    end = this.#surveyRun(array, start, length, place);
    if (end === start) return 0;
    const out = this.#out;
    out.beginEntries(end - start);
    this.#putText(
      nativeText(array.slice(start, end), out.settings, out.depth, 1),
    );
    return end - start;
  }

  /** As `tryItems`, for whole lines of JSON Lines. */
  tryLines(array: readonly unknown[], start: number): number {
    if (!this.#isDue()) return 0;
    const place = this.#rootPlace;
    const out = this.#out;
    let end = start;
    if (this.#startsPut(array[start], place)) {
      for (; array[end] !== undefined && this.#put(array[end], place); end++) {
        out.nextLine();
      }
      if (end > start) return end - start;
    }
    const plain = this.#surveyRun(array, start, array.length, place);
    while (end < plain && array[end] !== undefined) end++;
    const count = end - start;
    if (count === 0) return 0;
    if (this.#survey.size >= count * LONG_LINE) {
      for (let i = start; i < end; i++) {
        this.#putText(nativeText(array[i], out.settings, 0, 0));
        out.nextLine();
      }
      return count;
    }
    const items = [array[start]];
    for (let i = start + 1; i < end; i++) items.push(JOINT, array[i]);
    const text = this.#joined(items, count - 1, out.settings.newline);
    if (text === undefined) return 0;
    this.#putText(text);
    out.nextLine(count);
    return count;
  }

  /** As `tryItems`, for the members of the open object. */
  tryMembers(
    object: Record<string, unknown>,
    names: readonly string[],
    start: number,
    place: Shape,
  ): number {
    const out = this.#out;
    if (out.settings.indent !== "" || !this.#isDue()) return 0;
    // The walker writes the name, and then offers the value.
    if (this.#startsPut(object[names[start]!], place)) return 0;
    const survey = this.#survey.start();
    const levels = this.#levels;
    const items: unknown[] = [];
    let count = 0;
    let size = 0;
    for (; start + count < names.length && size < RUN_SIZE; count++) {
      const name = names[start + count]!;
      const value = object[name];
      if (
        value === undefined || name === JOINT ||
        !survey.add(name, 0, MAX_SIZE, place) ||
        !survey.add(value, levels, MAX_SIZE, place) || survey.hasInstances
      ) break;
      items.push(name, JOINT, value);
      size = survey.size;
    }
    const text = this.#paid(size >= MIN_SIZE) &&
      this.#joined(items, count, ":");
    if (!text) return 0;
    out.beginEntries(count);
    this.#putText(text);
    return count;
  }

  get #levels(): number {
    return Math.min(this.#out.settings.maxDepth - this.#out.depth, MAX_LEVELS);
  }

  #isDue(): boolean {
    const out = this.#out;
    if (out.output.at < this.#start) return false;
    this.#start = 0;
    if (this.#skips === 0) return suitsNative(out.settings, out.depth);
    this.#skips--;
    return false;
  }

  /** Passes on whether an attempt paid, and if not, lets more chances pass than last time. */
  #paid(paid: boolean): boolean {
    if (!paid) this.#skips = this.#penalty;
    this.#penalty = paid ? 1 : Math.min(2 * this.#penalty, MAX_SKIPS);
    return paid;
  }

  /** The end of a run of items that is worth giving to `JSON.stringify`, or `start`. */
  #surveyRun(
    array: readonly unknown[],
    start: number,
    length: number,
    place: Shape,
  ): number {
    const survey = this.#survey.start();
    const end = survey.addRun(
      array,
      start,
      length,
      this.#levels,
      RUN_SIZE,
      place,
    );
    return this.#paid(survey.size >= MIN_SIZE) ? end : start;
  }

  #joined(
    items: unknown[],
    joints: number,
    separator: string,
  ): string | undefined {
    const text = joinedText(items, joints, separator, this.#out.settings);
    // The same data would spoil the next run too.
    if (text === undefined) this.#skips = joints;
    return text;
  }

  /** Whether the run that starts with `first` is for `putPlain`. */
  #startsPut(first: unknown, place: Shape): boolean {
    if (this.#putBytes > 0) return true;
    this.#survey.start().add(first, this.#levels, SAMPLE_SIZE, place);
    return this.#choosesPut();
  }

  /** Begins a run for `putPlain`, if the survey speaks for that. */
  #choosesPut(): boolean {
    const chosen = this.#survey.gain > 0 && this.#out.isCompact;
    if (chosen) this.#putBytes = RUN_SIZE;
    return chosen;
  }

  /** Writes the next value with `putPlain`, unless that declines it or the run is over. */
  #put(value: unknown, place: Shape): boolean {
    if (this.#putBytes <= 0) return false;
    const out = this.#out;
    const { at } = out.output;
    const done = out.tryCompact(putPlain, value, MAX_LEVELS, MAX_SIZE, place);
    this.#putBytes = done ? this.#putBytes - (out.output.at - at) : 0;
    if (done) {
      this.#penalty = 1;
      this.#survey.forgetNames();
    }
    return done;
  }

  #putText(text: string): void {
    this.#survey.forgetNames();
    if (this.#takeText === undefined) this.#out.output.putText(text);
    else this.#takeText(text);
  }
}

function startsWithGetter(object: object, names: readonly string[]): boolean {
  for (let i = 0; i < names.length && i < EXAMINED_MEMBERS; i++) {
    // This is several times as fast as asking for the descriptor.
    if (
      (Object.prototype as LooksUpGetters).__lookupGetter__.call(
        object,
        names[i]!,
      )
    ) return true;
  }
  return false;
}

interface LooksUpGetters {
  __lookupGetter__(name: string): unknown;
}
