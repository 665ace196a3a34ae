// Values of any kind, seen and compared as JSON, for `createPatch`.
//
// A `JsonView` shows a value as the JSON that `serialize` writes for it, a
// level at a time. Plain data is shown as it is. Anything else is left to
// `serialize` and read back exactly, so that the two cannot disagree on what a
// value is. `ItemEquality` compares and hashes what the view shows.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import {
  decimalsEqual,
  MAX_INTEGER_DIGITS,
  printsExactly,
} from "../../_core/numbers.ts";
import { isPlainContainer, setOwn } from "../../_core/plain_values.ts";
import { toSettings } from "../../_core/settings.ts";
import { DECIMAL, LONG_INTEGER } from "../../_core/tag.ts";
import { isReadyJson } from "../../document/_handle.ts";
import { indexUtf8 } from "../../document/_parse.ts";
import type { Tape } from "../../document/_tape.ts";
import { build, scalarValue } from "../../document/_values.ts";
import { JsonError } from "../../json_error.ts";
import { JsonNumber } from "../../json_number.ts";
import { emitValue } from "../../values/_bulk_items.ts";
import { applyToJson, isOmitted } from "../../values/_to_json.ts";
import { emitBytes } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";

/** An object whose own enumerable properties are its members. */
export type Members = Record<string, unknown>;

/** One level of JSON. What is inside an array or object may still be any value. */
export type Json =
  | null
  | boolean
  | string
  | number
  | bigint
  | JsonNumber
  | unknown[]
  | Members;

/** No walk recurses deeper than this. Each has its own way to go on from there without the call stack. */
export const MAX_RECURSION = 256;

const ANY_JSON = { nonFinite: "bare", maxDepth: Infinity } as const;

/** A difference is remembered by the containers that are more than this many levels above it. */
const REMEMBERED_ABOVE = 6;
/** What lies deeper than this in an item does not count towards its hash. */
const HASHED_LEVELS = 32;
/** An object with more members is counted once, and not each time that it is compared. */
const WIDE_OBJECT = 128;

const FNV_PRIME = 0x01000193;
const GOLDEN_RATIO = 0x9e3779b1;

export function isContainer(
  json: Json | undefined,
): json is unknown[] | Members {
  return typeof json === "object" && json !== null &&
    !(json instanceof JsonNumber);
}

/** The values of one `createPatch` call, as JSON. */
export class JsonView {
  readonly #roots: readonly unknown[];
  #converted: Map<object, Json> | undefined;
  #checked = false;
  /** The numbers in the text of the old document that its `toValue` rounds. */
  readonly #rounded = new Set<unknown>();

  constructor(roots: readonly unknown[]) {
    this.#roots = roots;
  }

  /** The JSON of a member's value, or `undefined` if the member is left out. */
  member(value: unknown, key: string | number): Json | undefined {
    if (
      typeof value === "string" || typeof value === "number" ||
      isPlainContainer(value)
    ) {
      return value as Json;
    }
    return value === null || typeof value === "boolean"
      ? value
      : this.#unusual(value, key);
  }

