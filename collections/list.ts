import {
  checkIndex,
  checkInteger,
  checkWindow,
  typeError,
} from "../_internal/argument.ts";
import {
  ascending,
  bisect,
  isTypedArray,
  sameItem,
  type Store,
  type TypedArray,
} from "../memory/store.ts";
import {
  capacityOf,
  type CapacityOptions,
  relativeBound,
} from "./array/_arrays.ts";
import {
  ListCollection,
  type ListStorage,
  TypedStorage,
} from "./array/_list_storage.ts";
import { changedError } from "./base/_collection.ts";
import { type Builder, builderOf } from "./builder.ts";

/**
 * A growable list with checked indexes, backed by an array or a typed array.
 * `S` is the type of that storage, which `asSpan` hands on.
 *
 * | Operation                                       | Time                |
 * | ----------------------------------------------- | ------------------- |
 * | `get`, `set`, `at`, `pop`                       | O(1)                |
 * | `push`                                          | O(1) amortised      |
 * | `clear`                                         | O(n); O(1) if typed |
 * | `insert`, `removeAt`, `removeRange`             | O(items after it)   |
 * | `binarySearch`                                  | O(log n)            |
 * | `indexOf`, `remove`, `removeAll`, `slice`       | O(n)                |
 * | `sort`                                          | O(n log n)          |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { List } from "@ferrule/core/collections";
 *
 * const samples = List.typed(Float64Array);
 * samples.push(10, 2.5, -1);
 * samples.removeAll((sample) => sample < 0);
 * assert.deepEqual(samples.sort().toArray(), [2.5, 10]);
 * ```
 */
export class List<T, S extends Store<T> = Store<T>> extends ListCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "List";

  /** Creates an empty list, backed by an array. */
  constructor(options: CapacityOptions = {}) {
    super(options);
  }

  /** A list of `items`, backed by an array. */
  static from<T>(items: Iterable<T>, options?: CapacityOptions): List<T> {
    const list = new List<T>(options);
    list.pushAll(items);
    return list;
  }

  /**
   * An empty list backed by a typed array. It converts each item as that array
   * does: 300 becomes 44 in a `Uint8Array`.
   */
  static typed<S extends TypedArray>(
    Type: { new (length: number): unknown; readonly prototype: S },
    options: CapacityOptions = {},
  ): List<S[number], S> {
    const capacity = capacityOf(options);
    const items = typeof Type === "function" && new Type(capacity);
    if (!isTypedArray<S[number]>(items)) {
      throw typeError("create list", "Type", Type, "a class of typed array");
    }
    const list = List.over<S[number], S>(new TypedStorage(items));
    list.clear();
    return list;
  }

  /** Lets `collect` fill a list. */
  static builder<T>(options?: CapacityOptions): Builder<T, List<T>> {
    return builderOf(new List<T>(options), (list, item) => list.push(item));
  }

  /**
   * Wraps `storage`, with no copy. This is the entry point for marshal.ts.
   *
   * @ignore
   */
  static over<T, S extends Store<T>>(
    storage: ListStorage<T>,
  ): List<T, S> {
    const list = new List<T, S>();
    list.storage = storage;
    return list;
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "List";
  }

  /** Replaces the item at `index`. Throws a `RangeError` if there is none. */
  set(index: number, item: T): void {
    checkIndex("set item", index, this.length);
    this.storage.write(index, item);
  }

  /** Adds `item` at `index`, which may be the length. */
  insert(index: number, item: T): void {
    const { storage } = this;
    const { length } = storage;
    checkInteger("insert item", "index", index, 0, length);
    storage.push(item);
    storage.copyWithin(index + 1, index, length);
    storage.write(index, item);
  }

  /** Adds `items` from `index` on. If their iterator throws, nothing is added. */
  insertAll(index: number, items: Iterable<T>): void {
    const { storage } = this;
    const { length } = storage;
    checkInteger("insert items", "index", index, 0, length);
    const end = this.pushAll(items);
    // Three reversals swap the new items with the old tail, in place.
    storage.reverse(index, length);
    storage.reverse(length, end);
    storage.reverse(index, end);
  }

  /** Removes the first item that `includes` would find, and returns whether it did. */
  remove(item: T): boolean {
    const index = this.findIndex((other) => sameItem(other, item));
    if (index >= 0) this.removeRange(index, 1);
    return index >= 0;
  }

  /** Removes and returns the item at `index`. */
  removeAt(index: number): T {
    checkIndex("remove item", index, this.length);
    const item = this.read(index);
    this.removeRange(index, 1);
    return item;
  }

  /** Removes `length` items from `start`; by default, the rest. */
  removeRange(start: number, length?: number): void {
    const { storage } = this;
    length = checkWindow("remove range", start, length, storage.length);
    storage.copyWithin(start, start + length, storage.length);
    storage.truncate(storage.length - length);
  }

  /**
   * Removes the items that pass `test`, and returns how many. All are tested
   * first, so nothing is removed if `test` throws.
   */
  removeAll(test: (item: T, index: number) => unknown): number {
    const { storage } = this;
    const { length } = storage;
    const passed = new Uint8Array(length);
    this.forEach((item, index) => passed[index] = test(item, index) ? 1 : 0);
    let kept = 0;
    for (let i = 0; i < length; i++) {
      if (!passed[i]) storage.write(kept++, storage.read(i));
    }
    storage.truncate(kept);
    return length - kept;
  }

  /** A list of the same kind with a copy of a range, as `Array`'s `slice` takes it. */
  slice(start = 0, end: number = this.length): List<T, S> {
    start = relativeBound(start, this.length);
    end = Math.max(start, relativeBound(end, this.length));
    return List.over(this.storage.slice(start, end));
  }

  /** Reverses the items in place. */
  reverse(): this {
    this.storage.reverse(0, this.length);
    this.storage.reordered();
    return this;
  }

  /**
   * Sorts the items in place, stably; not at all if `compare` throws. The default
   * order is ascending by `<`, so numbers sort by value and not by their text.
   */
  sort(compare?: (a: T, b: T) => number): this {
    const { storage } = this;
    const { version } = storage;
    if (compare === undefined && isTypedArray(storage.items)) {
      // A typed list sorts as its typed array does, which puts -0 before 0.
      Uint8Array.prototype.sort.call(storage.items.subarray(0, storage.length));
    } else {
      const sorted = this.toArray().sort(compare ?? ascending);
      if (storage.version !== version) throw changedError("sort list");
      sorted.forEach((item, index) => storage.write(index, item));
    }
    storage.reordered();
    return this;
  }

  /**
   * The first index of `item` in a list sorted by `compare`. When it is absent,
   * the result is negative, and `~result` is where it would go.
   */
  binarySearch(item: T, compare: (a: T, b: T) => number = ascending): number {
    const { version } = this;
    return bisect(this.length, (index) => {
      const order = compare(this.read(index), item);
      if (this.version !== version) throw changedError("search list");
      return order;
    });
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface List<T, S extends Store<T> = Store<T>> {
  /** The number of items. */ get length(): number;
  /** How many items fit before the storage next grows. */ get capacity(): number;
  /** Makes room for at least `capacity` items in all. */ ensureCapacity(capacity: number): void;
  /** Frees the room that no item uses. */ trimCapacity(): void;
  /** Adds `items` at the end, which is the top of a stack, and returns the new length. */ push(...items: T[]): number;
  /** As `push`, for any iterable. If it throws, nothing is added. */ pushAll(items: Iterable<T>): number;
  /** Removes and returns the last item, which is the top of a stack. */ pop(): T | undefined;
  /** Removes every item, and keeps the capacity. */ clear(): void;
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
