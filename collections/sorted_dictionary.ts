import { fastPaths } from "../_internal/fast_paths.ts";
import { withThis } from "./base/_collection.ts";
import { MapCollection } from "./base/_map_collection.ts";
import { type Builder, buildFrom, mapBuilder } from "./builder.ts";
import { BTree } from "./tree/_b_tree.ts";
import type { RangeOptions, SortedOptions } from "./tree/_order.ts";

/**
 * A `Map` that keeps its keys in ascending order. Its entries have the indexes 0
 * to `size - 1`.
 *
 * | Operation                                 | Time                       |
 * | ----------------------------------------- | -------------------------- |
 * | `get`, `has`, `set`, `getOrAdd`, `delete` | O(log n)                   |
 * | `floor`, `ceiling`, `at`, `indexOf`       | O(log n)                   |
 * | `range`, iteration                        | About O(log n + entries)   |
 * | `from`                                    | O(n log n)                 |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { SortedDictionary } from "@ferrule/core/collections";
 *
 * const rates = SortedDictionary.from([[50_000, 0.4], [0, 0], [12_000, 0.2]]);
 * assert.deepEqual(rates.floor(30_000), [12_000, 0.2]);
 * assert.deepEqual([...rates.range({ to: 50_000 })], [[0, 0], [12_000, 0.2]]);
 * ```
 */
export class SortedDictionary<K, V> extends MapCollection<K, V> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "SortedDictionary";
  readonly #tree: BTree<K, V>;

  /** Creates an empty dictionary. */
  constructor(options: SortedOptions<K> = {}) {
    const tree = new BTree<K, V>(options, "entries");
    super(tree);
    this.#tree = tree;
  }

  /** A dictionary of `[key, value]` pairs. Of equal keys, the last value wins. */
  static from<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: SortedOptions<NoInfer<K>>,
  ): SortedDictionary<K, V> {
    return buildFrom(SortedDictionary.builder<K, V>(options), entries);
  }

  /** Lets `collect` fill a dictionary. */
  static builder<K, V>(
    options?: SortedOptions<K>,
  ): Builder<readonly [K, V], SortedDictionary<K, V>> {
    return mapBuilder(new SortedDictionary<K, V>(options));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "SortedDictionary";
  }

  /** The `[key, value]` pair at `index`, counted from the end if negative. */
  at(index: number): [K, V] | undefined {
    return this.#tree.at(index, pair);
  }

  /** The index of `key`, or -1. */
  indexOf(key: K): number {
    return this.#tree.indexOf(key);
  }

  /** The pair with the greatest key that is at most `key`. */
  floor(key: K): [K, V] | undefined {
    return this.#tree.floor(key, pair);
  }

  /** The pair with the least key that is at least `key`. */
  ceiling(key: K): [K, V] | undefined {
    return this.#tree.ceiling(key, pair);
  }

  /** Calls `visit` with each value and its key, in order. */
  override forEach(
    visit: (value: V, key: K, dictionary: this) => void,
    thisArg?: unknown,
  ): void {
    if (!fastPaths) return super.forEach(visit, thisArg);
    const bound = withThis(visit, thisArg);
    this.#tree.forEach((key, value) => bound(value, key, this));
  }

  /** Iterates over the pairs whose keys are at least `from` and less than `to`. */
  range(options: RangeOptions<K> = {}): IteratorObject<[K, V], undefined> {
    return this.#tree.range(options, pair);
  }
}

function pair<K, V>(key: K, value: V): [K, V] {
  return [key, value];
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface SortedDictionary<K, V> {
  /** The number of keys. */ get size(): number;
  /** Whether a key equal to `key` is present. */ has(key: K): boolean;
  /** Removes the key equal to `key`, and returns whether there was one. */ delete(key: K): boolean;
  /** Removes every key. */ clear(): void;
  /** The value of `key`, or `undefined` if it is absent. */ get(key: K): V | undefined;
  /** Sets the value of `key`. An equal key that is present stays, in its place. */ set(key: K, value: V): this;
  /** The value of `key`, after adding what `create` returns if it is absent. If `create` throws, nothing is added. */ getOrAdd(key: K, create: (key: K) => V): V;
  /** Iterates over the keys, in order. */ keys(): IteratorObject<K, undefined, unknown>;
  /** Iterates over the values, in order. */ values(): IteratorObject<V, undefined, unknown>;
  /** Iterates over `[key, value]` pairs, in order. */ entries(): IteratorObject<[K, V], undefined, unknown>;
  /** A new array of the items, in the order of iteration. */ toArray(): [K, V][];
  /** The items as an array, which the class's `from` turns back. */ toJSON(): [K, V][];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<[K, V], undefined, unknown>;
}
