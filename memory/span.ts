import { checkIndex, checkWindow } from "../_internal/argument.ts";
import type { ByteContainer } from "../_internal/bytes.ts";
import { ReadonlySpan } from "./readonly_span.ts";
import {
  ascending,
  checkStore,
  isTypedArray,
  type Store,
  type TypedArray,
} from "./store.ts";

/**
 * A window on an array or typed array that reads and writes it in place.
 *
 * A value written to a typed array is converted as that array converts it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Span } from "@ferrule/core/memory";
 *
 * const scores = [7, 30, 4, 100, 1];
 * Span.of(scores, 1, 3).sort();
 * assert.deepEqual(scores, [7, 4, 30, 100, 1]);
 * ```
 */
export class Span<T, S extends Store<T> = Store<T>> extends ReadonlySpan<T, S> {
  /** The `length` items of `store` from `start`; by default, all of them. */
  static override of<T, S extends Store<T> = Store<T>>(
    store: S & Store<T> & (unknown[] | ArrayBufferView),
    start: number = 0,
    length?: number,
  ): Span<T, S> {
    checkStore("create span", "store", store);
    length = checkWindow("create span", start, length, store.length);
    return new Span<T, S>(store, start, length);
  }

  /** Like `of`, for a caller that has already checked the range. */
  static override unchecked<T, S extends Store<T> = Store<T>>(
    store: S & Store<T>,
    start: number = 0,
    length: number = store.length - start,
  ): Span<T, S> {
    return new Span<T, S>(store, start, length);
  }

  /** Replaces the item at `index`. */
  set(index: number, value: T): void {
    checkIndex("set item", index, this.length);
    this.#items[this.start() + index] = value;
  }

  /** Replaces every item with `value`. */
  fill(value: T): this {
    this.#items.fill(value, this.start(), this.start() + this.length);
    return this;
  }

  /** Reverses the items in place. */
  reverse(): this {
    const items = this.#items;
    for (let i = this.start(), j = i + this.length - 1; i < j; i++, j--) {
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return this;
  }

  /**
   * Sorts the items in place, stably. The default order is ascending by `<`, so
   * numbers sort by value and not, as in an array, by their text.
   */
  sort(compare?: (a: T, b: T) => number): this {
    if (isTypedArray(this.store())) {
      Uint8Array.prototype.sort.call(
        this.subarray(),
        compare as ((a: number, b: number) => number) | undefined,
      );
    } else {
      Span.unchecked(this.toArray().sort(compare ?? ascending)).copyTo(this);
    }
    return this;
  }

  /** The same window, without the methods that write. */
  asReadonly(): ReadonlySpan<T, S> {
    return new ReadonlySpan<T, S>(this.store(), this.start(), this.length);
  }

  /** The store, by the members that arrays and typed arrays share. */
  get #items(): Pick<T[], number | "fill"> {
    return this.store() as Store<T> as T[];
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface Span<T, S extends Store<T> = Store<T>> {
  /** How many items the window holds. */ get length(): number;
  /** The item at `index`. */ get(index: number): T;
  /** A window on `length` items from `start`; by default, on the rest. */ slice(start?: number, length?: number | undefined): this;
  /** The window as a typed array of the store's own kind, with no copy. Throws a `TypeError` for a span over a plain array. */ subarray(): Exclude<S, readonly unknown[]>;
  /** A copy of the items. */ toArray(): T[];
  /** A copy of the items, for `JSON.stringify`. */ toJSON(): T[];
  /** Copies the items to the start of a `Span`, array or typed array that is at least as long. The two may overlap. */ copyTo(target: T[] | TypedArray<T> | (ReadonlySpan<T, Store<T>> & { set(index: number, value: T): void; })): void;
  /** Whether `other` holds equal items in the same order, wherever it is kept. */ equals(other: ByteContainer | Store<T> | ReadonlySpan<T, Store<T>>): boolean;
  /** Whether `other` is a window on exactly the same memory. */ sameMemory(other: Store<unknown> | ReadonlySpan<unknown, Store<unknown>>): boolean;
  /** Whether the window begins with `items`. */ startsWith(items: ByteContainer | Store<T> | ReadonlySpan<T, Store<T>>): boolean;
  /** Whether the window finishes with `items`. */ endsWith(items: ByteContainer | Store<T> | ReadonlySpan<T, Store<T>>): boolean;
  /** Whether any item equals `value`. */ includes(value: T): boolean;
  /** The first index of `value`, at or after `start`. */ indexOf(value: T, start?: number): number;
  /** The last index of `value`. */ lastIndexOf(value: T): number;
  /** The first index, at or after `start`, of an item that is one of `values`. */ indexOfAny(values: ByteContainer | Iterable<T>, start?: number): number;
  /** The first index, at or after `start`, where all of `items` occur in a row. */ indexOfSequence(items: ByteContainer | Store<T> | ReadonlySpan<T, Store<T>>, start?: number): number;
  /** The first index of `value` in a sorted span. When it is absent, the result is negative, and `~result` is where it would go. The default order is ascending by `<`. */ binarySearch(value: T, compare?: (a: T, b: T) => number): number;
  /** Windows on the parts between each `separator`, empty ones included. */ split(separator: T): IterableIterator<this>;
  /** Iterates over the items, in order. */ [Symbol.iterator](): IterableIterator<T>;
}
