/**
 * The order of a sorted collection: the options that choose an order and a
 * range within it, and the default order, which is that of `<`. That operator
 * orders keys consistently only within one kind, so a collection without
 * `compare` holds keys of a single kind.
 */

import { describe } from "../../_internal/argument.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { isDate } from "../../_internal/realm.ts";

/** Options for the sorted collections. */
export interface SortedOptions<K> {
  /**
   * Orders keys, as for `Array.prototype.sort`; those for which it gives zero are
   * the same key. Without it they ascend by `<`, and must all be numbers and
   * bigints, all strings, or all dates.
   */
  compare?: ((a: K, b: K) => number) | undefined;
}

/** A stretch of a sorted collection. Neither bound need be a key that is present. */
export interface RangeOptions<K> {
  /** The lower bound, which is included. By default there is none. */
  from?: K | undefined;
  /** The upper bound, which is left out. By default there is none. */
  to?: K | undefined;
  /** Whether to give the same keys from the greatest down. The default is `false`. */
  reverse?: boolean | undefined;
}

/** How many numbers share a cache line of 64 bytes. */
const KEYS_IN_LINE = 8;

/** The kinds of key that `<` puts in order among themselves, but not among each other. */
export type KeyKind = "numbers" | "strings" | "dates";

/** The kind of `key`, or `undefined` if it has no place in any order. */
export function kindOf(key: unknown): KeyKind | undefined {
  if (typeof key === "number") return key === key ? "numbers" : undefined;
  if (typeof key === "string") return "strings";
  if (typeof key === "bigint") return "numbers";
  return isDate(key) && !Number.isNaN(key.getTime()) ? "dates" : undefined;
}

/** The error for a key that has no kind, or not the `kind` of the keys that are present. */
export function unorderedError(
  action: string,
  name: string,
  key: unknown,
  kind: KeyKind | undefined,
): Error {
  const start = `Cannot ${action}: "${name}" is`;
  if (kindOf(key) === undefined && (key !== key || isDate(key))) {
    return new RangeError(`${start} ${key}, which has no order`);
  }
  const rule = kindOf(key) === undefined
    ? "must be a number, bigint, string or Date"
    : `the keys are ${kind}`;
  return new TypeError(
    `${start} ${describe(key)} but ${rule}; give the collection "compare"`,
  );
}

/**
 * The index of `key` in sorted `keys` of its kind, or else the `~` of where it
 * would go.
 */
export function searchByDefault<K>(keys: K[], key: K): number {
  return fastPaths && typeof key === "number"
    ? searchNumbers(keys as number[], key)
    : binarySearch(keys, key);
}

function binarySearch<K>(keys: K[], key: K): number {
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle]! < key) low = middle + 1;
    else high = middle;
  }
  return low === keys.length || key < keys[low]! ? ~low : low;
}

/**
 * A fast path for numbers. In a large tree the time goes to waiting for memory,
 * and a binary search waits for one cache line after another. This reads the
 * last key of every line, which the processor can fetch all at once, to find
 * the line in which `key` belongs. It then reads along that line.
 *
 * Numbers also gain from having `<` to themselves: V8 compiles it to one
 * instruction only where it has seen no other type.
 */
function searchNumbers(keys: number[], key: number): number {
  const { length } = keys;
  let index = 0;
  for (let i = KEYS_IN_LINE - 1; i < length; i += KEYS_IN_LINE) {
    index += KEYS_IN_LINE * +(keys[i]! < key);
  }
  while (index < length && keys[index]! < key) index++;
  return index === length || key < keys[index]! ? ~index : index;
}
