/**
 * Which keys are the same: the `Comparer` interface, the four ready comparers,
 * and the means to make another. Every comparer gives equal keys the same hash,
 * and its `text` member gives the text of a string key that hash too.
 *
 * Each ready comparer is a constant of its own, so a program that uses only the
 * default one bundles none of the others.
 */

import { typeError } from "../_internal/argument.ts";
import { type BytesLike, bytesOf, sameBytes } from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { foldCase } from "../_internal/fold_case.ts";
import { isDate, isPlainObject } from "../_internal/realm.ts";
import { isTypedArray, sameItem } from "../memory/store.ts";
import {
  mixBytes,
  mixCodeUnits,
  mixNumber,
  mixString,
  mixUnit,
  mixValue,
  mixWord,
  seed,
} from "./_hash.ts";
import { checkCollectionOptions } from "./base/_collection.ts";

/** The text of a `StringSpan` or of UTF-8 bytes, as a comparer is shown it. */
export interface CodeUnits {
  /** The number of UTF-16 code units. */
  readonly length: number;
  /** The code unit at `index`. */
  charCodeAt(index: number): number;
}

/**
 * Decides which keys are the same. A key must not change, as its comparer sees
 * it, while it is in a collection.
 */
export interface Comparer<T> {
  /** Whether `a` and `b` are the same key. */
  equals: (a: T, b: T) => boolean;
  /** A 32-bit integer, which is the same for equal keys. */
  hash: (key: T) => number;
  /**
   * Lets the `ByText` methods find a string key from text that is not a string.
   * That text is valid only during the call.
   */
  text?: {
    /** Whether `key` is the same as the string that `text` spells. */
    equals: (key: T, text: CodeUnits) => boolean;
    /** The hash of the string that `text` spells. */
    hash: (text: CodeUnits) => number;
  };
}

/** Options for the collections that look keys up. */
export interface ComparerOptions<T> {
  /** Decides which keys are the same. The default compares as `Map` does. */
  comparer?: Comparer<T> | undefined;
}

// The default comparer.

/** Whether `key` is a string with exactly the code units of `text`. */
function spells(key: unknown, text: CodeUnits): boolean {
  if (typeof key !== "string" || key.length !== text.length) return false;
  for (let i = 0; i < key.length; i++) {
    if (key.charCodeAt(i) !== text.charCodeAt(i)) return false;
  }
  return true;
}

/** Finds the string key that has exactly the same code units. */
const ordinalText: NonNullable<Comparer<unknown>["text"]> = {
  equals: spells,
  hash: (text) => mixCodeUnits(seed(), text),
};

/** Compares as `Map` does. */
export const defaultComparer: Comparer<unknown> = {
  equals: sameItem,
  hash: (key) => mixValue(seed(), key),
  text: ordinalText,
};

// The structural comparer.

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
    hash = mixStructure(hash, items[i], deeper(depth));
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
const structuralComparer: Comparer<unknown> = {
  equals: (a, b) => sameStructure(a, b, 0),
  hash: (key) => mixStructure(seed(), key, 0),
  text: ordinalText,
};

// The comparer of bytes.

/** Compares bytes by content, whichever type holds them. */
const bytesComparer: Comparer<BytesLike> = {
  equals(a, b) {
    const ours = bytesOf("compare bytes", "a", a);
    const theirs = bytesOf("compare bytes", "b", b);
    return ours.length === theirs.length &&
      sameBytes(ours, 0, theirs, 0, ours.length);
  },
  hash: (key) => mixBytes(seed(), bytesOf("hash bytes", "key", key)),
};

// The comparer that ignores case.

const UPPER_A = 0x41;
const UPPER_Z = 0x5a;
const CASE_BIT = 0x20;

/**
 * The folded form of each code unit, or zero if it is not yet known. This cache
 * and the arithmetic for ASCII are fast paths that spare a call of `foldCase`,
 * and the strings that it makes, for each character of a key.
 */
let folded: Uint16Array | undefined;

/** The code unit at `index` of `foldCase(text)`, without making that string. */
function foldedAt(text: CodeUnits, index: number): number {
  const unit = text.charCodeAt(index);
  if (unit >= 0x80 || !fastPaths) return foldAnyUnit(text, index, unit);
  return unit >= UPPER_A && unit <= UPPER_Z ? unit | CASE_BIT : unit;
}

