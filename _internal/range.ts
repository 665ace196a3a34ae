/**
 * The one form of `RangeError`: the failed action, the argument at fault and
 * its valid range. Each check is small enough to inline, and leaves building
 * the message to {@linkcode rangeError}.
 */

import { describe } from "./argument.ts";

/** The error for an argument that is not an integer from `min` to `max`. */
export function rangeError(
  action: string,
  name: string,
  value: unknown,
  min: number,
  max: number,
): RangeError {
  const shown = typeof value === "number" ? value : describe(value);
  const valid = max < min
    ? "the valid range is empty"
    : max >= Number.MAX_SAFE_INTEGER
    ? `must be an integer of at least ${min}`
    : `must be an integer from ${min} to ${max}`;
  return new RangeError(`Cannot ${action}: "${name}" is ${shown} but ${valid}`);
}

/** Throws unless `value` is an integer from `min` to `max`, both included. */
export function checkInteger(
  action: string,
  name: string,
  value: number,
  min: number,
  max: number,
): void {
  if (!(Number.isInteger(value) && value >= min && value <= max)) {
    throw rangeError(action, name, value, min, max);
  }
}

/** Throws unless `value` is an integer that is not negative. */
export function checkCount(action: string, name: string, value: number): void {
  checkInteger(action, name, value, 0, Infinity);
}

/** Throws unless `index` names one of `length` items. */
export function checkIndex(
  action: string,
  index: number,
  length: number,
): void {
  checkInteger(action, "index", index, 0, length - 1);
}

/**
 * Throws unless the `length` items from `start` lie within `total` items.
 * Returns the length, which by default is that of the rest.
 */
export function checkWindow(
  action: string,
  start: number,
  length: number | undefined,
  total: number,
): number {
  checkInteger(action, "start", start, 0, total);
  if (length === undefined) return total - start;
  checkInteger(action, "length", length, 0, total - start);
  return length;
}
