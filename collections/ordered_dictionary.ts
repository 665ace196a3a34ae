import { checkIndex } from "../_internal/argument.ts";
import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { relativeIndex } from "./array/_arrays.ts";
import { HashedMapCollection } from "./base/_map_collection.ts";
import { type Builder, buildFrom, checkPair, mapBuilder } from "./builder.ts";
import type { ComparerOptions } from "./comparers.ts";
import { comparerOf, DenseTable } from "./table/_hash_table.ts";

/**
 * A dictionary that is also a list: its entries have the indexes 0 to
 * `size - 1`, with no gaps.
 *
 * | Operation                                        | Expected time       |
 * | ------------------------------------------------ | ------------------- |
 * | `get`, `has`, `at`, `setAt`, `indexOf`, `ByText` | O(1)                |
 * | `set`, `getOrAdd`                                | O(1) amortised      |
 * | `insert`, `removeAt`, `delete`                   | O(entries after it) |
 * | iteration, `from`, `toArray`                     | O(n)                |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { OrderedDictionary } from "@ferrule/core/collections";
 *
 * const widths = OrderedDictionary.from([["name", 20], ["total", 8]]);
 * widths.insert(0, ["id", 4]);
 * assert.equal(widths.indexOf("total"), 2);
 * assert.deepEqual(widths.at(1), ["name", 20]);
 * ```
 */
export class OrderedDictionary<K, V> extends HashedMapCollection<K, V> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "OrderedDictionary";
  readonly #table: DenseTable<K, V>;

  /** Creates an empty dictionary. */
  constructor(options: ComparerOptions<K> = {}) {
    const table = new DenseTable<K, V>(comparerOf(options), "entries");
    super(table);
    this.#table = table;
  }

  /** A dictionary of `[key, value]` pairs. Of equal keys, the last value wins. */
  static from<K, V>(
    entries: Iterable<readonly [K, V]>,
    options?: ComparerOptions<NoInfer<K>>,
  ): OrderedDictionary<K, V> {
    return buildFrom(OrderedDictionary.builder<K, V>(options), entries);
  }

  /** Lets `collect` fill a dictionary. */
  static builder<K, V>(
    options?: ComparerOptions<K>,
  ): Builder<readonly [K, V], OrderedDictionary<K, V>> {
    return mapBuilder(new OrderedDictionary<K, V>(options));
  }

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "OrderedDictionary";
  }

  /** The `[key, value]` pair at `index`, counted from the end if negative. */
  at(index: number): [K, V] | undefined {
    const at = relativeIndex(index, this.size);
    return at < 0 ? undefined : [this.#table.keys[at]!, this.#table.read(at)];
  }

  /** Replaces the value at `index`. */
  setAt(index: number, value: V): void {
    checkIndex("set value", index, this.size);
    this.#table.write(index, value);
  }

  /** The index of `key`, or -1. */
  indexOf(key: K): number {
    return this.#table.indexOf(key);
  }

  /** The index of the key that `keyByText` would find, or -1. */
  indexByText(text: StringSpan | BytesLike): number {
    return this.#table.indexOfText(text);
  }

  /** Adds a pair at `index`. Throws a `TypeError` if its key is already present. */
  insert(index: number, entry: readonly [key: K, value: V]): void {
    this.#table.insert(index, ...checkPair(entry));
  }

  /** Removes and returns the pair at `index`. Later pairs move down. */
  removeAt(index: number): [K, V] {
    checkIndex("remove entry", index, this.size);
    const entry = this.at(index)!;
    this.#table.removeAt(index);
    return entry;
  }
}