  /** `member` for what is not plain data. */
  #unusual(value: unknown, key: string | number): Json | undefined {
    value = applyToJson(value, key);
    if (isOmitted(value)) return undefined;
    if (
      typeof value !== "object" || value === null ||
      value instanceof JsonNumber || isPlainContainer(value)
    ) {
      return value as Json;
    }
    this.#converted ??= new Map();
    let json = this.#converted.get(value);
    if (json === undefined) {
      this.#converted.set(value, json = this.#convert(value));
    }
    // From here on, a double may stand for the exact digits of another text.
    if (value !== this.#roots[0] && typeof json !== "string") {
      this.#rounded.clear();
    }
    return json;
  }

  /** The JSON of an array's item. */
  item(array: readonly unknown[], index: number): Json {
    return this.member(array[index], index) ?? null;
  }

  /** The JSON of a whole document. */
  root(value: unknown): Json {
    const json = this.member(value, "");
    return json === undefined ? this.#convert(value) : json;
  }

  /** A deep copy that is JSON at every level, and shares no container with the input. */
  copy(json: Json, depth = 0): Json {
    if (!isContainer(json)) return json;
    if (depth === MAX_RECURSION) return this.#convert(json);
    if (Array.isArray(json)) {
      const items: unknown[] = [];
      for (let i = 0; i < json.length; i++) {
        items.push(this.copy(this.item(json, i), depth + 1));
      }
      return items;
    }
    const members: Members = {};
    for (const name of Object.keys(json)) {
      const member = this.member(json[name], name);
      if (member !== undefined) {
        setOwn(members, name, this.copy(member, depth + 1));
      }
    }
    return members;
  }

  /** Throws what `serialize` would for the whole documents. A walk that gets deep calls it, as it may be in a cycle. */
  checkWritable(): void {
    if (this.#checked) return;
    this.#checked = true;
    for (const root of this.#roots) toJsonBytes(root);
  }

  /** Whether two values, of which at most one is a container, are the same. A new double equals an old literal that reads as it. */
  scalarsEqual(old: Json, now: Json): boolean {
    if (old === now) return true;
    if (typeof old === "string") return false;
    if (typeof now === "number") {
      if (typeof old === "number") return Object.is(old, now);
      if (this.#rounded.has(old)) return Number(old) === now;
    }
    return isFiniteNumber(old) && isFiniteNumber(now) &&
      decimalsEqual(`${old}`, `${now}`);
  }

  readonly #oldScalar = (tape: Tape, token: number): unknown => {
    const value = exactScalar(tape, token);
    const rounds = tape.settings.numbers === "float"
      ? typeof value === "bigint" || value instanceof JsonNumber
      : value instanceof JsonNumber && tape.settings.numbers === "auto" &&
        tape.tag(token) === DECIMAL;
    if (rounds) this.#rounded.add(value);
    return value;
  };

  /** All of a value as plain data, by way of its JSON text. */
  #convert(value: unknown): Json {
    const held = tokenHeldBy(value);
    if (held) {
      const isOld = value === this.#roots[0];
      return build(...held, isOld ? this.#oldScalar : exactScalar) as Json;
    }
    try {
      const text = { bytes: toJsonBytes(value), encoding: "utf-8" };
      const tape = indexUtf8(text, toSettings(ANY_JSON));
      return build(tape, 0, exactScalar) as Json;
    } catch (error) {
      // The same fault in a whole document has the pointer that the user needs.
      if (error instanceof JsonError) this.checkWritable();
      throw error;
    }
  }
}

/** What `serialize` writes. Calling that would also bundle its support for contracts. */
function toJsonBytes(value: unknown): Uint8Array {
  return emitBytes(toWriteSettings(ANY_JSON), emitValue, value);
}

/** The token that an element, a document or a node stands for. Asking it to write itself bundles none of those classes. */
function tokenHeldBy(value: unknown): [tape: Tape, token: number] | undefined {
  let held: [Tape, number] | undefined;
  const object = Object(value);
  if (isReadyJson(object)) {
    object.writeSelf({
      tokens: (tape, token) => void (held = [tape(), token]),
      raw() {},
      encodedString() {},
    });
  }
  return held;
}

/** The plain value of a scalar token, with a bigint or a `JsonNumber` for a number that a double would change. */
function exactScalar(tape: Tape, token: number): unknown {
  const tag = tape.tag(token);
  if (tag !== LONG_INTEGER && tag !== DECIMAL) {
    return scalarValue(tape, token, "auto");
  }
  const text = tape.text(token);
  const fits = tag === DECIMAL
    ? printsExactly(text)
    : text.length <= MAX_INTEGER_DIGITS;
  return scalarValue(tape, token, fits ? "auto" : "exact");
}

function isFiniteNumber(json: Json): boolean {
  return typeof json === "bigint" || json instanceof JsonNumber ||
    Number.isFinite(json);
}

export function hasMember(object: Members, name: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, name);
}

