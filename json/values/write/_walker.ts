import { tagOf } from "../../../_internal/argument.ts";
import { isBuffer, viewBytes } from "../../../_internal/bytes.ts";
import { toBytes } from "../../_core/input.ts";
import { JsonNumber } from "../../json_number.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { sortByName, sortNames } from "../../writer/_sort.ts";
import {
  JsonEncodedText,
  writeEncodedValue,
} from "../../writer/json_encoded_text.ts";
import { JsonRaw, writeRaw } from "../../writer/json_raw.ts";
import { asElement, writeElement } from "./_elements.ts";
import * as faults from "./_faults.ts";
import { isPlainObject } from "./_plain.ts";
import { emptyShape, MAX_NAMES, type Shape, shapeOf } from "./_shapes.ts";
import { Shortcuts, type TakeText } from "./_shortcuts.ts";
import {
  applyToJson,
  isAsyncSource,
  isDate,
  isIterable,
  isOmitted,
  isThenable,
  nativeRawText,
  unbox,
} from "./_to_json.ts";
import { writeWhole, type Writing } from "./_writing.ts";

/** The walk recurses this many levels, and then starts again from the bottom of the call stack. */
const RECURSION_LEVELS = 128;

type Struct = Record<string, unknown>;

/** Writes any value as `serialize` does. */
export function writeValue(
  to: Writing,
  value: unknown,
  takeText?: TakeText,
): void {
  new Walker(to, takeText).root(value);
}

/** As `writeValue`, for `emitBytes` and `emitText`. */
export function emitValue(out: Emitter, value: unknown): void {
  writeWhole(out, writeValue, value);
}

/** Takes values apart by the rules of `serialize`. Each must start at the same depth. */
export class Walker {
  readonly #to: Writing;
  readonly #out: Emitter;
  /** The open containers by depth, from `#base` on. */
  readonly #ancestors: object[] = [];
  readonly #base: number;
  readonly #shortcuts: Shortcuts;

  constructor(to: Writing, takeText?: TakeText) {
    this.#to = to;
    this.#out = to.out;
    this.#base = to.out.depth;
    this.#shortcuts = new Shortcuts(to.out, takeText);
  }

  /** Writes a value that cannot be left out. */
  root(value: unknown): void {
    if (
      typeof value === "object" && value !== null &&
      this.#shortcuts.tryRoot(value)
    ) return;
    value = applyToJson(value, "");
    if (isOmitted(value)) throw this.#out.errorAtNext(faults.noValue(value));
    this.#value(value, this.#shortcuts.rootPlace);
  }

  /** Writes a run of `items` as whole lines if they are plain, and returns how many. */
  tryLines(items: readonly unknown[], start: number): number {
    return this.#shortcuts.tryLines(items, start);
  }

