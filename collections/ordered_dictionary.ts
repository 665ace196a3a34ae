import type { BytesLike } from "../_internal/bytes.ts";
import { checkIndex } from "../_internal/argument.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { buildFrom, checkPair, mapBuilder } from "./_builders.ts";
import { relativeIndex } from "./array/_arrays.ts";
import { MapCollection } from "./base/_map_collection.ts";
import type { Builder } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparer.ts";
import { comparerOf } from "./table/_create_table.ts";
import { DenseTable } from "./table/_dense_table.ts";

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
export class OrderedDictionary<K, V> extends MapCollection<K, V> {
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

  /** The storage, for the marshal functions. */
  private get table(): DenseTable<K, V> {
    return this.#table;
  }

  /** Decides which keys are the same. */
  get comparer(): Comparer<K> {
    return this.#table.comparer;
  }

  /**
   * The stored key that a `StringSpan` or UTF-8 bytes spell, found without
   * making a string. Throws a `TypeError` for invalid UTF-8, or if the comparer
   * has no `text` member.
   */
  keyByText(text: StringSpan | BytesLike): K | undefined {
    return this.#table.keyOfText(text);
  }

  /** The value of the key that `keyByText` would find. */
  getByText(text: StringSpan | BytesLike): V | undefined {
    return this.#table.valueOfText(text);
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
