import { checkIndex, checkWindow } from "../_internal/argument.ts";
import { ReadonlySpan } from "./readonly_span.ts";
import { ascending, checkStore, isTypedArray, type Store } from "./store.ts";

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
