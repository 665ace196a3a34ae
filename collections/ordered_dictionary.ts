import { checkIndex } from "../_internal/argument.ts";
import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { relativeIndex } from "./array/_arrays.ts";
import { HashedMapCollection } from "./base/_map_collection.ts";
import { type Builder, buildFrom, checkPair, mapBuilder } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparers.ts";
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

  /** @ignore What `Symbol.toStringTag` gives. */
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

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface OrderedDictionary<K, V> {
  /** Decides which keys are the same. */ get comparer(): Comparer<K>;
  /** The stored key that a `StringSpan` or UTF-8 bytes spell, found without making a string. Throws a `TypeError` for invalid UTF-8, or if the comparer has no `text` member. */ keyByText(text: StringSpan | BytesLike): K | undefined;
  /** The value of the key that `keyByText` would find. */ getByText(text: StringSpan | BytesLike): V | undefined;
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
  /** Calls `visit` with each value and its key, in order. */ forEach(visit: (value: V, key: K, dictionary: this) => void, thisArg?: unknown): void;
  /** A new array of the items, in the order of iteration. */ toArray(): [K, V][];
  /** The items as an array, which the class's `from` turns back. */ toJSON(): [K, V][];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<[K, V], undefined, unknown>;
}
