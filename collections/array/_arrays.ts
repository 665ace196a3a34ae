/**
 * What the collections that keep their items in arrays share: the limits of an
 * array, the `capacity` option, and the rules of `Array` for negative indexes.
 */

import { checkInteger } from "../../_internal/argument.ts";
import { checkCollectionOptions } from "../base/_collection.ts";

/**
 * Overwrites a slot that is no longer in use, to let go of what it held. Unlike
 * `undefined`, zero does not force an array of numbers to box its items.
 */
export const VACANT = 0 as never;

/** The greatest length of any list. */
export const MAX_LENGTH = 0xffff_ffff;

/** Giving an array a greater `length` than this makes V8 store it as a hash table. */
const MAX_PRESIZED_LENGTH = 0x200_0000;

/** Not far past this length, V8 ends the process instead of growing an array. */
export const MAX_ARRAY_CAPACITY = 100_000_000;

/** Options for the collections that keep their items in one block. */
export interface CapacityOptions {
  /** How many items fit before the storage first grows. The default is 0. */
  capacity?: number;
}

/** The capacity that `options` asks for. */
export function capacityOf(options: CapacityOptions): number {
  checkCollectionOptions(options);
  const { capacity = 0 } = options;
  checkInteger("create collection", "capacity", capacity, 0, MAX_LENGTH);
  return capacity;
}

/** Lengthens `array` in place. The new slots hold nothing worth reading. */
export function lengthen(array: unknown[], length: number): void {
  checkInteger("grow collection", "capacity", length, 0, MAX_ARRAY_CAPACITY);
  if (length <= MAX_PRESIZED_LENGTH) array.length = length;
  else while (array.length < length) array.push(VACANT);
}

/** The least power of two that is at least `count`. */
export function powerOfTwo(count: number): number {
  let power = 1;
  while (power < count) power *= 2;
  return power;
}

/** The index that `Array.prototype.at` reads, or -1 if there is none. */
export function relativeIndex(index: number, length: number): number {
  const offset = Math.trunc(index) || 0;
  const absolute = offset < 0 ? offset + length : offset;
  return absolute >= 0 && absolute < length ? absolute : -1;
}

/** Where a `start` or `end` of `Array.prototype.slice` points. */
export function relativeBound(bound: number, length: number): number {
  const offset = Math.trunc(bound) || 0;
  return offset < 0 ? Math.max(offset + length, 0) : Math.min(offset, length);
}
