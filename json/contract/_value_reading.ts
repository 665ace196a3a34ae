// A JavaScript value as the input of a contract: what a framework has parsed, what
// a program has built, or the plain values that the kernel has made of a text. A
// reference is the value itself, and an issue has a pointer but no location.
//
// The value is never written out. Plain data is looked at as it is. Any other
// object is seen, one level at a time, as the JSON that `serialize` would write for
// it: a `Date` as a string, a `Map` as an object, a `Set` as an array, and an
// instance as its own enumerable properties. `t.unknown()` gets the object itself.
// What JSON has no form for, such as a `File` or a promise, fits nothing else.

import { tagOf } from "../../_internal/argument.ts";
import { decodeBase64, encodeBase64 } from "../../_internal/base64.ts";
import { isBuffer, viewBytes } from "../../_internal/bytes.ts";
import { appendPointer, parsePointer } from "../_core/place.ts";
import { setOwn } from "../_core/plain_values.ts";
import { parseCommonDate, parseDate } from "../_core/scalars.ts";
import { type Settings, toSettings } from "../_core/settings.ts";
import {
  ARRAY,
  DECIMAL,
  END,
  FALSE,
  NULL,
  OBJECT,
  STRING,
  TRUE,
} from "../_core/tag.ts";
import { isReadyJson } from "../document/_handle.ts";
import { parseTape } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import { toValue } from "../document/_values.ts";
import type { Fault, Place } from "../json_error.ts";
import { JsonNumber } from "../json_number.ts";
import {
  applyToJson,
  isAsyncSource,
  isDate,
  isIterable,
  isOmitted,
  nativeRawText,
  unbox,
} from "../values/_to_json.ts";
import { writeWhole } from "../values/_writing.ts";
import { emitBytes } from "../writer/_emitter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { CALL_COST } from "./_call_stack.ts";
import { AN_OBJECT, describeValue } from "./_faults.ts";
import { hasName, isPlain, type Struct } from "./_kinds.ts";
import {
  type Finding,
  isIssue,
  type Issue,
  type NameList,
  type Path,
  Reading,
} from "./_reading.ts";

/** Room for the longest of the dates that are read without a regular expression. */
const dateBytes = /* @__PURE__ */ new Uint8Array(24);

/** The order of the names of each object that stands for a `Map` or for text. Its own keys have integers first. */
const nameOrders = /* @__PURE__ */ new WeakMap<object, string[]>();

/** A call that checks a value. */
export class ValueReading extends Reading {
  /** What each unusual object stands for. Its `toJSON` or its iterator thus runs once. */
  #views: Map<object, unknown> | undefined;
  /** Each recursive contract that is open, followed by its value. */
  #open: unknown[] | undefined;

  /** With `owns`, the value is the kernel's: plain data that nothing else holds. */
  constructor(settings: Settings, maxIssues?: number, owns = false) {
    super(settings, { used: CALL_COST }, maxIssues, owns);
  }

  /** Lets go of the last value, which had no issue, so that this can check another. */
  forget(): this {
    this.#views = undefined;
    return this;
  }

