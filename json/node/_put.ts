// Where a value goes, given a key or a pointer, and whether it may go there.

import { parseIndex } from "../_core/place.ts";
import { valuesEqual } from "../document/_equality.ts";
import { toValue } from "../document/_values.ts";
import { insertEntry, replaceRoot, replaceValue } from "./_edits.ts";
import { absentError, EDIT, kindError } from "./_errors.ts";
import { type NewValue, rootToAttach, toNewValue } from "./_new_value.ts";
import { indexedText } from "./_print.ts";
import type { Transaction } from "./_transaction.ts";
import { descend, type Entry, Value } from "./_tree.ts";

export function equal(a: Value, b: Value): boolean {
  return a.tape.kind(a.token) === b.tape.kind(b.token) &&
    valuesEqual(...indexedText(a), ...indexedText(b));
}

/** Puts `given` in the place of `old`, and returns the value that then stands there. */
export function replace(
  transaction: Transaction,
  old: Value,
  given: NewValue,
): Value {
  if (given === old) return old;
  const value = rootToAttach(given, old);
  // A primitive has no spelling of its own, so the same one changes nothing.
  if (
    !(given instanceof Value) && typeof given.plain !== "object" &&
    equal(old, value) && Object.is(given.plain, toValue(old.tape, old.token))
  ) return old;
  if (old.entry === undefined) {
    replaceRoot(transaction, old, value);
    return old;
  }
  replaceValue(transaction, old.entry, value);
  return value;
}

/** Adds an entry before `next`, or at the end. `key` is its name, which must be new, or its index. */
export function insert(
  transaction: Transaction,
  container: Value,
  next: Entry | undefined,
  key: string | number,
  given: NewValue,
): Value {
  const value = rootToAttach(given, container, key);
  const name = typeof key === "string" ? key : undefined;
  insertEntry(transaction, container, next, name, value);
  return value;
}

/**
 * Replaces what a container has under `key`, or else adds it: at the end, or if
 * `sorted`, before the first member with a greater name.
 */
export function put(
  transaction: Transaction,
  container: Value,
  key: string | number,
  given: NewValue,
  sorted = false,
): Value {
  const entry = container.find(key);
  if (entry) return replace(transaction, entry.child, given);
  const next = sorted && typeof key === "string"
    ? container.listed().list.firstAbove(key)
    : undefined;
  return insert(transaction, container, next, key, given);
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

/** Sets the value at the keys of a pointer. A missing parent becomes an array if it is that of `-`, and otherwise an object. */
export function putAt(
  transaction: Transaction,
  from: Value,
  keys: readonly string[],
  given: NewValue,
  sorted: boolean,
): Value {
  let [value, depth] = descend(from, keys);
  if (depth === keys.length) return replace(transaction, value, given);
  for (; depth < keys.length; depth++) {
    const child = depth === keys.length - 1
      ? given
      : toNewValue(keys[depth + 1] === "-" ? [] : {}, value);
    value = put(transaction, value, newKey(value, keys[depth]!), child, sorted);
  }
  return value;
}
