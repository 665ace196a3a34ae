/**
 * Stores, which are the arrays and typed arrays under spans and lists: how one
 * is recognised, and how the items in it are compared and searched.
 */

import { typeError } from "../_internal/argument.ts";
import { checkAttached } from "../_internal/bytes.ts";

/** Any typed array, by the members that they all share. */
export interface TypedArray<T = number | bigint> extends ArrayBufferView {
  /** The item at an index. */
  [index: number]: T;
  /** How many items there are. */
  readonly length: number;
  /** The size of one item. */
  readonly BYTES_PER_ELEMENT: number;
  /** A view of part of the same memory. */
  subarray(start?: number, end?: number): TypedArray<T>;
  /** Copies `items` in, from `offset`. */
  set(items: ArrayLike<T>, offset?: number): void;
}

/** What a span looks into: an array or a typed array. */
export type Store<T> = readonly T[] | TypedArray<T>;

/**
 * Whether a store can keep objects alive. A typed array cannot, so its unused
 * slots need no clearing.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { holdsReferences } from "@ferrule/core/memory";
 *
 * assert.equal(holdsReferences([1, 2]), true);
 * assert.equal(holdsReferences(new Float64Array(2)), false);
 * ```
 */
export function holdsReferences(store: ArrayLike<unknown>): boolean {
  if (Array.isArray(store)) return true;
  if (ArrayBuffer.isView(store)) return false;
  throw typeError("test store", "store", store, "an array or a typed array");
}

/** Whether `value` is a typed array, of any kind and from any realm. */
export function isTypedArray<T>(value: unknown): value is TypedArray<T> {
  return ArrayBuffer.isView(value) && "length" in value;
}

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