  /** What a value stands for: a primitive, a `JsonNumber`, an array, an object to take by its keys, or `NO_JSON`. */
  #view(value: unknown): unknown {
    if (typeof value !== "object" || value === null || this.owns) return value;
    const { constructor, toJSON } = value as Struct;
    // Before Node 22, a built-in iterator's constructor is `Object` too.
    const isPlain = constructor === Array ||
      constructor === Object && !(Symbol.toStringTag in value);
    if (isPlain && !toJSON) return value;
    const views = this.#views ??= new Map();
    if (!views.has(value)) views.set(value, viewOf(applyToJson(value, "")));
    return views.get(value);
  }

  tag(at: unknown): number {
    const value = this.#view(at);
    switch (typeof value) {
      case "string":
        return STRING;
      case "number":
      case "bigint":
        return DECIMAL;
      case "boolean":
        return value ? TRUE : FALSE;
      case "undefined":
        return NULL;
      case "object":
        if (value === null) return NULL;
        if (Array.isArray(value)) return ARRAY;
        if (value instanceof JsonNumber) return DECIMAL;
        return value instanceof Date ? STRING : OBJECT;
      default:
        return END;
    }
  }

  string(at: unknown): string | undefined {
    if (typeof at === "string") return at;
    const value = this.#view(at);
    return typeof value === "string" ? value : undefined;
  }

  shortInteger(at: unknown): number {
    return Number.isSafeInteger(at) ? at as number : NaN;
  }

  shortNumber(at: unknown): number {
    return Number.isFinite(at) ? at as number : NaN;
  }

  shortBigInt(at: unknown): bigint | undefined {
    if (typeof at === "bigint") return at;
    return Number.isSafeInteger(at) ? BigInt(at as number) : undefined;
  }

  spelling(at: unknown): string | undefined {
    const value = this.#view(at);
    if (value instanceof JsonNumber) return value.text;
    const isNumber = typeof value === "number" || typeof value === "bigint";
    return isNumber ? `${value}` : undefined;
  }

  /** Whether a value is a double past 2^53, and so may not be the integer that was sent. */
  static isRounded(from: Reading, at: unknown): boolean {
    if (!(from instanceof ValueReading)) return false;
    const value = from.#view(at);
    return Number.isInteger(value) && !Number.isSafeInteger(value);
  }

  date(at: unknown): Date | undefined {
    if (typeof at === "object" && isDate(at)) {
      const time = at.getTime();
      return Number.isNaN(time) ? undefined : new Date(time);
    }
    const text = this.string(at);
    if (text === undefined) return undefined;
    const { length } = text;
    if (length > dateBytes.length) return parseDate(text);
    for (let i = 0; i < length; i++) {
      dateBytes[i] = Math.min(text.charCodeAt(i), 0xff);
    }
    return parseCommonDate(dateBytes, 0, length) ?? parseDate(text);
  }

  bytes(at: unknown): Uint8Array | undefined {
    if (tagOf(at) === "Uint8Array") return new Uint8Array(at as Uint8Array);
    const text = this.string(at);
    const decoded = text === undefined ? undefined : decodeBase64(text);
    return typeof decoded === "number" ? undefined : decoded;
  }

  /** An item that is `undefined` is null, as it is in JSON. */
  value(at: unknown): unknown {
    // An iterator can be read only once, so its items stand for it after that.
    const view = this.#views?.get(at as object);
    return Array.isArray(view) && "next" in (at as object) ? view : at ?? null;
  }

  items(at: unknown): unknown[] | undefined {
    const value = this.#view(at);
    if (!Array.isArray(value)) return undefined;
    return this.owns ? value : [...value];
  }

  object(at: unknown): unknown {
    if (this.owns) {
      const isObject = typeof at === "object" && at !== null;
      return isObject && !Array.isArray(at) ? at : undefined;
    }
    // This is much quicker than asking for the prototype, and nearly always tells.
    const object = at as Struct | null;
    if (object?.constructor === Object && !object.toJSON) return at;
    return this.tag(at) === OBJECT ? this.#view(at) : undefined;
  }

  names(object: Struct): string[] {
    return (this.#views && nameOrders.get(object)) ?? Object.keys(object);
  }

  indexOn(list: NameList, name: string): number | undefined {
    return list.indexOf(name);
  }

  valueAfter(object: Struct, name: string): unknown {
    const value = object[name];
    return isOmitted(value) ? undefined : value;
  }

  member(object: Struct, name: string): unknown {
    // The member is mostly a tag, which comes first. Engines are slow at `propertyIsEnumerable`.
    for (const key in object) {
      if (key !== name) continue;
      const isOwn = Object.prototype.hasOwnProperty.call(object, key);
      return isOwn ? this.valueAfter(object, key) : undefined;
    }
    return undefined;
  }

  forEachMember(
    object: Struct,
    visit: (at: unknown, name: string) => void,
  ): void {
    for (const name of this.names(object)) {
      const value = object[name];
      if (!isOmitted(value)) visit(value, name);
    }
  }

  describe(at: unknown): string {
    return isPlain(at) ? AN_OBJECT : describeValue(at);
  }

  /** A member's name comes just before its value, as in text. */
  progress(at: unknown, findings: readonly Finding[]): number[] {
    const first = findings[0]!;
    const container = Object(this.#view(at));
    const indexOf = (key: string | number): number =>
      typeof key === "number" ? key : this.names(container).indexOf(key);
    if (!isIssue(first)) {
      const { key, issues } = first;
      // An entry of a map may be refused for its name.
      const isName = isIssue(issues[0]!) && issues[0].at === key;
      if (isName && container[key] !== key) return [indexOf(key) - 0.5];
      return [indexOf(key), ...this.progress(container[key], issues)];
    }
    if (first.member === undefined || first.isAbsent) return [];
    return [indexOf(first.member) - (first.brokeRule ? 0 : 0.5)];
  }

  /** It adds to `path` what the issue itself knows of its place. */
  placeOf({ member, place }: Issue, path: Path): Place {
    if (member !== undefined) path.push(member);
    if (place !== undefined) path.push(...parsePointer(place.pointer));
    return { pointer: path.reduce<string>(appendPointer, "") };
  }

  /** A walk round a cycle sooner or later meets what is open at half its depth (Floyd's method). */
  override enter(site: object, at: unknown): boolean {
    if (this.owns) return false;
    const open = this.#open ??= [];
    const half = open.length >> 2 << 1;
    const isCycle = open[half] === site && open[half + 1] === at;
    open.push(site, at);
    return isCycle && typeof at === "object";
  }

  override leave(): void {
    this.#open?.pop();
    this.#open?.pop();
  }
}

/** What stands for a value that JSON has no form for. */
const NO_JSON = /* @__PURE__ */ Symbol("no JSON");

/** One level of the JSON of a value whose `toJSON` has been applied. The tests are those of the walker of `serialize`. */
function viewOf(value: unknown): unknown {
  if (isOmitted(value)) return NO_JSON;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || value instanceof JsonNumber) return value;
  if (isDate(value)) {
    // An invalid date is a string to a union, so that `t.date()` gets to refuse it.
    return Number.isNaN(value.getTime()) ? new Date(NaN) : value.toISOString();
  }
  const text = isReadyJson(value)
    ? emitBytes(
      toWriteSettings({ nonFinite: "bare" }),
      (out) => writeWhole(out, (to) => value.writeSelf(to), value),
      value,
    )
    : nativeRawText(value);
  if (text !== undefined) {
    const settings = toSettings({ numbers: "exact", nonFinite: "bare" });
    return dataAt(parseTape(text, settings), 0);
  }
  const tag = tagOf(value);
  if (tag === "Uint8Array" || tag === "DataView" || isBuffer(value)) {
    return encodeBase64(
      viewBytes("check a value", "value", value as Uint8Array),
    );
  }
  if (tag === "Map" || value instanceof Map) {
    return membersOf(value as Map<unknown, unknown>);
  }
  const primitive = unbox(value);
  if (primitive !== value) return primitive;
  if (isIterable(value)) return Array.from(value);
  // A `File`, a promise or a `RegExp` keeps its data out of sight, and to take it for `{}` would lose that.
  const isOpaque = isAsyncSource(value) || Object.keys(value).length === 0 &&
      Object.prototype.toString.call(value) !== "[object Object]";
  return isOpaque ? NO_JSON : value;
}

