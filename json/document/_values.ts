// From an index to plain values. `JSON.parse` builds objects faster than script
// can, so it gets every slice that the index shows to be safe, and the big
// integers that it rounded are mended afterwards.

import { BufferPool } from "../../memory/buffer_pool.ts";
import { CLOSE_BRACKET, COMMA, OPEN_BRACKET, SPACE } from "../_core/ascii.ts";
import {
  ARRAY,
  END,
  ESCAPED,
  LONG_INTEGER,
  NEEDS_MENDING,
  STRING,
} from "../_core/tag.ts";
import { decodeUtf8, SAFE_TEXT_LENGTH } from "../_core/utf8.ts";
import { plainScalar } from "../_core/plain_scalar.ts";
import { TOO_MANY_DIGITS } from "../_core/exact.ts";
import { isDigit } from "../_core/scanners.ts";
import { type Tape, TOKEN_WORDS } from "./_tape.ts";

type Container = unknown[] | Record<string, unknown>;

/** Mending recurses, so below this depth the builder takes over. */
const MAX_MEND_DEPTH = 64;

/** Whether `JSON.parse` gives what the settings ask for, big integers aside. */
function parsesNatively({ strict, settings }: Tape): boolean {
  return strict && settings.numbers !== "exact" &&
    settings.duplicates !== "first";
}

/** The plain value of a token. `text` is the value's own text, if that is at hand. */
export function toValue(tape: Tape, token: number, text?: string): unknown {
  if (tape.tag(token) < ARRAY) return scalarValue(tape, token);
  const native = parsesNatively(tape);
  if (!native || !fitsNative(tape, token)) return build(tape, token, native);
  return mend(tape, token, JSON.parse(text ?? tape.text(token)), 0);
}

/** The plain values of a tape's roots, from one call of `JSON.parse`. */
export function rootValues(tape: Tape): unknown[] {
  const { roots } = tape.origin;
  if (roots.length === 1 || !parsesNatively(tape)) {
    return roots.map((root) => toValue(tape, root));
  }

  // The roots become one array: whatever lies between them turns into a comma.
  const shift = 1 - tape.start(roots[0]!);
  const end = tape.end(roots.at(-1)!);
  const lease = BufferPool.shared.rent(end + shift + 1);
  const array = lease.bytes;
  array.set(tape.bytes.subarray(1 - shift, end), 1);
  for (let i = 1; i < roots.length; i++) {
    let gap = tape.end(roots[i - 1]!) + shift;
    array[gap++] = COMMA;
    for (const next = tape.start(roots[i]!) + shift; gap < next; gap++) {
      array[gap] = SPACE;
    }
  }
  array[0] = OPEN_BRACKET;
  array[end + shift] = CLOSE_BRACKET;
  const values: unknown[] = JSON.parse(decodeUtf8(array, 0, end + shift + 1));
  lease.dispose();

  for (let i = 0; i < roots.length; i++) {
    if (needsMending(tape, roots[i]!)) {
      values[i] = mend(tape, roots[i]!, values[i], 0);
    }
  }
  return values;
}

/** Sets an own property, as `JSON.parse` does, even if the name is `__proto__`. */
export function setOwn(
  object: Record<string, unknown>,
  name: string,
  value: unknown,
): void {
  if (name !== "__proto__") object[name] = value;
  else {Object.defineProperty(object, name, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });}
}

/** A container that may be too long for a string is taken apart first. */
function fitsNative(tape: Tape, token: number): boolean {
  return tape.end(token) - tape.start(token) <= SAFE_TEXT_LENGTH;
}

function scalarValue(tape: Tape, token: number): unknown {
  const tag = tape.tag(token);
  if (tag >= STRING) return tape.string(token);
  const value = plainScalar(
    tape.bytes,
    tape.start(token),
    tape.end(token),
    tag,
    tape.settings.numbers,
  );
  if (value === undefined) throw tape.error(TOO_MANY_DIGITS, token);
  return value;
}

function needsMending(tape: Tape, token: number): boolean {
  const tag = tape.tag(token);
  return tag >= ARRAY + NEEDS_MENDING ||
    tag === LONG_INTEGER && tape.settings.numbers === "auto";
}

/** Corrects `value`, which `JSON.parse` made from `token`. */
function mend(
  tape: Tape,
  token: number,
  value: unknown,
  depth: number,
): unknown {
  if (!needsMending(tape, token)) return value;
  if (tape.tag(token) === LONG_INTEGER) return scalarValue(tape, token);
  if (depth === MAX_MEND_DEPTH) return build(tape, token, false);
  const closer = tape.closer(token);
  let index = 0;

  if (Array.isArray(value)) {
    for (
      let item = token + TOKEN_WORDS;
      item < closer;
      item = tape.next(item), index++
    ) {
      if (needsMending(tape, item)) {
        value[index] = mend(tape, item, value[index], depth + 1);
      }
    }
    return value;
  }

  // Keys come back in the order written, and so need no decoding, unless some
  // look like array indexes, which come first, or a name was repeated.
  const object = value as Record<string, unknown>;
  const keys = Object.keys(object);
  let count = 0;
  let nameTags = 0;
  for (
    let name = token + TOKEN_WORDS;
    name < closer;
    name = tape.next(name + TOKEN_WORDS)
  ) {
    count++;
    nameTags |= tape.tag(name);
  }
  // V8 can take an escaped name for a key that it has seen before, if that key
  // starts the name's raw text (nodejs/node#63785). Such a key has a backslash.
  const doubtful = nameTags & ESCAPED && keys.some((key) => key.includes("\\"));
  if (count !== keys.length || doubtful) return build(tape, token, false);
  const ordered = !isDigit(keys[0]!.charCodeAt(0));
  for (
    let name = token + TOKEN_WORDS;
    name < closer;
    name = tape.next(name + TOKEN_WORDS), index++
  ) {
    if (!needsMending(tape, name + TOKEN_WORDS)) continue;
    const key = ordered ? keys[index]! : tape.string(name);
    object[key] = mend(tape, name + TOKEN_WORDS, object[key], depth + 1);
  }
  return object;
}

/** Builds a container token by token, with no recursion. With `native`, parts that fit go to `JSON.parse`. */
function build(tape: Tape, root: number, native: boolean): unknown {
  const keepFirst = tape.settings.duplicates === "first";
  const result: Container = tape.isObject(root) ? {} : [];
  const outer: Container[] = [];
  let container = result;
  for (let token = root + TOKEN_WORDS, end = tape.closer(root); token < end;) {
    if (tape.tag(token) === END) {
      container = outer.pop()!;
      token += TOKEN_WORDS;
      continue;
    }
    let name = "";
    if (!Array.isArray(container)) {
      name = tape.string(token);
      token += TOKEN_WORDS;
      if (keepFirst && Object.hasOwn(container, name)) {
        token = tape.next(token);
        continue;
      }
    }
    const opens = tape.tag(token) >= ARRAY &&
      !(native && fitsNative(tape, token));
    const value = !opens
      ? toValue(tape, token)
      : tape.isObject(token)
      ? {}
      : [];
    if (Array.isArray(container)) container.push(value);
    else setOwn(container, name, value);
    if (opens) {
      outer.push(container);
      container = value as Container;
    }
    token = opens ? token + TOKEN_WORDS : tape.next(token);
  }
  return result;
}
