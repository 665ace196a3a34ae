import {
  checkIndex,
  checkInteger,
  checkWindow,
  constructorError,
  typeError,
} from "../_internal/argument.ts";
import {
  type InspectArguments,
  IterableBase,
  show,
} from "../_internal/base_classes.ts";
import {
  type ByteContainer,
  isBytes,
  isContainer,
  iterableOf,
  lostMemoryError,
} from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { findByte, Finder } from "./_finder.ts";
import {
  ascending,
  bisect,
  checkStore,
  isTypedArray,
  sameItem,
  type Store,
  type TypedArray,
} from "./store.ts";

/** Below this many items, a loop finds a value before a subarray is even made. */
const NATIVE_SEARCH_MIN_LENGTH = 64;

/**
 * A window on an array or typed array that reads it in place, with no copy.
 *
 * It sees later changes to the store, and throws a `TypeError` once the store
 * no longer covers it. Items compare as in `Array.prototype.includes`, and a
 * search that finds nothing gives -1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadonlySpan } from "@ferrule/core/memory";
 *
 * const span = ReadonlySpan.of([9, 1, 2, 0, 3], 1);
 * assert.ok(span.startsWith([1, 2]));
 * assert.deepEqual([...span.split(0)].map((part) => [...part]), [[1, 2], [3]]);
 * ```
 */
