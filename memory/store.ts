import { typeError } from "../_internal/argument.ts";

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
