// What a value stands for when it is written.

import { isBytes, tagOf } from "../../../_internal/bytes.ts";
import { JsonElement } from "../../document/json_element.ts";
import { JsonNumber } from "../../json_number.ts";
import { JsonEncodedText, JsonRaw } from "../../writer/_door.ts";

type ToJson = (this: unknown, key: string) => unknown;

/** The result of the value's `toJSON`, unless it has none, or is written better without. */
export function applyToJson(value: unknown, key: string | number): unknown {
  if (
    typeof value === "object"
      ? value === null
      : typeof value !== "bigint" && typeof value !== "function"
  ) return value;
  const { toJSON } = value as { toJSON?: ToJson };
  return typeof toJSON !== "function" || isKnown(value, toJSON)
    ? value
    : toJSON.call(value, `${key}`);
}

function isKnown(value: unknown, toJSON: ToJson): boolean {
  if (typeof value !== "object") return false;
  if (isDate(value)) {
    // The built-in one, of any realm, would turn an invalid date into null.
    return Number.isNaN(value.getTime()) ||
      toJSON === Date.prototype.toJSON &&
        value.toISOString === Date.prototype.toISOString;
  }
  return value instanceof JsonNumber || value instanceof JsonRaw ||
    value instanceof JsonEncodedText || "~element" in value! ||
    value instanceof JsonElement || isBytes(value);
}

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
