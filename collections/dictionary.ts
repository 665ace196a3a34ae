import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { HashedMapCollection } from "./base/_map_collection.ts";
import { type Builder, buildFrom, mapBuilder } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparers.ts";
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

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "Dictionary";
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface Dictionary<K, V> {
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
