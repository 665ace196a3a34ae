// Which class a contract is bound to, so that a union can write an instance with
// the variant that would read it back.

import type { Writing } from "../values/_writing.ts";
import { isLimit } from "./_call_stack.ts";
import type { Codec } from "./_codec.ts";
import { isPlain, isStruct } from "./_kinds.ts";

type ClassDistance = NonNullable<Codec["classDistance"]>;

/** What an instance of an unrelated class counts as in a sum of distances. */
const UNRELATED = 1_000_000;

/** How many steps up from an instance's own prototype `prototype` is, or `Infinity`. */
export function distanceTo(prototype: unknown, instance: object): number {
  let steps = 0;
  for (let each = instance; (each = Object.getPrototypeOf(each)); steps++) {
    if (each === prototype) return steps;
  }
  return Infinity;
}

/**
 * The `classDistance` of a function that makes instances, whose class nothing
 * declares. `remake` calls it on an instance's own data, and the result shows the
 * class. That is asked once for each class, unless it throws.
 */
export function probedDistance(
  remake: (instance: never) => unknown,
): ClassDistance {
  const known = new WeakMap<object, number | undefined>();
  return (instance) => {
    const own = Object.getPrototypeOf(instance);
    if (known.has(own)) return known.get(own);
    const made = callQuietly(remake, instance as never);
    if (made === THREW) return Infinity;
    const distance = isInstance(made)
      ? distanceTo(Object.getPrototypeOf(made), instance)
      : undefined;
    known.set(own, distance);
    return distance;
  };
}

/** Tells a union further out, if one is trying a variant, how well an instance suits the contract that writes it. */
export function addDistance(
  to: Writing,
  classDistance: ClassDistance,
  value: unknown,
): void {
  if (to.choices !== undefined && isInstance(value)) {
    to.classDistance += Math.min(classDistance(value) ?? 0, UNRELATED);
  }
}

/** Whether a value is an instance of a class that a contract could be bound to. */
export function isInstance(value: unknown): value is object {
  return !isPlain(value) && isStruct(value);
}

/** The `classDistance` of a union: that of its nearest variant. */
export function nearestDistance(
  codecs: readonly Codec[],
  instance: object,
): number {
  let nearest = Infinity;
  for (const { classDistance } of codecs) {
    nearest = Math.min(nearest, classDistance?.(instance) ?? Infinity);
  }
  return nearest;
}

/** The codecs that are bound to the most derived class of `value`, if any is bound to one of its classes. */
export function boundTo(
  codecs: readonly Codec[],
  value: unknown,
): Codec[] | undefined {
  if (!isInstance(value)) return undefined;
  const nearest = nearestDistance(codecs, value);
  return nearest === Infinity
    ? undefined
    : codecs.filter(({ classDistance }) => classDistance?.(value) === nearest);
}

/** What {@linkcode callQuietly} gives if the code throws. */
const THREW: unique symbol = /* @__PURE__ */ Symbol("threw");

/** Calls a user's code where what it throws is no issue of its own. */
export function callQuietly<T, U>(
  callback: (value: T) => U,
  value: T,
): U | typeof THREW {
  try {
    return callback(value);
  } catch (cause) {
    if (isLimit(cause)) throw cause;
    return THREW;
  }
}