/**
 * `hasMember`, given the name that the object has in the place where `name` is
 * expected. Members are mostly in the same order, so as a fast path that saves
 * the lookup.
 */
export function hasMemberAt(
  object: Members,
  name: string,
  nameThere: string | undefined,
): boolean {
  return fastPaths && name === nameThere || hasMember(object, name);
}

/** Compares and hashes the items of arrays, to line them up. */
export class ItemEquality {
  readonly #view: JsonView;
  /** Pairs that differ far inside. Without this, each array on the way down would look for the difference again. */
  #unequal: Map<object, object> | undefined;
  /** The sizes of wide objects. One may be compared with each of many small ones, and listing its names is slow. */
  #sizes: Map<object, number> | undefined;
  /** The depth of the latest difference. */
  #differedAt = 0;
  /** The name under which the latest two items differed. The next two mostly do as well. */
  #differedIn: string | undefined;

  constructor(view: JsonView) {
    this.#view = view;
  }

  /** Whether an old value and a new one are the same JSON. Past `MAX_RECURSION` levels it says no, which only makes a patch larger. */
  equal(a: Json, b: Json, depth = 0): boolean {
    if (a === b) return true;
    this.#differedAt = depth;
    if (!isContainer(a) || !isContainer(b)) {
      return this.#view.scalarsEqual(a, b);
    }
    if (depth === MAX_RECURSION) {
      this.#view.checkWritable();
      return false;
    }
    if (depth === 0 && this.#unequal?.get(a) === b) return false;
    const equal = Array.isArray(a)
      ? Array.isArray(b) && this.#arraysEqual(a, b, depth + 1)
      : !Array.isArray(b) && this.#objectsEqual(a, b, depth + 1);
    if (!equal && this.#differedAt - depth > REMEMBERED_ABOVE) {
      (this.#unequal ??= new Map()).set(a, b);
    }
    return equal;
  }

  /** `equal` for `a[i]` and `b[j]`. */
  itemsEqual(
    a: unknown[],
    i: number,
    b: unknown[],
    j: number,
    depth = 0,
  ): boolean {
    const left = a[i];
    const right = b[j];
    if (left === right) return true;
    // Lining arrays up compares each item many times. As a fast path, numbers
    // and records that plainly differ are told apart without the view.
    if (fastPaths && depth === 0) {
      if (typeof left === "number" && typeof right === "number") {
        return Object.is(left, right);
      }
      if (this.#differsAgain(left as Members, right as Members)) return false;
    }
    const view = this.#view;
    const item = view.member(left, i) ?? null;
    return this.equal(item, view.member(right, j) ?? null, depth);
  }

  #arraysEqual(a: unknown[], b: unknown[], depth: number): boolean {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) {
      if (!this.itemsEqual(a, i, b, i, depth)) return false;
    }
    return true;
  }

  /** How many entries a container has as JSON. */
  #sizeOf(json: unknown[] | Members): number {
    if (Array.isArray(json)) return json.length;
    const known = this.#sizes?.get(json);
    if (known !== undefined) return known;
    let size = 0;
    for (const name of Object.keys(json)) {
      if (this.#view.member(json[name], name) !== undefined) size++;
    }
    if (size > WIDE_OBJECT) (this.#sizes ??= new Map()).set(json, size);
    return size;
  }

  #objectsEqual(a: Members, b: Members, depth: number): boolean {
    const isWide = this.#sizes?.has(a) || this.#sizes?.has(b);
    if (isWide && this.#sizeOf(a) !== this.#sizeOf(b)) return false;
    const equal = this.#membersEqual(a, b, depth);
    if (!equal && !isWide) {
      if (Object.keys(a).length > WIDE_OBJECT) this.#sizeOf(a);
      if (Object.keys(b).length > WIDE_OBJECT) this.#sizeOf(b);
    }
    return equal;
  }

  #membersEqual(a: Members, b: Members, depth: number): boolean {
    const view = this.#view;
    const names = Object.keys(b);
    let shared = 0;
    // Engines load a property fastest inside `for…in`, where they also optimize
    // away `hasOwnProperty`, though not `Object.hasOwn`.
    for (const name in a) {
      if (!Object.prototype.hasOwnProperty.call(a, name)) continue;
      const value = a[name];
      let other: unknown;
      if (hasMemberAt(b, name, names[shared])) {
        other = b[name];
        shared++;
      }
      if (value === other) continue;
      const left = view.member(value, name);
      const right = view.member(other, name);
      if (
        left === undefined || right === undefined
          ? left !== right
          : !this.equal(left, right, depth)
      ) {
        this.#differedIn = name;
        return false;
      }
    }
    return shared === names.length ||
      names.every((name) =>
        hasMember(a, name) || view.member(b[name], name) === undefined
      );
  }

  /** Whether two object literals differ in the same member as the last two did, which is quick to see. */
  #differsAgain(a: Members | undefined, b: Members | undefined): boolean {
    const name = this.#differedIn;
    if (
      name === undefined || a?.constructor !== Object ||
      b?.constructor !== Object || a.toJSON || b.toJSON
    ) return false;
    const left = a[name];
    const right = b[name];
    return typeof left === "number"
      ? typeof right === "number" && (left < right || left > right)
      : typeof left === "string" && typeof right === "string" && left !== right;
  }

