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

  /** What `Symbol.toStringTag` gives. */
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

  /** A new, empty set with the same comparer. */
  protected emptyCopy(): this {
    return new OrderedSet({ comparer: this.comparer }) as this;
  }
}
