import { appendPointer, parsePointer, toLocation } from "../_core/place.ts";
import { wrongType } from "../_core/scalars.ts";
import {
  errorAt,
  JsonError,
  type JsonLocation,
  missingKey,
  type Place,
  restated,
} from "../json_error.ts";
import { descend, pointerOf, type Value } from "./_tree.ts";

/** The action that the errors of edits name. */
export const EDIT = "edit JSON";

/** Where a value stood in the input, unless an edit wrote it. */
export function locationOf({ text, token }: Value): JsonLocation | undefined {
  return text.from === "input"
    ? toLocation(text.tape.positionOf(token))
    : undefined;
}

/** The place of a value, or of what `keys` would lead to from it. */
export function placeOf(
  value: Value,
  keys: readonly (string | number)[] = [],
): Place {
  return {
    pointer: keys.reduce<string>(appendPointer, pointerOf(value)),
    location: locationOf(value),
  };
}

/** A value is not what was `expected`, a phrase such as `"an array"`. */
export function kindError(
  value: Value,
  expected: string,
  action?: string,
  hint?: string,
): JsonError {
  const fault = wrongType(expected, value.tape.token(value.token), hint);
  return errorAt(fault, placeOf(value), action);
}

/** `keys` lead nowhere from `value`. */
export function absentError(
  value: Value,
  keys: readonly (string | number)[],
  action?: string,
): JsonError {
  const fault = missingKey(value.tape.kind(value.token), keys[0]!);
  return errorAt(fault, placeOf(value, keys), action);
}

/** The value at the keys of a pointer, or a `missing` error. */
export function requireKeys(value: Value, keys: readonly string[]): Value {
  const [reached, depth] = descend(value, keys);
  if (depth < keys.length) throw absentError(reached, keys.slice(depth));
  return reached;
}

/**
 * Runs `read` on text that was printed for `value`. No user has seen that text,
 * so an error gets the place of the node at fault instead of a place in it.
 */
export function withNodePlaces<T>(value: Value, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const keys = parsePointer(error.pointer);
    const [reached, depth] = descend(value, keys);
    throw restated(error, placeOf(reached, keys.slice(depth)));
  }
}
