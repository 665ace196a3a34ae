/**
 * A fast path for the default comparer: a table that is the engine's own `Map`.
 * The engine remembers the hash of each string and object, whereas a
 * `HashTable` has to compute it at each lookup. The choice is made once, when a
 * collection is created.
 */

import type { BytesLike } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import { CheckedIterator, DONE } from "../base/_collection.ts";
import {
  type Comparer,
  type ComparerOptions,
  defaultComparer,
} from "../comparers.ts";
import { comparerOf, HashTable } from "./_hash_table.ts";
import type { HashedTable } from "./_table.ts";

/** The fastest table for the comparer that `options` asks for. */
export function createTable<K, V>(
  options: ComparerOptions<K>,
  holds: "keys" | "entries",
): HashedTable<K, V> {
  const comparer = comparerOf(options);
  return fastPaths && comparer === defaultComparer
    ? new NativeTable<K, V>()
    : new HashTable<K, V>(comparer, holds);
}

/** A `Map` gives no address of a value, so the place of one is its key. */
interface KeyPlace<K> {
  readonly key: K;
}

/** The table for the default comparer. */
class NativeTable<K, V> implements HashedTable<K, V, KeyPlace<K>> {
  readonly #map = new Map<K, V>();
  /**
   * `version` is the size plus this. So it grows at an addition, with no
   * counter to update, and a deletion, which iteration survives, leaves it as
   * it is.
   */
  #removals = 0;
  /** `Map` cannot find a key by text, so the first such lookup copies the string keys here. */
  #strings: HashTable<K, undefined> | undefined;

  get comparer(): Comparer<K> {
    return defaultComparer;
  }

  get size(): number {
    return this.#map.size;
  }

  get version(): number {
    return this.#map.size + this.#removals;
  }

  has(key: K): boolean {
    return this.#map.has(key);
  }

  get(key: K): V | undefined {
    return this.#map.get(key);
  }

  set(key: K, value: V): void {
    this.#map.set(key, value);
    if (this.#strings !== undefined && typeof key === "string") {
      this.#strings.intern(key);
    }
  }

  getOrAdd(key: K, create: (key: K) => V): V {
    const stored = this.#map.get(key);
    if (stored !== undefined || this.#map.has(key)) return stored!;
    const value = create(key);
    this.set(key, value);
    return value;
  }

  intern(key: K): K {
    this.set(key, undefined as V);
    // `Map` stores -0 as 0.
    return key === 0 ? 0 as K : key;
  }

  delete(key: K): boolean {
    if (!this.#map.delete(key)) return false;
    this.#removals++;
    if (typeof key === "string") this.#strings?.delete(key);
    return true;
  }

  clear(): void {
    if (this.size === 0) return;
    this.#removals += this.size + 1;
    this.#map.clear();
    this.#strings = undefined;
  }

  iterate<U>(select: (key: K, value: V) => U): IteratorObject<U, undefined> {
    const entries = this.#map.entries();
    return new CheckedIterator(() => this.version, () => {
      const { done, value: entry } = entries.next();
      return done ? DONE : select(entry[0], entry[1]);
    });
  }

  keyOfText(text: StringSpan | BytesLike): K | undefined {
    if (this.#strings === undefined) {
      this.#strings = new HashTable(this.comparer, "keys");
      for (const key of this.#map.keys()) {
        if (typeof key === "string") this.#strings.intern(key);
      }
    }
    return this.#strings.keyOfText(text);
  }

  valueOfText(text: StringSpan | BytesLike): V | undefined {
    const key = this.keyOfText(text);
    return key === undefined ? undefined : this.get(key);
  }

  locate(key: K): KeyPlace<K> | undefined {
    return this.#map.has(key) ? { key } : undefined;
  }

  locateOrAdd(key: K, value: V): KeyPlace<K> {
    if (!this.#map.has(key)) this.set(key, value);
    return { key };
  }

  read({ key }: KeyPlace<K>): V {
    return this.#map.get(key)!;
  }

  write({ key }: KeyPlace<K>, value: V): void {
    this.#map.set(key, value);
  }
}
