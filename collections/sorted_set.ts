import { fastPaths } from "../_internal/fast_paths.ts";
import { withThis } from "./base/_collection.ts";
import { SetCollection } from "./base/_set_collection.ts";
import { type Builder, builderOf } from "./builder.ts";
import { BTree } from "./tree/_b_tree.ts";
import type { RangeOptions, SortedOptions } from "./tree/_order.ts";

/**
 * A `Set` that keeps its values in ascending order. They have the indexes 0 to
 * `size - 1`.
 *
 * | Operation                           | Time                      |
 * | ----------------------------------- | ------------------------- |
 * | `has`, `add`, `delete`              | O(log n)                  |
 * | `floor`, `ceiling`, `at`, `indexOf` | O(log n)                  |
 * | `range`, iteration                  | About O(log n + values)   |
 * | `from`, `union` and other algebra   | O(n log n)                |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { SortedSet } from "@ferrule/core/collections";
 *
 * const departures = SortedSet.from(["17:40", "06:15", "09:30"]);
 * assert.equal(departures.ceiling("08:00"), "09:30");
 * assert.equal(departures.at(-1), "17:40");
 * ```
 */
export class SortedSet<T> extends SetCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "SortedSet";
  readonly #tree: BTree<T, undefined>;

  /** Creates an empty set. */
  constructor(options: SortedOptions<T> = {}) {
    const tree = new BTree<T, undefined>(options, "keys");
    super(tree);
    this.#tree = tree;
  }

  /** A set of `values`. Of equal values, the first is kept. */
  static from<T>(
    values: Iterable<T>,
    options?: SortedOptions<NoInfer<T>>,
  ): SortedSet<T> {
    return new SortedSet<T>(options).addAll(values);
  }

  /** Lets `collect` fill a set. */
  static builder<T>(options?: SortedOptions<T>): Builder<T, SortedSet<T>> {
    return builderOf(new SortedSet(options), (set, value) => set.add(value));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "SortedSet";
  }

  /** The value at `index`, counted from the end if negative. */
  at(index: number): T | undefined {
    return this.#tree.at(index, itself);
  }

  /** The index of `value`, or -1. */
  indexOf(value: T): number {
    return this.#tree.indexOf(value);
  }

  /** The greatest value that is at most `value`. */
  floor(value: T): T | undefined {
    return this.#tree.floor(value, itself);
  }

  /** The least value that is at least `value`. */
  ceiling(value: T): T | undefined {
    return this.#tree.ceiling(value, itself);
  }

  /** Calls `visit` with each value, in order. */
  override forEach(
    visit: (value: T, key: T, set: this) => void,
    thisArg?: unknown,
  ): void {
    if (!fastPaths) return super.forEach(visit, thisArg);
    const bound = withThis(visit, thisArg);
    this.#tree.forEach((value) => bound(value, value, this));
  }

  /** Iterates over the values that are at least `from` and less than `to`. */
  range(options: RangeOptions<T> = {}): IteratorObject<T, undefined> {
    return this.#tree.range(options, itself);
  }

  /** @ignore A new, empty set with the same order. */
  protected emptyCopy(): this {
    return new SortedSet({ compare: this.#tree.comparer }) as this;
  }
}

function itself<T>(value: T): T {
  return value;
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface SortedSet<T> {
  /** The number of values. */ get size(): number;
  /** Whether a value equal to `value` is present. */ has(value: T): boolean;
  /** Removes the value equal to `value`, and returns whether there was one. */ delete(value: T): boolean;
  /** Removes every value. */ clear(): void;
  /** Adds `value`, unless an equal one is present. */ add(value: T): this;
  /** Adds each of `values` in turn. */ addAll(values: Iterable<T>): this;
  /** Iterates over the values, as `Set` does. */ keys(): IteratorObject<T, undefined, unknown>;
  /** Iterates over the values, in order. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[value, value]` pairs, as `Set` does. */ entries(): IteratorObject<[T, T], undefined, unknown>;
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