  /** Whether one container looks like the other after an edit: at least half of the entries are the same. */
  similar(a: Json, b: Json): boolean {
    if (
      !isContainer(a) || !isContainer(b) ||
      Array.isArray(a) !== Array.isArray(b) ||
      2 * this.#sizeOf(b) < this.#sizeOf(a)
    ) return false;
    const keys = Object.keys(a);
    let equal = 0;
    for (const key of keys) {
      if (!hasMember(b as Members, key)) continue;
      const left = this.#view.member((a as Members)[key], key) ?? null;
      const right = this.#view.member((b as Members)[key], key) ?? null;
      if (this.equal(left, right)) equal++;
    }
    return equal > 0 && 2 * equal >= keys.length;
  }

  /** A hash that equal values share, whatever their member order and the types of their numbers. */
  hash(json: Json, depth = 0): number {
    if (typeof json === "string") return hashText(json);
    if (!isContainer(json)) return hashNumber(Number(json));
    const view = this.#view;
    if (depth === HASHED_LEVELS) {
      view.checkWritable();
      return 0;
    }
    let hash = 1;
    if (Array.isArray(json)) {
      for (let i = 0; i < json.length; i++) {
        hash = mix(hash, this.hash(view.item(json, i), depth + 1));
      }
      return hash;
    }
    for (const name in json) {
      if (!Object.prototype.hasOwnProperty.call(json, name)) continue;
      const member = view.member(json[name], name);
      if (member === undefined) continue;
      // A sum does not depend on the order. Names repeat from item to item, so a little of each is enough.
      const sample = name.length << 16 | name.charCodeAt(0);
      hash = hash + mix(sample, this.hash(member, depth + 1)) | 0;
    }
    return hash;
  }
}

function mix(hash: number, word: number): number {
  hash = Math.imul(Math.imul(hash, FNV_PRIME) ^ word, GOLDEN_RATIO);
  return hash ^ hash >>> 15;
}

function hashText(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
  }
  return hash;
}

/** The whole part of a number, the bits above its lowest 32, and the start of its fraction. */
function hashNumber(value: number): number {
  return (value | 0) === value
    ? value | 0
    : mix(mix(value | 0, value / 0x100000000), value * 0x100000000);
}