function foldAnyUnit(text: CodeUnits, index: number, unit: number): number {
  // The two cases of a letter that is a surrogate pair share its first half.
  if (unit >= 0xdc00 && unit <= 0xdfff && index > 0) {
    const pair = String.fromCharCode(text.charCodeAt(index - 1), unit);
    return foldCase(pair).charCodeAt(1);
  }
  folded ??= new Uint16Array(0x10000);
  if (fastPaths && folded[unit] !== 0) return folded[unit]!;
  return folded[unit] = foldCase(String.fromCharCode(unit)).charCodeAt(0);
}

function sameIgnoringCase(a: CodeUnits, b: CodeUnits): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (foldedAt(a, i) !== foldedAt(b, i)) return false;
  }
  return true;
}

function hashIgnoringCase(text: CodeUnits): number {
  let hash = seed();
  for (let i = 0; i < text.length; i++) hash = mixUnit(hash, foldedAt(text, i));
  return mixWord(hash, text.length);
}

function stringKey(key: string): string {
  if (typeof key === "string") return key;
  throw typeError("compare ignoring case", "key", key, "a string");
}

/** Compares strings as `StringSpan` does with `ignoreCase`. */
const ignoreCaseComparer: Comparer<string> = {
  equals: (a, b) => sameIgnoringCase(stringKey(a), stringKey(b)),
  hash: (key) => hashIgnoringCase(stringKey(key)),
  text: { equals: sameIgnoringCase, hash: hashIgnoringCase },
};

// What users choose from, and build their own with.

/**
 * The ready comparers. Their hashes are seeded anew in each process, so they
 * must not be stored, and they are not cryptographic.
 */
export const comparers: {
  /** As `Map`: primitives by value, objects by identity, `NaN` equal to itself. */
  readonly default: Comparer<unknown>;
  /**
   * Arrays, typed arrays, plain objects and dates by content, at any depth and
   * whatever the order of fields; anything else as `default`. A key that
   * contains itself is a `RangeError`.
   */
  readonly structural: Comparer<unknown>;
  /**
   * Bytes by content: a `Uint8Array`, which is the type of key that it implies,
   * or a `ByteSequence`, `BinaryData` or span of bytes.
   */
  readonly bytes: Comparer<BytesLike> & Comparer<Uint8Array>;
  /** Strings ignoring case, character by character and alike in every locale. */
  readonly ignoreCase: Comparer<string>;
} = {
  default: defaultComparer,
  structural: structuralComparer,
  bytes: bytesComparer,
  ignoreCase: ignoreCaseComparer,
};

/**
 * A comparer that judges keys by what `select` takes from them. That is
 * compared by `options.comparer`, which is structural by default.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparerBy, HashSet } from "@ferrule/core/collections";
 *
 * const comparer = comparerBy((url: URL) => [url.host, url.pathname]);
 * const seen = HashSet.from([new URL("https://example.com/a?x")], { comparer });
 * assert.ok(seen.has(new URL("http://example.com/a")));
 * ```
 */
export function comparerBy<T, Part>(
  select: (key: T) => Part,
  options: ComparerOptions<Part> = {},
): Comparer<T> {
  checkCollectionOptions(options);
  const { comparer = structuralComparer } = options;
  return {
    equals: (a, b) => comparer.equals(select(a), select(b)),
    hash: (key) => comparer.hash(select(key)),
  };
}

/**
 * One seeded hash of several values, for a comparer of one's own. Their order
 * counts, and each is taken as `comparers.default` takes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Comparer, hashOf, HashSet } from "@ferrule/core/collections";
 *
 * const comparer: Comparer<{ x: number; y: number }> = {
 *   equals: (a, b) => a.x === b.x && a.y === b.y,
 *   hash: (point) => hashOf(point.x, point.y),
 * };
 * assert.ok(HashSet.from([{ x: 1, y: 2 }], { comparer }).has({ x: 1, y: 2 }));
 * ```
 */
export function hashOf(...values: unknown[]): number {
  let hash = seed();
  for (let i = 0; i < values.length; i++) hash = mixValue(hash, values[i]);
  return hash;
}
