// Plain data is what needs none of the walker's rules: strings, finite numbers,
// booleans, null, and arrays and objects that have nothing to them but entries.

import { hasBuiltInSpelling, isThenable } from "./_to_json.ts";

export function isPlainArray(array: readonly unknown[]): boolean {
  return (array as { toJSON?: unknown }).toJSON === undefined &&
    array.constructor === Array;
}

/** Whether an object is plain, but for a `toJSON`. Its constructor is faster to get than its prototype. */
export function isPlainObject(value: object): value is Record<string, unknown> {
  const { constructor } = value;
  return (constructor === Object ||
    constructor === undefined && !("rawJSON" in value)) &&
    !isThenable(value) &&
    (value as Iterable<unknown>)[Symbol.iterator] === undefined &&
    (value as AsyncIterable<unknown>)[Symbol.asyncIterator] === undefined;
}

export function hasOnlyMembers(
  object: object,
): object is Record<string, unknown> {
  return isPlainObject(object) && object.toJSON === undefined;
}

/**
 * `hasOnlyMembers(object)` as source text. The function sees objects of every
 * kind, and pays for five lookups; a copy that sees one kind pays for none.
 */
export const ONLY_MEMBERS = `(object.constructor === Object ||
    object.constructor === undefined && !("rawJSON" in object)) &&
  typeof object.then !== "function" && object[Symbol.iterator] === undefined &&
  object[Symbol.asyncIterator] === undefined && object.toJSON === undefined`;

/** Whether a date is valid, and has only the built-in ways to spell itself. */
export function isOrdinaryDate(date: Date): boolean {
  return hasBuiltInSpelling(date) &&
    !Number.isNaN(date.getTime());
}

/** Whether `value` is a bigint, and the program has given those no `toJSON`. */
export function isOrdinaryBigInt(value: unknown): value is bigint {
  return typeof value === "bigint" &&
    (value as { toJSON?: unknown }).toJSON === undefined;
}
