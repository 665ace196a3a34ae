import { HashedMapCollection } from "./base/_map_collection.ts";
import { type Builder, buildFrom, mapBuilder } from "./builder.ts";
import type { ComparerOptions } from "./comparers.ts";
import { createTable } from "./table/_native_table.ts";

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
export class Dictionary<K, V> extends HashedMapCollection<K, V> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "Dictionary";

  /** Creates an empty dictionary. */
  constructor(options: ComparerOptions<K> = {}) {
    super(createTable<K, V>(options, "entries"));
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
    return mapBuilder(new Dictionary<K, V>(options));
  }

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "Dictionary";
  }
}
