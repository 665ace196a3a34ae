import { isDate, isPlainObject } from "../../_internal/realm.ts";
import { isTypedArray } from "../../_internal/typed_array.ts";
import type { Comparer } from "../comparer.ts";
import { ordinalText } from "./_default_comparer.ts";
import { mixNumber, mixString, mixValue, mixWord, seed } from "./_hash.ts";

type Fields = Record<string, unknown>;
type Items = ArrayLike<unknown>;

/** Past this depth a key is taken to contain itself. */
const MAX_DEPTH = 1000;

function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw new RangeError(
    "Cannot compare key by structure: " +
      `it contains itself, or is nested over ${MAX_DEPTH} deep`,
  );
}

/** The name of a typed array's type; `undefined` for anything else. */
function typedArrayName(value: object): string | undefined {
  return isTypedArray(value)
    ? (value as Uint8Array)[Symbol.toStringTag]
    : undefined;
}

function mixStructure(hash: number, value: unknown, depth: number): number {
  if (typeof value === "object" && value !== null) {
    if (Array.isArray(value)) return mixItems(hash, value, depth);
    if (isPlainObject(value)) return mixFields(hash, value, depth);
    if (isTypedArray(value)) return mixItems(hash, value, depth);
    if (isDate(value)) return mixNumber(hash, value.getTime());
  }
  return mixValue(hash, value);
}

function mixItems(hash: number, items: Items, depth: number): number {
  hash = mixWord(hash, items.length);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    // A recursive call cannot be inlined, and would box each fraction.
    hash = typeof item === "number"
      ? mixNumber(hash, item)
      : mixStructure(hash, item, deeper(depth));
  }
  return hash;
}

function mixFields(hash: number, fields: Fields, depth: number): number {
  // A sum does not depend on the order of the fields.
  let sum = 0;
  for (const name in fields) {
    if (!Object.prototype.hasOwnProperty.call(fields, name)) continue;
    const named = mixString(hash, name);
    sum = (sum + mixStructure(named, fields[name], deeper(depth))) | 0;
  }
  return mixWord(hash, sum);
}

function sameStructure(a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) {
    return a !== a && b !== b;
  }
  if (Array.isArray(a)) return Array.isArray(b) && sameItems(a, b, depth);
  if (isPlainObject(a)) return isPlainObject(b) && sameFields(a, b, depth);
  const name = typedArrayName(a);
  if (name !== undefined) {
    return name === typedArrayName(b) &&
      sameItems(a as Items, b as Items, depth);
  }
  return isDate(a) && isDate(b) && Object.is(a.getTime(), b.getTime());
}

function sameItems(a: Items, b: Items, depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i] && !sameStructure(a[i], b[i], deeper(depth))) {
      return false;
    }
  }
  return true;
}

function sameFields(a: Fields, b: Fields, depth: number): boolean {
  const names = Object.keys(a);
  const others = Object.keys(b);
  if (names.length !== others.length) return false;
  for (let i = 0; i < names.length; i++) {
    const name = names[i]!;
    const shared = name === others[i] ||
      Object.prototype.propertyIsEnumerable.call(b, name);
    if (!shared || !sameStructure(a[name], b[name], deeper(depth))) {
      return false;
    }
  }
  return true;
}

/** Compares arrays, typed arrays, plain objects and dates by content. */
export const structuralComparer: Comparer<unknown> = {
  equals: (a, b) => sameStructure(a, b, 0),
  hash: (key) => mixStructure(seed(), key, 0),
  text: ordinalText,
};
