import type { StringSpan } from "../../memory/string_span.ts";
import { Collection } from "../_options.ts";
import { Cursor } from "../_iteration.ts";
import type { Table } from "../table/_table.ts";
import type { Comparer } from "../comparer.ts";

/**
 * What sets and dictionaries have in common.
 *
 * @internal
 */
export abstract class KeyedCollection<K, V, Item> extends Collection<Item> {
  readonly #table: Table<K, V>;

  /** Wraps an empty table. */
  constructor(table: Table<K, V>) {
    super();
    this.#table = table;
  }

  /** The storage. */
  protected get table(): Table<K, V> {
    return this.#table;
  }

  /** Iterates over what `select` makes of each entry. */
  protected iterate<U>(
    select: (key: K, value: V) => U,
  ): IteratorObject<U, undefined> {
    const table = this.#table;
    return new Cursor(() => table.version, table.walk(select));
  }

  /** Decides which keys are the same. */
  get comparer(): Comparer<K> {
    return this.#table.comparer;
  }

  /** The number of keys. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether a key equal to `key` is present. */
  has(key: K): boolean {
    return this.#table.has(key);
  }

  /**
   * The stored key that a `StringSpan` or UTF-8 bytes spell, found without
   * making a string. Throws a `TypeError` for invalid UTF-8, or if the comparer
   * has no `text` member.
   */
  keyByText(text: StringSpan | Uint8Array): K | undefined {
    return this.#table.keyOfText(text);
  }

  /** Removes the key equal to `key`, and returns whether there was one. */
  delete(key: K): boolean {
    return this.#table.delete(key);
  }

  /** Removes everything. */
  clear(): void {
    this.#table.clear();
  }

  /** Iterates over the keys, in order. */
  keys(): IteratorObject<K, undefined> {
    return this.iterate((key) => key);
  }
}
