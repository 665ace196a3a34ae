import { isBuffer, tagOf, viewBytes } from "../../../_internal/bytes.ts";
import { toBytes } from "../../_core/input.ts";
import { JsonDocument } from "../../document/json_document.ts";
import { JsonElement, tapeOf, tokenOf } from "../../document/json_element.ts";
import { JsonNumber } from "../../json_number.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import * as faults from "../../writer/_faults.ts";
import { writeKey } from "./_name_cache.ts";
import { type Divert, PlainData } from "./_plain_data.ts";
import { isPlainObject } from "./_plain_size.ts";
import { writeTape } from "../../writer/_copy_tokens.ts";
import {
  applyToJson,
  isDate,
  isOmitted,
  nativeRawText,
  unbox,
} from "./_to_json.ts";
import { type Writable, WRITE } from "../../writer/_writable.ts";

/** The rest of a job that was suspended. Like every step, it returns false if it is suspended again. */
export type Step = () => boolean;

/** The walk recurses this many levels, and then starts again from the bottom of the call stack. */
const RECURSION_LEVELS = 100;
/** A string of this length or more may be written in pieces. */
const LONG_STRING = 16_384;

/** Writes any value as `serialize` does. If it throws, part of the value may have been written. */
export function writeValue(
  out: Emitter,
  value: unknown,
  divert?: Divert,
): void {
  const walker = new Walker(out, divert);
  try {
    if (!walker.root(value)) walker.resume();
  } catch (error) {
    walker.closeIterators(error);
    throw error;
  }
}

/**
 * Takes values apart for an emitter.
 *
 * It recurses, which is fastest, but any step can suspend the walk by returning
 * false. Each caller then notes what it has left to do and returns false too,
 * and `resume` takes those notes up. That bounds the call stack, and lets a
 * stream stop for its sink or its source.
 */
export class Walker {
  readonly out: Emitter;
  /** The walk is suspended once the output is this long. */
  protected limit = 0x7fffffff;
  /** The iterators in use, outermost first. */
  protected readonly iterators: { return?(reason?: unknown): unknown }[] = [];
  /** The open containers by depth, from `#base` on. */
  readonly #ancestors: object[] = [];
  readonly #base: number;
  readonly #plain: PlainData;
  #ceiling: number;
  /** What is left to do, the next step last. */
  readonly #steps: Step[] = [];
  /** How many of the steps were there before the current one began. */
  #olderSteps = 0;

  constructor(out: Emitter, divert?: Divert) {
    this.out = out;
    this.#base = out.depth;
    this.#plain = new PlainData(out, divert);
    this.#ceiling = out.depth + RECURSION_LEVELS;
  }

  /** Writes a value that cannot be left out. */
  root(value: unknown): boolean {
    value = applyToJson(value, "");
    if (isOmitted(value)) throw this.out.errorAtNext(faults.noValue(value));
    return this.value(value);
  }

  /** Goes on with the walk. False means that it must wait, for room or for a source. */
  resume(): boolean {
    const steps = this.#steps;
    for (;;) {
      // Callers note their steps innermost first, which is the order to take them in.
      for (let i = this.#olderSteps, j = steps.length - 1; i < j; i++, j--) {
        [steps[i], steps[j]] = [steps[j]!, steps[i]!];
      }
      this.#olderSteps = steps.length;
      if (steps.length === 0) return true;
      if (this.mustWait()) return false;
      this.#ceiling = this.out.depth + RECURSION_LEVELS;
      this.#olderSteps--;
      steps.pop()!();
    }
  }

  protected mustWait(): boolean {
    return false;
  }

  /** Suspends the walk, and leaves `step` to be taken once all that was noted before it is done. */
  later(step: Step): false {
    this.#steps.push(step);
    return false;
  }

