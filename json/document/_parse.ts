import { duplicateName, errorAt, missingKey } from "../_core/fault.ts";
import { toUtf8, type Utf8Input } from "../_core/input.ts";
import { appendPointer, parsePointer } from "../_core/pointer.ts";
import type { Settings } from "../_core/settings.ts";
import { ARRAY, END } from "../_core/tag.ts";
import type { JsonError } from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import { indexWhole } from "./_indexer.ts";
import { Tape, TOKEN_WORDS } from "./_tape.ts";

/** Validates and indexes whole input. Its value is token 0. */
export function parseTape(input: JsonInput, settings: Settings): Tape {
  return indexUtf8(toUtf8(input, settings.encoding), settings);
}

/** As {@linkcode parseTape}, for input that is UTF-8 by now. */
export function indexUtf8(
  { bytes, encoding }: Utf8Input,
  settings: Settings,
): Tape {
  const tape = new Tape(bytes, settings);
  indexWhole(tape, encoding);
  checkNames(tape, 0);
  return tape;
}

/** Under `duplicates: "reject"`, throws for the first name that is repeated within a value. */
export function checkNames(tape: Tape, value: number): void {
  if (tape.settings.duplicates !== "reject") return;
  const open: (Set<string> | undefined)[] = [];
  for (
    let token = value, end = tape.next(value);
    token < end;
    token += TOKEN_WORDS
  ) {
    if (tape.tag(token) === END) {
      open.pop();
      continue;
    }
    const names = open.at(-1);
    if (names !== undefined) {
      const name = tape.string(token);
      if (names.has(name)) throw tape.error(duplicateName(name), token);
      names.add(name);
      token += TOKEN_WORDS;
    }
    if (tape.tag(token) >= ARRAY) {
      open.push(tape.isObject(token) ? new Set() : undefined);
    }
  }
}

/** The value at `pointer` from `token`, or a `missing` error. A bad pointer is blamed on `argument`. */
export function requireAt(
  tape: Tape,
  token: number,
  pointer: string,
  argument: string,
): number {
  const keys = parsePointer(pointer, argument);
  for (const [index, key] of keys.entries()) {
    const child = tape.step(token, key);
    if (child === undefined) throw missingError(tape, token, keys.slice(index));
    token = child;
  }
  return token;
}

/** The error for `keys` that lead nowhere from `token`. It has their pointer and its location. */
export function missingError(
  tape: Tape,
  token: number,
  keys: readonly (string | number)[],
): JsonError {
  const { pointer, location } = tape.placeOf(token);
  return errorAt(missingKey(tape.kind(token), keys[0]!), {
    pointer: keys.reduce<string>(appendPointer, pointer),
    location,
  });
}
