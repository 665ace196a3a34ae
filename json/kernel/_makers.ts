// The ways to make an object from its names and values.

import {
  Constants,
  isJavaScriptCore,
  MAX_COMPILED_FIELDS,
  spellName,
} from "../_core/engine.ts";
import { isInherited, mayBeIndex, setOwn } from "../_core/plain_values.ts";

/** Gives the value of the word at an address. */
export type WordReader = (at: number) => unknown;

/** Makes the object whose values are the words from `at` on. */
export type Maker = (at: number) => Record<string, unknown>;

/** A maker that sets one name after another. `window.number` changes whenever other code may have run. */
export function loopMaker(
  names: readonly string[],
  read: WordReader,
  window: { readonly number: number },
): Maker {
  let checkedIn: number | undefined;
  let ordinary = false;
  return (at) => {
    // `Object.prototype` can gain a setter at any time.
    if (checkedIn !== window.number) {
      checkedIn = window.number;
      ordinary = !names.some((name) => mayBeIndex(name) || isInherited(name));
    }
    const object: Record<string, unknown> = {};
    for (let i = 0; i < names.length; i++) {
      if (ordinary) object[names[i]!] = read(at + i);
      else setOwn(object, names[i]!, read(at + i));
    }
    return object;
  };
}

/**
 * A maker of generated code, with a reader for each name, or `undefined` where
 * there can be none. It allocates an object in its final layout at once.
 */
export function generatedMaker(
  names: readonly string[],
  readers: readonly WordReader[],
): Maker | undefined {
  if (names.length > MAX_COMPILED_FIELDS) return undefined;
  const constants = new Constants();
  const values = readers.map((read, i) => `${constants.of(read)}(at + ${i})`);
  const literals = names.map(spellName);
  if (!literals.includes(undefined)) {
    const members = literals.map((literal, i) => `${literal}: ${values[i]}`);
    return constants.compile(`(at) => ({ ${members.join(", ")} })`);
  }

  // V8 is slow to copy an object that has indexes.
  if (names.some(mayBeIndex)) return undefined;
  // Names that may not be spelled are passed in. Overwriting a copy of an
  // object that has them is several times as fast as computed keys.
  const template = JSON.parse(
    `{${names.map((name) => `${JSON.stringify(name)}:null`)}}`,
  );
  // Some versions of V8 can misread an escaped name (nodejs/node#63785).
  if (!names.every((name) => Object.hasOwn(template, name))) return undefined;
  const stores = names.map((name, i) =>
    `object[${constants.of(name)}] = ${values[i]};`
  );
  return constants.compile(`(at) => {
    const object = { ...${constants.of(template)} };
    ${stores.join("\n")}
    return object;
  }`);
}

let startsBare: boolean | undefined;

/**
 * Makes an object that may be a map: `names` are those of its first values, and
 * a name and a value follow for each further member.
 */
export function makeLoose(
  names: readonly string[],
  values: readonly unknown[],
): Record<string, unknown> {
  // With no prototype V8 makes a hash table from the start, and no hidden
  // classes, and no name can meet a setter. Indexes, and JavaScriptCore, only
  // lose by it.
  const bare = (startsBare ??= !isJavaScriptCore()) &&
    typeof values[names.length] !== "number";
  const object: Record<string, unknown> = bare ? Object.create(null) : {};
  for (let at = 0; at < values.length; at++) {
    const name = at < names.length
      ? names[at]!
      : values[at++] as string | number;
    if (bare && typeof name === "string" && !mayBeIndex(name)) {
      object[name] = values[at];
    } else setOwn(object, name, values[at]);
  }
  return bare ? Object.setPrototypeOf(object, Object.prototype) : object;
}
