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
  private items: Store<T> = [];

  /** Use `from` or `builder`. */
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

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "ImmutableArray";
  }

  /** The number of items. */
  get length(): number {
    return this.items.length;
  }

  /** Always the same, since nothing is ever added or removed. */
  protected get version(): number {
    return 0;
  }

  /** The item at an index that is known to be valid. */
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
