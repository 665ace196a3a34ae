import { createTable } from "./table/_create_table.ts";
import { filling } from "./_builders.ts";
import { SetCollection } from "./base/_set_collection.ts";
import type { Builder } from "./builder.ts";
import type { ComparerOptions } from "./comparer.ts";

/**
 * A `Set` whose comparer decides which values are the same. It iterates in
 * order of insertion.
 *
 * | Operation                            | Expected time  |
 * | ------------------------------------ | -------------- |
 * | `has`, `delete`, `size`, `keyByText` | O(1)           |
 * | `add`, `getOrAdd`                    | O(1) amortised |
 * | `union` and the other set algebra    | O(n + m)       |
 * | iteration, `from`, `toArray`         | O(n)           |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparers, HashSet } from "@ferrule/core/collections";
 *
 * const sent = HashSet.from(["Accept", "Host"], {
 *   comparer: comparers.ignoreCase,
 * });
 * assert.deepEqual([...sent.difference(["HOST"])], ["Accept"]);
 * ```
 */
export class HashSet<T> extends SetCollection<T> {
  /** Creates an empty set. */
  constructor(options: ComparerOptions<T> = {}) {
    super(createTable(options, "keys"));
  }

  /** A set of `values`. Of equal values, the first is kept. */
  static from<T>(
    values: Iterable<T>,
    options?: ComparerOptions<NoInfer<T>>,
  ): HashSet<T> {
    return new HashSet<T>(options).addAll(values);
  }

  /** Lets `collect` fill a set. */
  static builder<T>(options?: ComparerOptions<T>): Builder<T, HashSet<T>> {
    return filling(new HashSet(options), (set, value) => set.add(value));
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "HashSet" {
    return "HashSet";
  }

  /** The stored value that equals `value`, which is added if there is none. */
  getOrAdd(value: T): T {
    return this.table.intern(value);
  }

  /** A new, empty set with the same comparer. */
  protected emptyCopy(): this {
    return new HashSet({ comparer: this.comparer }) as this;
  }
}
