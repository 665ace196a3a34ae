// What a value stands for when it is written: the result of its `toJSON`, and the
// tests that tell its kind. The walker of `serialize`, contracts and `createPatch`
// share them, so that they agree on what a value is.

import { tagOf } from "../../_internal/argument.ts";
import { isBytes } from "../../_internal/bytes.ts";
import { isReadyJson } from "../document/_handle.ts";
import { JsonNumber } from "../json_number.ts";

type ToJson = (this: unknown, key: string) => unknown;

/** The result of the value's `toJSON`, unless it has none, or is written better without. */
export function applyToJson(value: unknown, key: string | number): unknown {
  if (
    typeof value === "object"
      ? value === null
      : typeof value !== "bigint" && typeof value !== "function"
  ) return value;
  const { toJSON } = value as { toJSON?: ToJson };
  return typeof toJSON === "function" ? callToJson(value, toJSON, key) : value;
}

/** The rest of {@linkcode applyToJson}, once it has read the method. */
export function callToJson(
  value: unknown,
  toJSON: ToJson,
  key: string | number,
): unknown {
  if (isBuiltIn(value, toJSON)) return value;
  const result = toJSON.call(value, `${key}`);
  // An invalid `Date` has turned into null, and is to be refused instead.
  return result === null && isDate(value) && Number.isNaN(value.getTime())
    ? value
    : result;
}

/** Whether `toJSON` is only there for `JSON.stringify`, on a class that `serialize` has a rule for. */
function isBuiltIn(value: unknown, toJSON: ToJson): boolean {
  if (toJSON === Date.prototype.toJSON) {
    return isDate(value) && hasBuiltInSpelling(value);
  }
  if (isReadyJson(value)) return !value.isCustomToJson?.(toJSON);
  return toJSON === JsonNumber.prototype.toJSON ||
    isBytes(value) && isBuffersOwn(value, toJSON);
}

/** The methods of `Date` that were last found to be the engine's own. At first they equal nothing. */
let builtInToJson: unknown = NaN;
let builtInToIsoString: unknown = NaN;

/** Whether a date spells itself as the engine does. Programs do replace these methods on `Date.prototype`. */
function hasBuiltInSpelling({ toJSON, toISOString }: Date): boolean {
  if (toJSON === builtInToJson && toISOString === builtInToIsoString) {
    return true;
  }
  if (
    !isNative(toJSON, "toJSON") || !isNative(toISOString, "toISOString")
  ) return false;
  builtInToJson = toJSON;
  builtInToIsoString = toISOString;
  return true;
}

function isNative(method: unknown, name: string): boolean {
  return typeof method === "function" && method.name === name &&
    /\[native code]\s*}$/.test(Function.prototype.toString.call(method));
}

/** Whether `toJSON` is that of Node's `Buffer`, which is known here by its static `isBuffer`. */
function isBuffersOwn(bytes: Uint8Array, toJSON: ToJson): boolean {
  let type: object | null = bytes.constructor;
  while (type && !Object.hasOwn(type, "isBuffer")) {
    type = Object.getPrototypeOf(type);
  }
  return (type as { prototype: { toJSON?: ToJson } } | null)?.prototype
    .toJSON === toJSON;
}

/**
 * Whether an object is a literal, or has no prototype and is not from `JSON.rawJSON`.
 * The caller passes the prototype, so that a Proxy is asked for it once.
 */
export function isLiteral(
  value: object,
  prototype: unknown,
): value is Record<string, unknown> {
  return prototype === Object.prototype ||
    prototype === null && !("rawJSON" in value);
}

/** Whether an object has nothing that would make it an array or, in a stream, a promise. */
export function hasOnlyMembers(object: object, inStream: boolean): boolean {
  return (object as Iterable<unknown>)[Symbol.iterator] === undefined &&
    (object as AsyncIterable<unknown>)[Symbol.asyncIterator] === undefined &&
    !(inStream && isThenable(object));
}

/** {@linkcode hasOnlyMembers} as source text. A copy that sees one kind of object pays nothing for its lookups. */
export const HAS_ONLY_MEMBERS = `object[Symbol.iterator] === undefined &&
  object[Symbol.asyncIterator] === undefined &&
  !(inStream && typeof object.then === "function")`;

/** Whether an object leaves `value` out, and an array has null for it. */
export function isOmitted(value: unknown): boolean {
  return value === undefined || typeof value === "function" ||
    typeof value === "symbol";
}

/** Whether `value` is a `Date`, of any realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || classOf(value) === "[object Date]";
}

/** The primitive inside a `Number`, `String`, `Boolean` or `BigInt` object, and otherwise the object. */
export function unbox(value: object): unknown {
  switch (classOf(value)) {
    case "[object Number]":
      return Number(value);
    case "[object String]":
      return String(value);
    case "[object Boolean]":
    case "[object BigInt]":
      return value.valueOf();
    default:
      return value;
  }
}

/** The text of what `JSON.rawJSON` made, where the runtime has that. */
export function nativeRawText(value: object): string | undefined {
  return (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value)
    ? (value as { rawJSON: string }).rawJSON
    : undefined;
}

function classOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** Not every browser's streams are async iterables. */
export type AsyncSource<T = unknown> = AsyncIterable<T> | ReadableStream<T>;

export function isIterable(value: object): value is Iterable<unknown> {
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === "function";
}

export function isAsyncSource(value: object): value is AsyncSource {
  return typeof (value as AsyncIterable<unknown>)[Symbol.asyncIterator] ===
      "function" || tagOf(value) === "ReadableStream";
}

/** Whether `value` is a collection that knows its size, and so can be iterated more than once. */
export function isSized(value: object): boolean {
  const { size, length } = value as { size?: unknown; length?: unknown };
  return typeof (size ?? length) === "number" && isIterable(value);
}

/** Whether `await` would wait for `value`. */
export function isThenable(value: object): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown>).then === "function";
}
