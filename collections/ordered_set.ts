import { checkIndex } from "../_internal/argument.ts";
import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { SetCollection } from "./base/_set_collection.ts";
import { type Builder, builderOf } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparers.ts";
import { comparerOf, DenseTable } from "./table/_hash_table.ts";

/**
 * A set that is also a list: its values have the indexes 0 to `size - 1`, with
 * no gaps. Each value is stored once.
 *
 * | Operation                            | Expected time       |
 * | ------------------------------------ | ------------------- |
 * | `at`, `indexOf`, `has`, `ByText`     | O(1)                |
 * | `add`, `getOrAdd`                    | O(1) amortised      |
 * | `insert`, `removeAt`, `delete`       | O(values after it)  |
 * | `union` and the other set algebra    | O(n + m)            |
 * | iteration, `from`, `toArray`         | O(n)                |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparers, OrderedSet } from "@ferrule/core/collections";
 *
 * const points = new OrderedSet<number[]>({ comparer: comparers.structural });
 * const indexes = [[0, 0], [1, 0], [0, 0]].map((p) => points.getOrAdd(p));
 * assert.deepEqual(indexes, [0, 1, 0]);
 * assert.deepEqual(points.at(1), [1, 0]);
 * ```
 */
export class OrderedSet<T> extends SetCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "OrderedSet";
  readonly #table: DenseTable<T, undefined>;

  /** Creates an empty set. */
  constructor(options: ComparerOptions<T> = {}) {
    const table = new DenseTable<T, undefined>(comparerOf(options), "keys");
    super(table);
    this.#table = table;
  }

  /** A set of `values`. Of equal values, the first is kept. */
  static from<T>(
    values: Iterable<T>,
    options?: ComparerOptions<NoInfer<T>>,
  ): OrderedSet<T> {
    return new OrderedSet<T>(options).addAll(values);
  }

  /** Lets `collect` fill a set. */
  static builder<T>(options?: ComparerOptions<T>): Builder<T, OrderedSet<T>> {
    return builderOf(new OrderedSet(options), (set, value) => set.add(value));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "OrderedSet";
  }

  /** Decides which keys are the same. */
  get comparer(): Comparer<T> {
    return this.#table.comparer;
  }

  /**
   * The stored key that a `StringSpan` or UTF-8 bytes spell, found without
   * making a string. Throws a `TypeError` for invalid UTF-8, or if the comparer
   * has no `text` member.
   */
  keyByText(text: StringSpan | BytesLike): T | undefined {
    return this.#table.keyOfText(text);
  }

  /** The index of `value`, which is added at the end if it is new. */
  getOrAdd(value: T): number {
    return this.#table.locateOrAdd(value, undefined);
  }

  /** The value at `index`, counted from the end if negative. */
  at(index: number): T | undefined {
    return this.#table.keys.at(index);
  }

  /** The index of `value`, or -1. */
  indexOf(value: T): number {
    return this.#table.indexOf(value);
  }

  /** The index of the value that `keyByText` would find, or -1. */
  indexByText(text: StringSpan | BytesLike): number {
    return this.#table.indexOfText(text);
  }

  /** Adds `value` at `index`. Throws a `TypeError` if it is already present. */
  insert(index: number, value: T): void {
    this.#table.insert(index, value, undefined);
  }

  /** Removes and returns the value at `index`. Later values move down. */
  removeAt(index: number): T {
    checkIndex("remove value", index, this.size);
    const value = this.#table.keys[index]!;
    this.#table.removeAt(index);
    return value;
  }

  /** @ignore A new, empty set with the same comparer. */
  protected emptyCopy(): this {
    return new OrderedSet({ comparer: this.comparer }) as this;
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface OrderedSet<T> {
  /** The number of values. */ get size(): number;
  /** Whether a value equal to `value` is present. */ has(value: T): boolean;
  /** Removes the value equal to `value`, and returns whether there was one. */ delete(value: T): boolean;
  /** Removes every value. */ clear(): void;
  /** Adds `value`, unless an equal one is present. */ add(value: T): this;
  /** Adds each of `values` in turn. */ addAll(values: Iterable<T>): this;
  /** Iterates over the values, as `Set` does. */ keys(): IteratorObject<T, undefined, unknown>;
  /** Iterates over the values, in order. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[value, value]` pairs, as `Set` does. */ entries(): IteratorObject<[T, T], undefined, unknown>;
  /** Calls `visit` with each value, in order. */ forEach(visit: (value: T, key: T, set: this) => void, thisArg?: unknown): void;
  /** A new set of this one's values, then those that only `other` has. */ union(other: Iterable<T>): this;
  /** A new set of this one's values that `other` has too. */ intersection(other: Iterable<T>): this;
  /** A new set of this one's values that `other` lacks. */ difference(other: Iterable<T>): this;
  /** A new set of the values that only one side has, this one's first. */ symmetricDifference(other: Iterable<T>): this;
  /** Whether `other` has every value of this set. */ isSubsetOf(other: Iterable<T>): boolean;
  /** Whether this set has every value of `other`. */ isSupersetOf(other: Iterable<T>): boolean;
  /** Whether this set has no value of `other`. */ isDisjointFrom(other: Iterable<T>): boolean;
  /** A new array of the items, in the order of iteration. */ toArray(): T[];
  /** The items as an array, which the class's `from` turns back. */ toJSON(): T[];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<T, undefined, unknown>;
}