  /** Closes the iterators in use, as leaving a loop does, and returns what they answer. */
  closeIterators(reason: unknown): unknown[] {
    return this.iterators.splice(0).reverse().map((iterator) => {
      try {
        return iterator.return?.(reason);
      } catch {
        // As in a loop, the first error is the one to report.
        return undefined;
      }
    });
  }

  /** Writes a value that `toJSON` has been applied to. */
  protected value(value: unknown): boolean {
    const { out } = this;
    if (typeof value === "string") {
      if (value.length >= LONG_STRING) return this.longString(value);
      out.string(value);
    } else if (typeof value === "number") out.number(value);
    else if (typeof value === "object") {
      if (value !== null) return this.#object(value);
      out.null();
    } else if (typeof value === "boolean") out.boolean(value);
    else if (typeof value === "bigint") out.decimal(`${value}`);
    else out.null();
    return true;
  }

  #object(value: object): boolean {
    if (this.out.depth >= this.#ceiling) return this.#objectLater(value);
    if (Array.isArray(value)) {
      this.enter(value).startArray();
      return this.#items(value, 0, value.length);
    }
    return isPlainObject(value)
      ? this.#plain.tryObject(value) || this.#members(value)
      : this.instance(value);
  }

  // A closure in a hot method would put its variables on the heap, so each is made apart.
  #objectLater(value: object): false {
    return this.later(() => this.#object(value));
  }

  /** Notes a container that is about to be opened, and refuses a cycle. */
  enter(container: object): Emitter {
    const { out } = this;
    const level = out.depth - this.#base;
    this.#ancestors[level] = container;
    // A walk round a cycle meets the value from half its depth sooner or later, so one test will do.
    if (
      level > 0 && this.#ancestors[level >> 1] === container ||
      out.depth >= out.settings.maxDepth
    ) this.#refuseCycle(level);
    return out;
  }

  #refuseCycle(last: number): void {
    const { out } = this;
    const depths = new Map<object, number>();
    for (let level = 0; level <= last; level++) {
      const depth = this.#base + level;
      const first = depths.get(this.#ancestors[level]!);
      if (first !== undefined) {
        const pointer = level < last ? out.pointerAt(depth) : out.nextPointer;
        const fault = faults.cycle(out.pointerAt(first));
        throw out.error(fault, pointer);
      }
      depths.set(this.#ancestors[level]!, depth);
    }
  }

  #items(array: readonly unknown[], index: number, length: number): boolean {
    const { out } = this;
    while (index < length) {
      const run = this.#plain.tryItems(array, index, length);
      const done = run > 0 || this.value(applyToJson(array[index], index));
      index += run || 1;
      if (!done || out.at >= this.limit) {
        return this.#itemsLater(array, index, length);
      }
    }
    out.endArray();
    return true;
  }

  #itemsLater(array: readonly unknown[], index: number, length: number): false {
    return this.later(() => this.#items(array, index, length));
  }

