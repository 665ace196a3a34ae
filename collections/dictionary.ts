import type { BytesLike } from "../_internal/bytes.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { buildFrom, mapBuilder } from "./_builders.ts";
import { MapCollection } from "./base/_map_collection.ts";
import type { Builder } from "./builder.ts";
import type { Comparer, ComparerOptions } from "./comparer.ts";
import { createTable } from "./table/_create_table.ts";
import type { HashedTable } from "./table/_table.ts";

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
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "Dictionary";
  readonly #table: HashedTable<K, V>;

  /** Creates an empty dictionary. */
  constructor(options: ComparerOptions<K> = {}) {
    const table = createTable<K, V>(options, "entries");
    super(table);
    this.#table = table;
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

  /** The storage, for the marshal functions. */
  private get table(): HashedTable<K, V> {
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
}
