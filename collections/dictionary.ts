import { createTable } from "./table/_create_table.ts";
import { buildFrom, fillingMap } from "./_builders.ts";
import { MapCollection } from "./base/_map_collection.ts";
import type { Builder } from "./builder.ts";
import type { ComparerOptions } from "./comparer.ts";

/**
 * A `Map` whose comparer decides which keys are the same. It iterates in order
 * of insertion.
 *
 * | Operation                                 | Expected time  |
 * | ----------------------------------------- | -------------- |
 * | `get`, `has`, `delete`, `size`, `ByText`  | O(1)           |
 * | `set`, `getOrAdd`                         | O(1) amortised |
 * | iteration, `from`, `toArray`              | O(n)           |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparers, Dictionary } from "@ferrule/core/collections";
 *
 * const board = new Dictionary<[number, number], string>({
 *   comparer: comparers.structural,
 * });
 * board.set([4, 0], "king");
 * assert.equal(board.get([4, 0]), "king");
 * ```
 */
export class Dictionary<K, V> extends MapCollection<K, V> {
  /** Creates an empty dictionary. */
  constructor(options: ComparerOptions<K> = {}) {
    super(createTable(options, "entries"));
  }

  /** A dictionary of `[key, value]` pairs. Of equal keys, the last value wins. */
  static from<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: ComparerOptions<NoInfer<K>>,
  ): Dictionary<K, V> {
    return buildFrom(Dictionary.builder<K, V>(options), entries);
  }

  /** Lets `collect` fill a dictionary. */
  static builder<K, V>(
    options?: ComparerOptions<K>,
  ): Builder<readonly [K, V], Dictionary<K, V>> {
    return fillingMap(new Dictionary<K, V>(options));
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "Dictionary" {
    return "Dictionary";
  }
}
