// A value on its way into a tree, in two stages. Serializing it runs the user's
// code (`toJSON`, getters, iterators), which may itself edit trees, so an edit
// does that before it looks at its tree or starts its transaction.

import { JsonError, restated } from "../json_error.ts";
import { EDIT, placeOf } from "./_errors.ts";
import { plainRoot, writePlain } from "./_roots.ts";
import { pointerOf, rootOf, Value } from "./_tree.ts";

/** A plain value and its JSON. An error is kept until the value's place is known. */
interface Serialized {
  readonly plain: unknown;
  readonly json: Uint8Array | JsonError;
}

/** The value of a node, or a plain value that has been serialized. */
export type NewValue = Value | Serialized;

/** The first stage: serializes a plain value under the options of `tree`. */
export function toNewValue(plain: unknown, tree: Value): NewValue {
  try {
    return { plain, json: writePlain(plain, tree.tape.settings) };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { plain, json: error };
  }
}

/** The second stage: the root to attach under `host`, at `key`, or in the place of `host`. */
export function rootToAttach(
  given: NewValue,
  host: Value,
  key?: string | number,
): Value {
  if (given instanceof Value) return checkAttachable(given, host);
  const { json } = given;
  if (!(json instanceof JsonError)) return plainRoot(json, host.tape.settings);
  const { pointer } = placeOf(host, key === undefined ? [] : [key]);
  throw restated(json, { pointer: pointer + json.pointer }, EDIT);
}

function checkAttachable(value: Value, host: Value): Value {
  if (value.entry) {
    throw new TypeError(
      `Cannot attach node: "value" has a parent already, at ${
        pointerOf(value)
      }; detach() or clone() it first`,
    );
  }
  // A value with no entries yet has no descendants, which saves the walk up from `host`.
  if (value === (value.visited || value.listing ? rootOf(host) : host)) {
    throw new TypeError(
      'Cannot attach node: "value" would be inside itself; clone() it first',
    );
  }
  return value;
}
