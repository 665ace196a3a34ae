/** The order of `<`, for a sorted collection that was given no `compare`. */
import { describe } from "../../_internal/argument.ts";
import { isDate } from "../../_internal/realm.ts";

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
 *
 * Numbers have a loop of their own, since an engine compiles `<` to one
 * instruction only where it has seen nothing else.
 */
export function searchByDefault<K>(keys: K[], key: K): number {
  return typeof key === "number"
    ? searchNumbers(keys as number[], key)
    : searchOthers(keys, key);
}

/**
 * In a large tree the time goes to waiting for memory, and a binary search waits
 * for one cache line after another. This asks for all of them at once, to find
 * the line in which `key` belongs, and then reads along that one.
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

function searchOthers<K>(keys: K[], key: K): number {
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle]! < key) low = middle + 1;
    else high = middle;
  }
  return low === keys.length || key < keys[low]! ? ~low : low;
}
