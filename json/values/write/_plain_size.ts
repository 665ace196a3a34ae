// Plain data is what `JSON.stringify` writes just as Ferrule would. Its size is
// a guess at the length of its JSON.

import { isThenable } from "./_to_json.ts";

/** A value of this size is taken apart, so that a stream can stop inside it. What is not plain counts as this. */
const TOO_LARGE = 32_768;
const SCALAR_SIZE = 8;
const MAX_LEVELS = 32;

/** How many more members are to be examined for a getter. */
let examinations = 0;

/**
 * The size of `value`, or `undefined` unless it is plain data that is not too
 * large, of at most `levels`. Measuring reads every member, and so runs getters.
 * Looking for them is slow, but is done for the first `examined` members.
 */
export function plainSize(
  value: unknown,
  levels: number,
  examined = 0,
): number | undefined {
  examinations = examined;
  const size = sizeOf(value, Math.min(levels, MAX_LEVELS));
  return size < TOO_LARGE ? size : undefined;
}

function sizeOf(value: unknown, levels: number): number {
  if (typeof value === "string") return value.length + 3;
  if (typeof value === "number") {
    return Number.isFinite(value) ? SCALAR_SIZE : TOO_LARGE;
  }
  if (typeof value === "object" && value !== null) {
    return sizeOfContainer(value, levels);
  }
  return value === null || value === undefined || typeof value === "boolean"
    ? SCALAR_SIZE
    : TOO_LARGE;
}

function sizeOfContainer(value: object, levels: number): number {
  if (levels-- <= 0) return TOO_LARGE;
  let size = 2;
  if (Array.isArray(value)) {
    if (!isPlainArray(value)) return TOO_LARGE;
    for (let i = 0; i < value.length && size < TOO_LARGE; i++) {
      const item = value[i];
      // A double that is passed to a function must first be copied to the heap.
      size += Number.isFinite(item) ? SCALAR_SIZE : sizeOf(item, levels);
    }
    return size;
  }
  if (!isPlainObject(value) || value.toJSON !== undefined) return TOO_LARGE;
  for (const name in value) {
    if (examinations > 0 && isGetter(value, name)) return TOO_LARGE;
    size += name.length + 3 + sizeOf(value[name], levels);
    if (size >= TOO_LARGE) break;
  }
  return size;
}

interface LooksUpGetters {
  __lookupGetter__(name: string): unknown;
}

function isGetter(object: object, name: string): boolean {
  examinations--;
  // This is several times as fast as asking for the descriptor.
  return (Object.prototype as LooksUpGetters).__lookupGetter__.call(
    object,
    name,
  ) !== undefined;
}

export function isPlainArray(array: readonly unknown[]): boolean {
  return (array as { toJSON?: unknown }).toJSON === undefined &&
    array.constructor === Array;
}

/** Whether `value` has nothing to it but its members. Its constructor is faster to get than its prototype. */
export function isPlainObject(value: object): value is Record<string, unknown> {
  const { constructor } = value;
  return (constructor === Object ||
    constructor === undefined && !("rawJSON" in value)) &&
    !isThenable(value) &&
    (value as Iterable<unknown>)[Symbol.iterator] === undefined &&
    (value as AsyncIterable<unknown>)[Symbol.asyncIterator] === undefined;
}
