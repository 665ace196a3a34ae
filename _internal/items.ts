/** How spans recognise their stores, and compare and find the items in them. */
import { typeError } from "./argument.ts";
import { checkAttached } from "./bytes.ts";
import { isTypedArray } from "./typed_array.ts";

/** Throws unless `value` is an array, or a typed array that still has its memory. */
export function checkStore(action: string, name: string, value: unknown): void {
  if (Array.isArray(value)) return;
  if (!isTypedArray(value)) {
    throw typeError(action, name, value, "an array or a typed array");
  }
  if (value.length === 0) checkAttached(action, name, value);
}

/** Equality as `Array.prototype.includes` has it: `===`, but `NaN` equals `NaN`. */
export function sameItem(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** The order of `<`, then `NaN`, then `undefined`, where the built-in sorts put them. */
export function ascending<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : rankOf(a) - rankOf(b);
}

function rankOf(item: unknown): number {
  return item === undefined ? 2 : item !== item ? 1 : 0;
}

/**
 * The first of `length` sorted places at which `orderAt` is zero, or else the
 * `~` of the first at which it is not negative.
 */
export function bisect(
  length: number,
  orderAt: (index: number) => number,
): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = low + (high - low >>> 1);
    if (orderAt(middle) < 0) low = middle + 1;
    else high = middle;
  }
  return low < length && orderAt(low) === 0 ? low : ~low;
}
