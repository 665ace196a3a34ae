import { typeError } from "../../_internal/argument.ts";
import type { BytesLike } from "../../_internal/bytes.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import type { Comparer } from "../comparers.ts";
import type { HashedTable, Table } from "../table/_table.ts";
import { Collection } from "./_collection.ts";

/**
 * The methods of `Map`, for every dictionary.
 *
 * @internal
 */
export abstract class MapCollection<K, V> extends Collection<[K, V]> {
  readonly #table: Table<K, V>;

  /** Wraps an empty table. */
  constructor(table: Table<K, V>) {
    super();
    this.#table = table;
  }

  /** The name of the class. */
  protected abstract get toStringTag(): string;

  /** The number of keys. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether a key equal to `key` is present. */
  has(key: K): boolean {
    return this.#table.has(key);
  }

  /** Removes the key equal to `key`, and returns whether there was one. */
  delete(key: K): boolean {
    return this.#table.delete(key);
  }

  /** Removes every key. */
  clear(): void {
    this.#table.clear();
  }

  /** The value of `key`, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    return this.#table.get(key);
  }

  /** Sets the value of `key`. An equal key that is present stays, in its place. */
  set(key: K, value: V): this {
    this.#table.set(key, value);
    return this;
  }

  /**
   * The value of `key`, after adding what `create` returns if it is absent. If
   * `create` throws, nothing is added.
   */
  getOrAdd(key: K, create: (key: K) => V): V {
    if (typeof create !== "function") {
      throw typeError("get or add", "create", create, "a function");
    }
    return this.#table.getOrAdd(key, create);
  }

  /** Iterates over the keys, in order. */
  keys(): IteratorObject<K, undefined> {
    return this.#table.iterate((key) => key);
  }

  /** Iterates over the values, in order. */
  values(): IteratorObject<V, undefined> {
    return this.#table.iterate((_, value) => value);
  }

  /** Iterates over `[key, value]` pairs, in order. */
  entries(): IteratorObject<[K, V], undefined> {
    return this.#table.iterate((key, value): [K, V] => [key, value]);
  }

  /** What `for...of` iterates over. */
  protected createIterator(): IteratorObject<[K, V], undefined> {
    return this.entries();
  }

  /** Calls `visit` with each value and its key, in order. */
  forEach(
    visit: (value: V, key: K, dictionary: this) => void,
    thisArg?: unknown,
  ): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  /** Shows in a log as a `Map`. */
  protected preview(): Map<K, V> {
    return new Map(this);
  }
}

/**
 * What `Dictionary` and `OrderedDictionary` have besides, since they hash keys.
 *
 * @internal
 */
export abstract class HashedMapCollection<K, V> extends MapCollection<K, V> {
  readonly #table: HashedTable<K, V>;

  /** Wraps an empty table. */
  constructor(table: HashedTable<K, V>) {
    super(table);
    this.#table = table;
  }

  /**
   * The table of `dictionary`. This is the entry point for marshal.ts.
   *
   * @ignore
   */
  static tableOf<K, V>(
    dictionary: HashedMapCollection<K, V>,
  ): HashedTable<K, V> {
    return dictionary.#table;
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
