import { decimalsEqual } from "../../_core/numbers.ts";
import { JsonNumber } from "../../json_number.ts";
import {
  isContainer,
  type Json,
  type JsonView,
  MAX_RECURSION,
  type Members,
} from "./_json_view.ts";

/** A difference is remembered by the containers that are more than this many levels above it. */
const REMEMBERED_ABOVE = 6;
/** What lies deeper than this in an item does not count towards its hash. */
const HASHED_LEVELS = 32;

const FNV_PRIME = 0x01000193;
const GOLDEN_RATIO = 0x9e3779b1;

/** Whether two values, of which at most one is a container, are the same JSON. */
export function scalarsEqual(a: Json, b: Json): boolean {
  if (a === b) return true;
  if (typeof a === "string") return false;
  if (typeof a === "number" && typeof b === "number") return Object.is(a, b);
  return isFiniteNumber(a) && isFiniteNumber(b) &&
    decimalsEqual(`${a}`, `${b}`);
}

function isFiniteNumber(json: Json): boolean {
  return typeof json === "bigint" || json instanceof JsonNumber ||
    Number.isFinite(json);
}

export function hasMember(object: Members, name: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, name);
}

/** Compares and hashes the items of arrays, to line them up. */
export class ItemEquality {
  readonly #view: JsonView;
  /** Pairs that differ far inside. Without this, each array on the way down would look for the difference again. */
  #unequal: Map<object, object> | undefined;
  /** The depth of the latest difference. */
  #differedAt = 0;
  /** The name under which the latest two items differed. The next two mostly do as well. */
  #differedIn: string | undefined;

  constructor(view: JsonView) {
    this.#view = view;
  }

  /** Whether two values are the same JSON. Past `MAX_RECURSION` levels it says no, which only makes a patch larger. */
  equal(a: Json, b: Json, depth = 0): boolean {
    if (a === b) return true;
    this.#differedAt = depth;
    if (!isContainer(a) || !isContainer(b)) return scalarsEqual(a, b);
    if (depth === MAX_RECURSION) {
      this.#view.checkWritable();
      return false;
    }
    if (depth === 0 && this.#unequal?.get(a) === b) {
      return false;
    }
    const equal = Array.isArray(a)
      ? Array.isArray(b) && this.#arraysEqual(a, b, depth + 1)
      : !Array.isArray(b) && this.#membersEqual(a, b, depth + 1);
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
    if (depth === 0) {
      if (typeof left === "number" && typeof right === "number") {
        return Object.is(left, right);
      }
      if (this.#differsAgain(left as Members, right as Members)) return false;
    }
    const view = this.#view;
    return this.equal(
      view.member(left, i) ?? null,
      view.member(right, j) ?? null,
      depth,
    );
  }

  #arraysEqual(a: unknown[], b: unknown[], depth: number): boolean {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) {
      if (!this.itemsEqual(a, i, b, i, depth)) return false;
    }
    return true;
  }

  #membersEqual(a: Members, b: Members, depth: number): boolean {
    const view = this.#view;
    const names = Object.keys(b);
    let shared = 0;
    // Engines load a property fastest inside `for…in`, and drop this exact test there.
    for (const name in a) {
      if (!Object.prototype.hasOwnProperty.call(a, name)) continue;
      const value = a[name];
      let other: unknown;
      // Members are mostly in the same order, which saves a lookup.
      if (name === names[shared] || hasMember(b, name)) {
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
      b?.constructor !== Object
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
      Array.isArray(a) !== Array.isArray(b)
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
      hash = hash +
          mix(
            name.length << 16 | name.charCodeAt(0),
            this.hash(member, depth + 1),
          ) | 0;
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
