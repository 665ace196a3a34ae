import { isBuffer, tagOf, viewBytes } from "../../../_internal/bytes.ts";
import { toBytes } from "../../_core/input.ts";
import { JsonNumber } from "../../json_number.ts";
import {
  type Emitter,
  JsonEncodedText,
  JsonRaw,
  sortByName,
  sortNames,
  writeEncodedValue,
  writeRaw,
} from "../../writer/_door.ts";
import { asElement, writeElement } from "./_elements.ts";
import * as faults from "./_faults.ts";
import { writeKey } from "./_name_cache.ts";
import { PlainData, type TakeText } from "./_plain_data.ts";
import { isPlainObject } from "./_plain_size.ts";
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

/** Writes any value as `serialize` does. */
export function writeValue(
  to: Writing,
  value: unknown,
  takeText?: TakeText,
): void {
  value = applyToJson(value, "");
  if (isOmitted(value)) throw to.out.errorAtNext(faults.noValue(value));
  new Walker(to, takeText).value(value);
}

/** As `writeValue`, for `emitBytes` and `emitText`. */
export function emitValue(out: Emitter, value: unknown): void {
  writeWhole(out, writeValue, value);
}

/** Takes one value apart by the rules of `serialize`. */
class Walker {
  readonly #to: Writing;
  readonly #out: Emitter;
  /** The open containers by depth, from `#base` on. */
  readonly #ancestors: object[] = [];
  readonly #base: number;
  readonly #plain: PlainData;

  constructor(to: Writing, takeText: TakeText | undefined) {
    this.#to = to;
    this.#out = to.out;
    this.#base = to.out.depth;
    this.#plain = new PlainData(to.out, takeText);
  }

  /** Writes a value that `toJSON` has been applied to. */
  value(value: unknown): void {
    const out = this.#out;
    if (typeof value === "string") this.#to.string(value);
    else if (typeof value === "number") out.number(value);
    else if (typeof value === "object" && value !== null) {
      if ((out.depth + 1) % RECURSION_LEVELS === 0) this.#objectLater(value);
      else this.#object(value);
    } else if (typeof value === "boolean") out.boolean(value);
    else if (typeof value === "bigint") out.decimal(`${value}`);
    else out.null();
  }

  /** Writes the next value, wherever it stands. */
  #next(value: unknown): void {
    this.value(applyToJson(value, this.#out.nextKey));
  }

  #object(value: object): void {
    if (Array.isArray(value)) {
      this.#enter(value).startArray();
      this.#items(value, 0, value.length);
    } else if (!isPlainObject(value)) this.#instance(value);
    else if (!this.#plain.tryObject(value)) this.#members(value);
  }

  // A closure would move the variables of a hot method to the heap, so each is made apart.
  #objectLater(value: object): void {
    this.#to.later(() => this.#object(value));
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

  #items(array: readonly unknown[], index: number, length: number): void {
    const to = this.#to;
    while (index < length) {
      if (to.mustPause) return this.#itemsLater(array, index, length);
      const run = this.#plain.tryItems(array, index, length);
      if (run === 0) this.value(applyToJson(array[index], index));
      index += run || 1;
    }
    to.close();
  }

  #itemsLater(array: readonly unknown[], index: number, length: number): void {
    this.#to.later(() => this.#items(array, index, length));
  }

  #members(object: Record<string, unknown>): void {
    const to = this.#to;
    this.#enter(object).startObject();
    if (this.#out.settings.sortKeys) {
      return this.#namedMembers(object, sortNames(Object.keys(object)));
    }
    let rest: string[] | undefined;
    // Engines load a property fastest inside `for…in`, and drop this exact test there.
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      if (to.mustPause) (rest ??= []).push(name);
      else this.#member(name, object[name], true);
    }
    if (rest !== undefined) this.#namedMembers(object, rest);
    else to.close();
  }

  #namedMembers(object: Record<string, unknown>, names: string[]): void {
    this.#to.entries(
      names,
      (_, name) => this.#member(name, object[name], true),
    );
    this.#to.close();
  }

  #member(name: string, value: unknown, isKey: boolean): void {
    value = applyToJson(value, name);
    if (isOmitted(value)) return;
    if (isKey) writeKey(this.#out, name);
    else this.#out.name(name);
    this.value(value);
  }

  /** Writes an object that is neither an array nor plain. */
  #instance(value: object): void {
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
      return this.#map(value as Map<unknown, unknown>);
    }
    if (tag === "Promise") return this.#promise(value as Promise<unknown>);
    const primitive = unbox(value);
    if (primitive !== value) return this.value(primitive);
    if (isIterable(value) || isAsyncSource(value)) return this.#iterable(value);
    // Outside a stream, a thenable is the object that it is to `JSON.stringify`.
    if (this.#to.streaming !== undefined && isThenable(value)) {
      return this.#promise(value);
    }
    const raw = nativeRawText(value);
    if (raw !== undefined) return out.raw(toBytes(raw));
    this.#members(value as Record<string, unknown>);
  }

  #iterable(source: object): void {
    this.#enter(source);
    this.#to.items(source, (_, item) => this.#next(item));
  }

  #promise(promise: PromiseLike<unknown>): void {
    const to = this.#to;
    if (to.streaming === undefined) {
      throw this.#out.errorAtNext(faults.needsStream("a promise"));
    }
    to.streaming.promised(to, promise, (_, value) => this.#next(value));
  }

  #map(map: Map<unknown, unknown>): void {
    this.#enter(map).startObject();
    const nameOf = ([key]: [unknown, unknown]): string =>
      this.#nameOf(key, map);
    this.#to.each(
      this.#out.settings.sortKeys
        ? sortByName([...map.entries()], nameOf).values()
        : map.entries(),
      (_, entry) => this.#member(nameOf(entry), entry[1], false),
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
