/**
 * What sets and dictionaries ask of their storage. `BTree` is a `Table`.
 * `HashTable` is a `HashedTable` for any comparer, and `NativeTable` is a
 * faster one for the default comparer.
 */

import type { BytesLike } from "../../_internal/bytes.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import type { Comparer } from "../comparers.ts";

/** Distinct keys, each with a value: the storage of a set or a dictionary. */
export interface Table<K, V> {
  /** What decides which keys are equal. Tables that share it agree on every key. */
  readonly comparer: unknown;
  readonly size: number;
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): void;
  getOrAdd(key: K, create: (key: K) => V): V;
  delete(key: K): boolean;
  clear(): void;
  /** Iterates over what `select` makes of each entry. */
  iterate<U>(select: (key: K, value: V) => U): IteratorObject<U, undefined>;
}

/**
 * A table that finds keys by their hashes, and keeps them in order of insertion.
 * A `Place` is the address of one value.
 */
export interface HashedTable<K, V, Place = unknown> extends Table<K, V> {
  readonly comparer: Comparer<K>;
  /** A number that differs after any change that iteration does not survive. */
  readonly version: number;
  /** The key as it was stored, adding it with no value if it is new. */
  intern(key: K): K;
  /** The stored key that `text` spells. */
  keyOfText(text: StringSpan | BytesLike): K | undefined;
  /** The value of the key that `text` spells. */
  valueOfText(text: StringSpan | BytesLike): V | undefined;
  /** Where the value of `key` is, until the next addition or removal. */
  locate(key: K): Place | undefined;
  /** As `locate`, first adding `key` with `value` if it is new. */
  locateOrAdd(key: K, value: V): Place;
  read(place: Place): V;
  write(place: Place, value: V): void;
}
