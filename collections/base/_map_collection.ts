import { typeError } from "../../_internal/argument.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import { KeyedCollection } from "./_keyed_collection.ts";

/**
 * The methods of `Map`, for both dictionaries.
 *
 * @internal
 */
export abstract class MapCollection<K, V>
  extends KeyedCollection<K, V, [K, V]> {
  /** The value of `key`, or `undefined` if it is absent. */
  get(key: K): V | undefined {
    return this.table.get(key);
  }

  /** The value of the key that `keyByText` would find. */
  getByText(text: StringSpan | Uint8Array): V | undefined {
    return this.table.valueOfText(text);
  }

  /** Sets the value of `key`. An equal key that is present stays, in its place. */
  set(key: K, value: V): this {
    this.table.set(key, value);
    return this;
  }

  /**
   * The value of `key`, after adding what `create` returns if it is absent. The
   * key is hashed once. If `create` throws, nothing is added.
   */
  getOrAdd(key: K, create: (key: K) => V): V {
    if (typeof create !== "function") {
      throw typeError("get or add", "create", create, "a function");
    }
    return this.table.getOrAdd(key, create);
  }

  /** Iterates over the values, in order. */
  values(): IteratorObject<V, undefined> {
    return this.iterate((_, value) => value);
  }

  /** Iterates over `[key, value]` pairs, in order. */
  entries(): IteratorObject<[K, V], undefined> {
    return this.iterate((key, value): [K, V] => [key, value]);
  }

  /** Iterates over `[key, value]` pairs, in order. */
  [Symbol.iterator](): IteratorObject<[K, V], undefined> {
    return this.entries();
  }

  /** Calls `visit` with each value and its key, in order. */
  forEach(
    visit: (value: V, key: K, dictionary: this) => void,
    thisArg?: unknown,
  ): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  /** Shows as a `Map`. */
  protected override preview(): Map<K, V> {
    return new Map(this);
  }
}
