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

  /** @ignore What `Symbol.toStringTag` gives. */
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

  /** @ignore A new, empty set with the same comparer. */
  protected emptyCopy(): this {
    return new HashSet({ comparer: this.comparer }) as this;
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface HashSet<T> {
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