/** A `Map` as an object, if its keys are distinct names. */
function membersOf(map: Map<unknown, unknown>): unknown {
  const object: Struct = Object.create(null);
  for (const [key, value] of map) {
    if (!hasName(key) || `${key}` in object) return NO_JSON;
    object[`${key}`] = value;
  }
  nameOrders.set(object, Array.from(map.keys(), String));
  return object;
}

/** A value of a tape, with a `JsonNumber` only where a number or a bigint would be spelled otherwise. */
function dataAt(tape: Tape, token: number): unknown {
  if (tape.isArray(token)) {
    return tape.children(token).map((item) => dataAt(tape, item));
  }
  if (tape.isObject(token)) {
    const members = tape.members(token);
    const object = {};
    members.forEach((at, name) => setOwn(object, name, dataAt(tape, at)));
    nameOrders.set(object, [...members.keys()]);
    return object;
  }
  const value = toValue(tape, token);
  if (!(value instanceof JsonNumber)) return value;
  const { text } = value;
  if (/^-?\d{16,99}$/.test(text) && !Number.isSafeInteger(+text)) {
    return BigInt(text);
  }
  return `${+text}` === text ? +text : value;
}

const ROUNDED: Fault = {
  code: "type",
  detail:
    "the number is past 2^53, so it may have been rounded when it was parsed",
  remedy:
    "read the bytes with the contract, or send it as a string under quotedNumbers",
  rule: "rounded",
  reason:
    "is past 2^53, so it may have been rounded when it was parsed; it must be sent as a string, or be read from the bytes",
};

/** Raises a double past 2^53, where only the exact integer will do, and tells whether it has. */
export function refusedAsRounded(from: Reading, at: unknown): boolean {
  if (!ValueReading.isRounded(from, at)) return false;
  from.raise({ at, fault: () => ROUNDED });
  return true;
}
