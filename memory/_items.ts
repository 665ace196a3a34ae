/** How spans recognise their stores, and compare the items in them. */
import { typeError } from "./_argument.ts";
import type { TypedArray } from "./store.ts";

/** Whether `value` is a typed array, of any kind and from any realm. */
export function isTypedArray<T>(value: unknown): value is TypedArray<T> {
  return ArrayBuffer.isView(value) && "length" in value;
}

/** Throws unless `value` is an array or a typed array. */
export function checkStore(action: string, name: string, value: unknown): void {
  if (!Array.isArray(value) && !isTypedArray(value)) {
    throw typeError(action, name, value, "an array or a typed array");
  }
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