  /** Writes a value that `toJSON` has been applied to. `place` is a hint for the shortcuts. */
  #value(value: unknown, place: Shape): void {
    const out = this.#out;
    if (typeof value === "string") this.#to.string(value);
    else if (typeof value === "number") out.number(value);
    else if (typeof value === "object" && value !== null) {
      if ((out.depth + 1) % RECURSION_LEVELS === 0) {
        this.#objectLater(value, place);
      } else this.#object(value, place);
    } else if (typeof value === "boolean") out.boolean(value);
    else if (typeof value === "bigint") out.decimal(`${value}`);
    else out.null();
  }

  /** Writes the next value, wherever it stands. */
  #next(value: unknown, place: Shape): void {
    this.#value(applyToJson(value, this.#out.nextKey), place);
  }

  #object(value: object, place: Shape): void {
    if (Array.isArray(value)) {
      this.#enter(value).startArray();
      this.#items(value, 0, value.length, place);
    } else if (!isPlainObject(value)) this.#instance(value, place);
    else if (!this.#shortcuts.tryObject(value, place)) {
      this.#struct(value, place);
    }
  }

  // A closure would move the variables of a hot method to the heap, so each is made apart.
  #objectLater(value: object, place: Shape): void {
    this.#to.later(() => this.#object(value, place));
  }

  /** Notes a container that is about to be opened, and refuses a cycle. */
  #enter(container: object): Emitter {
    const out = this.#out;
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
    const out = this.#out;
    const depths = new Map<object, number>();
    for (let level = 0; level <= last; level++) {
      const depth = this.#base + level;
      const first = depths.get(this.#ancestors[level]!);
      if (first !== undefined) {
        const pointer = level < last ? out.pointerAt(depth) : out.nextPointer();
        throw out.error(faults.cycle(out.pointerAt(first)), pointer);
      }
      depths.set(this.#ancestors[level]!, depth);
    }
  }

  #items(
    array: readonly unknown[],
    index: number,
    length: number,
    place: Shape,
  ): void {
    const to = this.#to;
    while (index < length) {
      if (to.mustPause) return this.#itemsLater(array, index, length, place);
      const run = this.#shortcuts.tryItems(array, index, length, place);
      if (run === 0) this.#value(applyToJson(array[index], index), place);
      index += run || 1;
    }
    to.close();
  }

  #itemsLater(
    array: readonly unknown[],
    index: number,
    length: number,
    place: Shape,
  ): void {
    this.#to.later(() => this.#items(array, index, length, place));
  }

  /** Writes an object as its own enumerable properties. */
  #struct(object: Struct, place: Shape): void {
    const names = this.#shortcuts.namesOf(object);
    this.#enter(object).startObject();
    const ordered = this.#out.settings.sortKeys
      ? shapeOf(names)?.sortedNames ?? sortNames(names)
      : names;
    this.#members(object, ordered, 0, place);
  }

  #members(
    object: Struct,
    names: readonly string[],
    index: number,
    place: Shape,
  ): void {
    const to = this.#to;
    const isDictionary = names.length > MAX_NAMES;
    let shape = index === 0 && !isDictionary ? emptyShape() : undefined;
    while (index < names.length) {
      if (to.mustPause) return this.#membersLater(object, names, index, place);
      const run = isDictionary
        ? this.#shortcuts.tryMembers(object, names, index, place)
        : 0;
      if (run === 0) {
        const name = names[index]!;
        shape = shape?.with(name);
        this.#member(name, object[name], place, shape);
      }
      index += run || 1;
    }
    to.close();
  }

  #membersLater(
    object: Struct,
    names: readonly string[],
    index: number,
    place: Shape,
  ): void {
    this.#to.later(() => this.#members(object, names, index, place));
  }

  /** Writes a member, unless it is to be left out. `shape` ends with its name. */
  #member(name: string, value: unknown, place: Shape, shape?: Shape): void {
    value = applyToJson(value, name);
    if (isOmitted(value)) return;
    if (shape === undefined) this.#out.name(name);
    else shape.writeName(this.#out);
    this.#value(value, shape ?? place);
  }

  /** Writes an object that is neither an array nor plain. */
  #instance(value: object, place: Shape): void {
    const out = this.#out;
    if (isDate(value)) return out.date(value);
    if (value instanceof JsonNumber) return out.decimal(value.text);
    if (value instanceof JsonRaw) return writeRaw(out, value);
    if (value instanceof JsonEncodedText) return writeEncodedValue(out, value);
    const element = asElement(value);
    if (element !== undefined) return writeElement(this.#to, element);
    const tag = tagOf(value);
    if (tag === "Uint8Array" || tag === "DataView" || isBuffer(value)) {
      const bytes = viewBytes("write JSON", "value", value as Uint8Array);
      return this.#to.bytes(bytes);
    }
    if (tag === "Map" || value instanceof Map) {
      return this.#map(value as Map<unknown, unknown>, place);
    }
    if (tag === "Promise") {
      return this.#promise(value as Promise<unknown>, place);
    }
    const primitive = unbox(value);
    if (primitive !== value) return this.#value(primitive, place);
    if (isIterable(value) || isAsyncSource(value)) {
      return this.#iterable(value, place);
    }
    // Outside a stream, a thenable is the object that it is to `JSON.stringify`.
    if (this.#to.streaming !== undefined && isThenable(value)) {
      return this.#promise(value, place);
    }
    const raw = nativeRawText(value);
    if (raw !== undefined) return out.raw(toBytes(raw));
    this.#struct(value as Struct, place);
  }

  #iterable(source: object, place: Shape): void {
    this.#enter(source);
    this.#to.items(source, (_, item) => this.#next(item, place));
  }

  #promise(promise: PromiseLike<unknown>, place: Shape): void {
    const to = this.#to;
    if (to.streaming === undefined) {
      throw this.#out.errorAtNext(faults.needsStream("a promise"));
    }
    to.streaming.promised(to, promise, (_, value) => this.#next(value, place));
  }

  #map(map: Map<unknown, unknown>, place: Shape): void {
    this.#enter(map).startObject();
    const nameOf = ([key]: [unknown, unknown]): string =>
      this.#nameOf(key, map);
    this.#to.each(
      this.#out.settings.sortKeys
        ? sortByName([...map.entries()], nameOf).values()
        : map.entries(),
      (_, entry) => this.#member(nameOf(entry), entry[1], place),
    );
    this.#to.close();
  }

  /** The name for a key of the map that is open. */
  #nameOf(key: unknown, map: Map<unknown, unknown>): string {
    if (typeof key === "string") return key;
    const fault = !/^(?:number|bigint|boolean)$/.test(typeof key)
      ? faults.badMapKey(key)
      : map.has(`${key}`) || typeof key === "bigint" && map.has(Number(key))
      ? faults.mapKeysCollide(`${key}`)
      : undefined;
    if (fault === undefined) return `${key}`;
    throw this.#out.error(fault, this.#out.pointerAt(this.#out.depth - 1));
  }
}
