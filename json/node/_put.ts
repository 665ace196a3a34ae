// Where a value goes, given a key or a pointer, and whether it may go there.

import { restated } from "../_core/fault.ts";
import { parseIndex } from "../_core/pointer.ts";
import { valuesEqual } from "../document/_equality.ts";
import { toValue } from "../document/_values.ts";
import { JsonError } from "../json_error.ts";
import { insertEntry, replaceRoot, replaceValue } from "./_edits.ts";
import { absentError, EDIT, kindError, placeOf } from "./_errors.ts";
import { snapshot } from "./_print.ts";
import { unplacedRoot, writePlain } from "./_roots.ts";
import { descend, pointerOf, rootOf, Value } from "./_tree.ts";

/**
 * The root that is to go under `host`, at `key`: `given` itself if that is a
 * value that is free to go there, or else one made from it.
 */
export function incoming(
  given: unknown,
  host: Value,
  key?: string | number,
): Value {
  if (given instanceof Value) return checkFree(given, host);
  const { settings } = host.tape;
  try {
    return unplacedRoot(writePlain(given, settings), settings);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const { pointer } = placeOf(host, key === undefined ? [] : [key]);
    throw restated(error, { pointer: pointer + error.pointer }, EDIT);
  }
}

function checkFree(value: Value, host: Value): Value {
  if (value.entry) {
    throw new TypeError(
      `Cannot attach node: "value" has a parent already, at ${
        pointerOf(value)
      }; detach() or clone() it first`,
    );
  }
  // A root that was never looked into has no descendant to be the host.
  if (value === (value.visited || value.listing ? rootOf(host) : host)) {
    throw new TypeError(
      'Cannot attach node: "value" would be inside itself; clone() it first',
    );
  }
  return value;
}

export function equal(a: Value, b: Value): boolean {
  return a.tape.kind(a.token) === b.tape.kind(b.token) &&
    valuesEqual(...snapshot(a), ...snapshot(b));
}

/** Puts `given` in the place of `old`, and returns the value that then stands there. */
export function replace(old: Value, given: unknown): Value {
  if (given === old) return old;
  const value = incoming(given, old);
  // A primitive has no spelling of its own, so the same one changes nothing.
  if (
    typeof given !== "object" && equal(old, value) &&
    Object.is(given, toValue(old.tape, old.token))
  ) return old;
  if (old.entry === undefined) {
    replaceRoot(old, value);
    return old;
  }
  replaceValue(old.entry, value);
  return value;
}

/** Adds an entry at an index that is in range. A member's `name` must be new. */
export function insert(
  container: Value,
  index: number,
  name: string | undefined,
  given: unknown,
): Value {
  const value = incoming(given, container, name ?? index);
  insertEntry(container, container.listed().list.at(index), name, value);
  return value;
}

/** Replaces what a container has under `key`, or else adds it at the end. */
export function put(
  container: Value,
  key: string | number,
  given: unknown,
): Value {
  const entry = container.find(key);
  if (entry) return replace(entry.child, given);
  const name = typeof key === "string" ? key : undefined;
  return insert(container, container.length, name, given);
}

/** The name or index that a pointer's key gives a new entry of `container`. `-` is an array's end. */
export function newKey(container: Value, key: string): string | number {
  if (container.isObject) return key;
  if (!container.isArray) {
    throw kindError(container, "an object or an array", EDIT);
  }
  const index = key === "-" ? container.length : parseIndex(key);
  if (index !== undefined && index <= container.length) return index;
  throw absentError(container, [key], EDIT);
}

/** Sets the value at the keys of a pointer, with new objects for the parents that are missing. */
export function putAt(
  from: Value,
  keys: readonly string[],
  given: unknown,
): Value {
  let [value, depth] = descend(from, keys);
  if (depth === keys.length) return replace(value, given);
  for (; depth < keys.length; depth++) {
    value = put(
      value,
      newKey(value, keys[depth]!),
      depth === keys.length - 1 ? given : {},
    );
  }
  return value;
}
