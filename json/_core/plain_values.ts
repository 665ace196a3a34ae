// Plain values: the scalars, arrays and object literals that `JSON.parse` makes.
// Whatever builds them in JavaScript makes its scalars and sets its members here,
// so that all agree with each other, and with the built-in on names such as
// `__proto__`.

import { trustedNumber } from "../json_number.ts";
import { parseBigInt, parseDouble, parseSafeInteger } from "./numbers.ts";
import { parseIndex } from "./place.ts";
import { isDigit } from "./scanners.ts";
import type { Settings } from "./settings.ts";
import {
  INTEGER,
  LONG_INTEGER,
  NON_FINITE,
  NULL,
  SAFE_DIGITS,
  TRUE,
} from "./tag.ts";
import { decodeAscii } from "./utf8.ts";

/**
 * The plain value of a validated number, boolean or null, or `undefined` for an
 * integer with too many digits.
 */
export function plainScalar(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
  numbers: Settings["numbers"],
): unknown {
  if (tag < INTEGER) return tag === NULL ? null : tag === TRUE;
  if (tag === NON_FINITE) return Number(decodeAscii(bytes, start, end));
  if (numbers === "exact") return trustedNumber(decodeAscii(bytes, start, end));
  if (tag === INTEGER) return parseSafeInteger(bytes, start, end);
  if (tag !== LONG_INTEGER || numbers === "float") {
    return parseDouble(bytes, start, end);
  }
  // A sign and one digit more than is always safe may still be safe.
  if (end - start <= SAFE_DIGITS + 2) {
    const value = parseSafeInteger(bytes, start, end);
    if (Number.isSafeInteger(value)) return value;
  }
  return parseBigInt(bytes, start, end);
}

/** V8 would make room for every index up to one in this range: 12 kB for `{"1000": 0}`. */
const COSTLY_INDEXES = { from: 32, to: 8192 };
/** An object that has ever had this index keeps its indexes in a hash table. */
const SPARSE_INDEX = 0x3fffffff;
/** An index of up to this many digits is a small integer to every engine. */
const MAX_INDEX_DIGITS = 9;

/** Whether `object[name] = value` would do more than `JSON.parse` does, such as call the setter of `__proto__`. */
function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Whether a name may be an array index, which engines store apart from other names. */
export function mayBeIndex(name: string): boolean {
  return isDigit(name.charCodeAt(0));
}

/** As `object[index] = value`, but it never takes far more memory than the text. */
function setIndex(
  object: Record<string, unknown>,
  index: number,
  value: unknown,
): void {
  if (
    index >= COSTLY_INDEXES.from && index < COSTLY_INDEXES.to &&
    !(index - 1 in object) && !(SPARSE_INDEX in object)
  ) {
    object[SPARSE_INDEX] = undefined;
    delete object[SPARSE_INDEX];
  }
  object[index] = value;
}

/** Sets an own property as `JSON.parse` does, whatever the name. One that is an index may come as a number. */
export function setOwn(
  object: Record<string, unknown>,
  name: string | number,
  value: unknown,
): void {
  // `setIndex` must see every index, and engines are slow to find one in a string.
  const index = typeof name === "number"
    ? name
    : mayBeIndex(name) && name.length <= MAX_INDEX_DIGITS
    ? parseIndex(name)
    : undefined;
  if (index !== undefined && !(index in Object.prototype)) {
    setIndex(object, index, value);
  } else if (!isInherited(`${name}`)) object[name] = value;
  else {
    Object.defineProperty(object, name, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
}

/**
 * Whether `value` is an array or an object literal, of any realm, that is
 * written as no more than its items or its own members.
 */
export function isPlainContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const object = value as Record<string | symbol, unknown>;
  if (typeof object.toJSON === "function") return false;
  if (Array.isArray(object)) return true;
  // Asking for the prototype is slower, and needed only for unusual objects.
  return (object.constructor === Object || hasPlainPrototype(object)) &&
    object[Symbol.iterator] === undefined &&
    object[Symbol.asyncIterator] === undefined;
}

function hasPlainPrototype(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null
    ? !isRawJson(object)
    : Object.getPrototypeOf(prototype) === null;
}

function isRawJson(value: object): boolean {
  return (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value) ??
    false;
}
