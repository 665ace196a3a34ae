import { typeError } from "../_internal/argument.ts";
import type { TypedArray } from "../_internal/typed_array.ts";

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