  #members(object: Record<string, unknown>): boolean {
    const out = this.enter(object);
    out.startObject();
    let rest: string[] | undefined;
    // Engines load a property fastest inside `for…in`, and drop this exact test there.
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      if (rest !== undefined) rest.push(name);
      else if (!this.#member(name, object[name], true)) rest = [];
    }
    if (rest !== undefined) return this.#membersLater(object, rest.values());
    out.endObject();
    return true;
  }

  #membersLater(
    object: Record<string, unknown>,
    names: Iterator<string>,
  ): false {
    return this.later(() =>
      this.iterate(names, (name) => this.#member(name, object[name], true))
    );
  }

  #member(name: string, value: unknown, isKey: boolean): boolean {
    value = applyToJson(value, name);
    if (isOmitted(value)) return true;
    if (isKey) writeKey(this.out, name);
    else this.out.name(name);
    return this.value(value) && this.out.at < this.limit;
  }

  /** Writes the next item of an array. */
  protected item(value: unknown): boolean {
    return this.value(applyToJson(value, this.out.count));
  }

  /** Writes each of `entries`, and then closes the container that they are in, if there is one. */
  protected iterate<T>(
    entries: Iterator<T>,
    write: (entry: T) => boolean,
  ): boolean {
    const step = (): boolean => {
      for (;;) {
        // An iterator that throws or ends is not to be closed.
        this.iterators.pop();
        const { done, value } = entries.next();
        if (done) return this.finish();
        this.iterators.push(entries);
        if (!write(value) || this.out.at >= this.limit) return this.later(step);
      }
    };
    this.iterators.push(entries);
    return step();
  }

  protected finish(): true {
    if (this.out.depth > 0) this.out.close(this.out.closer);
    return true;
  }

  /** Writes an object that is neither an array nor plain. */
  protected instance(value: object): boolean {
    const { out } = this;
    if (WRITE in value) (value as Writable)[WRITE](out);
    else if (value instanceof JsonNumber) out.decimal(value.text);
    else if (value instanceof JsonElement) return this.element(value);
    else if (value instanceof JsonDocument) return this.element(value.root);
    else if (isDate(value)) out.date(value);
    else return this.#otherInstance(value);
    return true;
  }

  #otherInstance(value: object): boolean {
    const tag = tagOf(value);
    if (tag === "Uint8Array" || tag === "DataView" || isBuffer(value)) {
      return this.bytes(viewBytes("write JSON", "value", value as Uint8Array));
    }
    if (tag === "Map" || value instanceof Map) {
      return this.#map(value as Map<unknown, unknown>);
    }
    if (tag === "Promise") return this.promise(value as Promise<unknown>);
    const primitive = unbox(value);
    if (primitive !== value) return this.value(primitive);
    if (isIterable(value)) {
      this.enter(value).startArray();
      return this.iterate(value[Symbol.iterator](), (item) => this.item(item));
    }
    if (isAsyncSource(value)) return this.asyncItems(value);
    const raw = nativeRawText(value);
    if (raw === undefined) {
      return this.#members(value as Record<string, unknown>);
    }
    this.out.raw(toBytes(raw));
    return true;
  }

  #map(map: Map<unknown, unknown>): boolean {
    const out = this.enter(map);
    out.startObject();
    return this.iterate(map.entries(), ([key, value]) => {
      if (typeof key === "string") return this.#member(key, value, false);
      const fault = !/^(?:number|bigint|boolean)$/.test(typeof key)
        ? faults.badMapKey(key)
        : map.has(`${key}`) || typeof key === "bigint" && map.has(Number(key))
        ? faults.mapKeysCollide(`${key}`)
        : undefined;
      if (fault === undefined) return this.#member(`${key}`, value, false);
      const pointer = out.pointerAt(out.depth - 1);
      throw out.error(fault, pointer);
    });
  }

  // A stream has other ways with what follows.

  protected longString(text: string): boolean {
    this.out.string(text);
    return true;
  }

  protected bytes(source: Uint8Array): boolean {
    this.out.base64(source);
    return true;
  }

  protected element(element: JsonElement): boolean {
    writeTape(this.out, tapeOf(element), tokenOf(element));
    return true;
  }

  protected promise(_value: Promise<unknown>): boolean {
    throw this.out.errorAtNext(faults.needsStream("a promise"));
  }

  protected asyncItems(source: AsyncSource): boolean {
    const { out } = this;
    if (!out.streaming) {
      throw out.errorAtNext(faults.needsStream("an async iterable"));
    }
    out.defer(source, (out, item) => writeValue(out, item ?? null));
    return true;
  }
}

/** Not every browser's streams are async iterables. */
export type AsyncSource<T = unknown> = AsyncIterable<T> | ReadableStream<T>;

export function isIterable(value: object): value is Iterable<unknown> {
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === "function";
}

export function isAsyncSource(value: object): value is AsyncSource {
  return value instanceof ReadableStream ||
    typeof (value as AsyncIterable<unknown>)[Symbol.asyncIterator] ===
      "function";
}
