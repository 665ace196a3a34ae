/** The order of `<`, for a sorted collection that was given no `compare`. */
import { describe } from "../../_internal/argument.ts";
import { isDate } from "../../_internal/realm.ts";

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

function searchNumbers(keys: number[], key: number): number {
  if (keys.length === 0) return ~0;
  let low = 0;
  // No branch depends on a comparison, which for random keys is mispredicted half the time.
  for (let count = keys.length; count > 1;) {
    const half = count >> 1;
    low += half & -(keys[low + half]! <= key);
    count -= half;
  }
  const found = keys[low]!;
  return found < key ? ~(low + 1) : found > key ? ~low : low;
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