export class ReadonlySpan<T, S extends Store<T> = Store<T>>
  extends IterableBase<IterableIterator<T>> {
  readonly #store: S;
  readonly #start: number;
  readonly #length: number;

  /** @ignore Checks nothing. Use `of`, or `unchecked`. */
  protected constructor(store: S, start: number, length: number) {
    super();
    if (length === undefined) {
      throw constructorError(
        "Span",
        "Span.of(items) or ReadonlySpan.of(items)",
      );
    }
    this.#store = store;
    this.#start = start;
    this.#length = length;
  }

  /** The `length` items of `store` from `start`; by default, all of them. */
  static of<T, S extends Store<T> = Store<T>>(
    store: S & Store<T>,
    start: number = 0,
    length?: number,
  ): ReadonlySpan<T, S> {
    checkStore("create span", "store", store);
    length = checkWindow("create span", start, length, store.length);
    return new ReadonlySpan<T, S>(store, start, length);
  }

  /** Like `of`, for a caller that has already checked the range. */
  static unchecked<T, S extends Store<T> = Store<T>>(
    store: S & Store<T>,
    start: number = 0,
    length: number = store.length - start,
  ): ReadonlySpan<T, S> {
    return new ReadonlySpan<T, S>(store, start, length);
  }

  /** How many items the window holds. */
  get length(): number {
    return this.#length;
  }

  /** @ignore Where the window starts in its store. This and `store` are not getters, which `@std/assert` would compare. */
  protected start(): number {
    return this.#start;
  }

  /** @ignore The store, once it is seen to still cover the window. */
  protected store(): S {
    if (this.#store.length < this.#start + this.#length) {
      throw lostMemoryError("span");
    }
    return this.#store;
  }

  /** The item at `index`. */
  get(index: number): T {
    checkIndex("get item", index, this.#length);
    return this.store()[this.#start + index];
  }

  /** A window on `length` items from `start`; by default, on the rest. */
  slice(start: number = 0, length?: number): this {
    length = checkWindow("slice span", start, length, this.#length);
    return this.#window(start, length);
  }

  /**
   * The window as a typed array of the store's own kind, with no copy. Throws a
   * `TypeError` for a span over a plain array.
   */
  subarray(): Exclude<S, readonly unknown[]> {
    const store = this.store();
    if (!isTypedArray(store)) {
      throw typeError("take subarray", "store", store, "a typed array");
    }
    const view = store.subarray(this.#start, this.#start + this.#length);
    return view as Exclude<S, readonly unknown[]>;
  }

  /** A copy of the items. */
  toArray(): T[] {
    const store = this.store();
    const items = new Array<T>(this.#length);
    for (let i = 0; i < items.length; i++) items[i] = store[this.#start + i];
    return items;
  }

  /** A copy of the items, for `JSON.stringify`. */
  toJSON(): T[] {
    return this.toArray();
  }

  /**
   * Copies the items to the start of a `Span`, array or typed array that is at
   * least as long. The two may overlap.
   */
  copyTo(
    target:
      | T[]
      | TypedArray<T>
      | ReadonlySpan<T> & { set(index: number, value: T): void },
  ): void {
    if (
      isContainer(target) ||
      (target instanceof ReadonlySpan && !("set" in target))
    ) {
      throw typeError("copy span", "target", target, "writable");
    }
    const span = ReadonlySpan.#from<T>("copy span", "target", target);
    const count = this.#length;
    checkInteger("copy span", "target.length", span.#length, count, Infinity);
    const from = this.store();
    const to = span.store() as T[] | TypedArray<T>;
    if (isTypedArray<T>(from) && isTypedArray<T>(to)) {
      to.set(this.subarray(), span.#start);
    } else if (Array.isArray(to) && (from as Store<T>) === to) {
      to.copyWithin(span.#start, this.#start, this.#start + count);
    } else {
      for (let i = 0; i < count; i++) {
        to[span.#start + i] = from[this.#start + i];
      }
    }
  }

  /** Whether `other` holds equal items in the same order, wherever it is kept. */
  equals(other: ReadonlySpan<T> | Store<T> | ByteContainer): boolean {
    const span = ReadonlySpan.#from<T>("compare spans", "other", other);
    return span.#length === this.#length && this.#matchesAt(0, span);
  }

  /** Whether `other` is a window on exactly the same memory. */
  sameMemory(other: ReadonlySpan<unknown> | Store<unknown>): boolean {
    const span = ReadonlySpan.#from("compare spans", "other", other);
    if (!isTypedArray(this.#store) || !isTypedArray(span.#store)) {
      return this.#store === span.#store && this.#start === span.#start &&
        this.#length === span.#length;
    }
    const a: ArrayBufferView = this.subarray();
    const b: ArrayBufferView = span.subarray();
    return a.buffer === b.buffer && a.byteOffset === b.byteOffset &&
      a.byteLength === b.byteLength;
  }

  /** Whether the window begins with `items`. */
  startsWith(items: ReadonlySpan<T> | Store<T> | ByteContainer): boolean {
    const span = ReadonlySpan.#from<T>("search span", "items", items);
    return span.#length <= this.#length && this.#matchesAt(0, span);
  }

  /** Whether the window finishes with `items`. */
  endsWith(items: ReadonlySpan<T> | Store<T> | ByteContainer): boolean {
    const span = ReadonlySpan.#from<T>("search span", "items", items);
    const index = this.#length - span.#length;
    return index >= 0 && this.#matchesAt(index, span);
  }

  /** Whether any item equals `value`. */
  includes(value: T): boolean {
    return this.indexOf(value) >= 0;
  }

  /** The first index of `value`, at or after `start`. */
  indexOf(value: T, start: number = 0): number {
    checkInteger("search span", "start", start, 0, this.#length);
    const store = this.store();
    const end = this.#start + this.#length;
    // A fast path leaves all but the start of a typed array to a built-in search,
    // unless `value` is NaN, which that would not find.
    const loopEnd = fastPaths && isTypedArray(store) && value === value
      ? Math.min(end, this.#start + start + NATIVE_SEARCH_MIN_LENGTH)
      : end;
    for (let i = this.#start + start; i < loopEnd; i++) {
      if (sameItem(store[i], value)) return i - this.#start;
    }
    if (loopEnd === end) return -1;
    if (isBytes(store) && isByte(value)) {
      return this.#indexAt(findByte(store, value, loopEnd, end));
    }
    // Not the store's own method: that of a Node Buffer coerces `value`.
    return Uint8Array.prototype.indexOf.call(
      this.subarray(),
      value as number,
      loopEnd - this.#start,
    );
  }

  /** The last index of `value`. */
  lastIndexOf(value: T): number {
    const store = this.store();
    let index = this.#length - 1;
    while (index >= 0 && !sameItem(store[this.#start + index], value)) index--;
    return index;
  }

  /** The first index, at or after `start`, of an item that is one of `values`. */
  indexOfAny(values: Iterable<T> | ByteContainer, start: number = 0): number {
    checkInteger("search span", "start", start, 0, this.#length);
    values = iterableOf(values);
    if (typeof values?.[Symbol.iterator] !== "function") {
      throw typeError("search span", "values", values, "iterable");
    }
    const wanted = values instanceof Set ? values : new Set(values);
    const store = this.store();
    for (let i = start; i < this.#length; i++) {
      if (wanted.has(store[this.#start + i])) return i;
    }
    return -1;
  }

  /** The first index, at or after `start`, where all of `items` occur in a row. */
  indexOfSequence(
    items: ReadonlySpan<T> | Store<T> | ByteContainer,
    start: number = 0,
  ): number {
    checkInteger("search span", "start", start, 0, this.#length);
    const span = ReadonlySpan.#from<T>("search span", "items", items);
    if (span.#length === 0) return start;
    const first = span.get(0);
    const last = this.#length - span.#length;
    const store = this.store();
    if (fastPaths && isBytes(store) && isBytes(span.store())) {
      // A fast path: bytes have a search that can skip ahead.
      const finder = new Finder(span.subarray() as unknown as Uint8Array);
      return this.#indexAt(
        finder.find(store, this.#start + start, this.#start + last + 1),
      );
    }
    let index = this.indexOf(first, start);
    while (index >= 0 && index <= last) {
      if (this.#matchesAt(index, span)) return index;
      index = this.indexOf(first, index + 1);
    }
    return -1;
  }

  /**
   * The first index of `value` in a sorted span. When it is absent, the result
   * is negative, and `~result` is where it would go. The default order is
   * ascending by `<`.
   */
  binarySearch(value: T, compare: (a: T, b: T) => number = ascending): number {
    return bisect(
      this.#length,
      (i) => compare(this.store()[this.#start + i], value),
    );
  }

  /** Windows on the parts between each `separator`, empty ones included. */
  *split(separator: T): IterableIterator<this> {
    let start = 0;
    for (let end; (end = this.indexOf(separator, start)) >= 0;) {
      yield this.#window(start, end - start);
      start = end + 1;
    }
    yield this.#window(start, this.#length - start);
  }

  /** @ignore The items, in order. */
  protected *createIterator(): IterableIterator<T> {
    for (let i = 0; i < this.#length; i++) yield this.store()[this.#start + i];
  }

  /** @ignore The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    const name = "set" in this ? "Span" : "ReadonlySpan";
    return show(this, name, () => this.toArray(), host);
  }

  static #from<T>(
    action: string,
    name: string,
    items: ReadonlySpan<T> | Store<T> | ByteContainer,
  ): ReadonlySpan<T> {
    if (items instanceof ReadonlySpan) return items;
    if (isContainer(items)) items = items.toBytes() as unknown as Store<T>;
    checkStore(action, name, items);
    return new ReadonlySpan<T>(items, 0, items.length);
  }

  /** A part of this span, which is writable only if this one is. */
  #window(start: number, length: number): this {
    const Kind = this.constructor as typeof ReadonlySpan;
    return new Kind<T, S>(this.#store, this.#start + start, length) as this;
  }

  /** The index in the window of a position in the store, or -1 for -1. */
  #indexAt(position: number): number {
    return position < 0 ? -1 : position - this.#start;
  }

  #matchesAt(index: number, span: ReadonlySpan<T>): boolean {
    const ours = this.store();
    const theirs = span.store();
    const start = this.#start + index;
    for (let i = 0; i < span.#length; i++) {
      if (!sameItem(ours[start + i], theirs[span.#start + i])) return false;
    }
    return true;
  }
}

function isByte(value: unknown): value is number {
  return typeof value === "number" && value === (value & 0xff);
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface ReadonlySpan<T, S extends Store<T> = Store<T>> {
  /** Iterates over the items, in order. */ [Symbol.iterator](): IterableIterator<T>;
}
