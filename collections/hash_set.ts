import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { SetCollection } from "./base/_set_collection.ts";
import { type Builder, builderOf } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparers.ts";
import { createTable } from "./table/_native_table.ts";
import type { HashedTable } from "./table/_table.ts";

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
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "HashSet";
  readonly #table: HashedTable<T, undefined>;

  /** Creates an empty set. */
  constructor(options: ComparerOptions<T> = {}) {
    const table = createTable<T, undefined>(options, "keys");
    super(table);
    this.#table = table;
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
    return builderOf(new HashSet(options), (set, value) => set.add(value));
  }

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "HashSet";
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

  /** The stored value that equals `value`, which is added if there is none. */
  getOrAdd(value: T): T {
    return this.#table.intern(value);
  }

  /** A new, empty set with the same comparer. */
  protected emptyCopy(): this {
    return new HashSet({ comparer: this.comparer }) as this;
  }
}
