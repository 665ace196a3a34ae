// Which arrays a contract leaves to `serializeToStream`, to be written as its reader makes room.

import type { Emitter } from "../../writer/_emitter.ts";
import { isAsyncSource, isIterable } from "../../values/write/_walker.ts";

/** A collection of more items than this is streamed, so that it is never all in one buffer. */
const FEW_ITEMS = 256;

/** While a union tries a variant, what can be checked at once must be. */
export const trials = { open: 0 };

/** Whether a stream can take `value` for an array. */
export function isItemSource(out: Emitter, value: unknown): value is object {
  return out.streaming && typeof value === "object" && value !== null &&
    (isIterable(value) || isAsyncSource(value));
}

/** Whether a collection of `count` items is better left to a stream. */
export function isWorthStreaming(
  out: Emitter,
  count: number | undefined,
): boolean {
  return out.streaming && trials.open === 0 && !(count! <= FEW_ITEMS);
}
