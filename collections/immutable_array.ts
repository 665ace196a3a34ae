import { checkInteger } from "../_internal/argument.ts";
import { isTypedArray, type Store } from "../memory/store.ts";
import { IndexedCollection } from "./base/_indexed_collection.ts";
import type { Builder } from "./builder.ts";

/**
 * An array that never changes, so it can be shared without a defensive copy.
 * Its items are not frozen.
 *
 * | Operation                                   | Time |
 * | ------------------------------------------- | ---- |
 * | `get`, `at`, a builder's `build`            | O(1) |
 * | `with`, `slice`, `concat`, searches, `from` | O(n) |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ImmutableArray } from "@ferrule/core/collections";
 *
 * const builder = ImmutableArray.builder<number>();
 * for (const prime of [2, 3, 5]) builder.add(prime);
 * const primes = builder.build();
 * assert.deepEqual([...primes.with(0, 7)], [7, 3, 5]);
 * assert.equal(primes.get(0), 2);
 * ```
 */
export class ImmutableArray<T> extends IndexedCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "ImmutableArray";
  // Not `#private`: a deep comparison would then find any two of these equal.
  /** @ignore */
  private items: Store<T> = [];

  /** @ignore Use `from` or `builder`. */
  private constructor() {
    super();
    if (arguments.length > 0) {
      throw new TypeError(
        "Cannot create immutable array: pass items to ImmutableArray.from()",
      );
    }
  }

  /** An immutable copy of `items`, or `items` itself if it is immutable already. */
  static from<T>(items: Iterable<T>): ImmutableArray<T> {
    return items instanceof ImmutableArray
      ? items
      : ImmutableArray.over([...items]);
  }

  /** A builder whose `build` hands its storage over, with no copy, and starts anew. */
  static builder<T>(): Builder<T, ImmutableArray<T>> {
    let items: T[] = [];
    return {
      add: (item) => void items.push(item),
      build() {
        const built = ImmutableArray.over(items);
        items = [];
        return built;
      },
    };
  }

  /**
   * Wraps `items`, with no copy. This and `itemsOf` are the entry points for
   * marshal.ts.
   *
   * @ignore
   */
  static over<T>(items: Store<T>): ImmutableArray<T> {
    const array = new ImmutableArray<T>();
    array.items = items;
    return array;
  }

  /**
   * The storage of `array`, with no copy.
   *
   * @ignore
   */
  static itemsOf<T>(array: ImmutableArray<T>): Store<T> {
    return array.items;
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "ImmutableArray";
  }

  /** The number of items. */
  get length(): number {
    return this.items.length;
  }

  /** @ignore Always the same, since nothing is ever added or removed. */
  protected get version(): number {
    return 0;
  }

  /** @ignore The item at an index that is known to be valid. */
  protected read(index: number): T {
    return this.items[index]!;
  }

  /** A copy with `item` at `index`, which counts from the end if negative. */
  with(index: number, item: T): ImmutableArray<T> {
    checkInteger("replace item", "index", index, -this.length, this.length - 1);
    return ImmutableArray.over(this.#plainItems().with(index, item));
  }

  /** A copy of a range, as `Array`'s `slice` takes it. */
  slice(start?: number, end?: number): ImmutableArray<T> {
    const items = this.items;
    return ImmutableArray.over(
      isTypedArray<T>(items)
        ? Array.from(items.subarray(start, end))
        : items.slice(start, end),
    );
  }

  /** A copy with the items of each of `others` added at the end. */
  concat(...others: Iterable<T>[]): ImmutableArray<T> {
    return ImmutableArray.over(
      [this.#plainItems(), ...others].flatMap((part) => [...part]),
    );
  }

  /** The items in an array, since a typed array would convert what is put into its copy. */
  #plainItems(): readonly T[] {
    return Array.isArray(this.items) ? this.items : this.toArray();
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface ImmutableArray<T> {
  /** The item at `index`. Throws a `RangeError` if there is none. */ get(index: number): T;
  /** The item at `index`, counted from the end if negative, or `undefined`. */ at(index: number): T | undefined;
  /** The first index from `start` on whose item is `=== item`, or -1. */ indexOf(item: T, start?: number): number;
  /** The last index from `start` back whose item is `=== item`, or -1. */ lastIndexOf(item: T, start?: number): number;
  /** Whether `item` is present from `start` on. Unlike `indexOf`, it finds `NaN`. */ includes(item: T, start?: number): boolean;
  /** The index of the first item that passes `test`, or -1. */ findIndex(test: (item: T, index: number) => unknown): number;
  /** The first item that passes `test`. */ find(test: (item: T, index: number) => unknown): T | undefined;
  /** Whether any item passes `test`. */ some(test: (item: T, index: number) => unknown): boolean;
  /** Whether every item passes `test`. */ every(test: (item: T, index: number) => unknown): boolean;
  /** Calls `visit` with each item and its index. */ forEach(visit: (item: T, index: number, collection: this) => void, thisArg?: unknown): void;
  /** A plain array of what `convert` makes of each item. */ map<U>(convert: (item: T, index: number) => U): U[];
  /** A plain array of the items that pass `test`. */ filter(test: (item: T, index: number) => unknown): T[];
  /** Folds the items into one value, starting from `initial`. */ reduce<U>(fold: (total: U, item: T, index: number) => U, initial: U): U;
  /** The items as text, with `separator` or a comma between them. */ join(separator?: string | undefined): string;
  /** A new array of the items. */ toArray(): T[];
  /** Iterates over the indexes. */ keys(): IteratorObject<number, undefined, unknown>;
  /** Iterates over the items. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[index, item]` pairs. */ entries(): IteratorObject<[number, T], undefined, unknown>;
  /** The items as an array, which the class's `from` turns back. */ toJSON(): T[];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<T, undefined, unknown>;
}
