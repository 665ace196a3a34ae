import type { StringSpan } from "../../memory/string_span.ts";
import type { Step } from "../_iteration.ts";
import type { Comparer } from "../comparer.ts";

/** Keys in order of insertion, each with a value: the storage of sets and dictionaries. */
export interface Table<K, V, Place = unknown> {
  readonly comparer: Comparer<K>;
  readonly size: number;
  /** Moves at each change that iteration does not survive. */
  readonly version: number;
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): void;
  getOrAdd(key: K, create: (key: K) => V): V;
  /** The key as it was stored, adding it with no value if it is new. */
  intern(key: K): K;
  delete(key: K): boolean;
  clear(): void;
  /** Steps through the entries, giving what `select` makes of each. */
  walk<U>(select: (key: K, value: V) => U): Step<U>;
  /** The stored key that `text` spells. */
  keyOfText(text: StringSpan | Uint8Array): K | undefined;
  /** The value of the key that `text` spells. */
  valueOfText(text: StringSpan | Uint8Array): V | undefined;
  /** Where the value of `key` is, until the next addition or removal. */
  locate(key: K): Place | undefined;
  /** As `locate`, first adding `key` with `value` if it is new. */
  locateOrAdd(key: K, value: V): Place;
  read(place: Place): V;
  write(place: Place, value: V): void;
}
