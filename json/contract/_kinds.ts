// What kind of thing a JavaScript value is. Every test holds for values of
// another realm, and knows collections by their methods, not by their classes.

import { isReadyJson } from "../document/_handle.ts";
import { JsonElement } from "../document/json_element.ts";
import { isIterable, unbox } from "../values/_to_json.ts";

/** An object that is taken by its properties. */
export type Struct = Record<string, unknown>;

/** The part of `Map` that writing needs. */
export interface MapLike {
  readonly size: number;
  entries(): IterableIterator<[unknown, unknown]>;
}

/** Whether a value keeps its data in properties, unlike an array, a `Date` or a `Map`. */
export function isStruct(value: unknown): value is Struct {
  if (typeof value !== "object" || value === null) return false;
  return value.constructor === Object || !(
    Array.isArray(value) || ArrayBuffer.isView(value) ||
    value instanceof JsonElement ||
    /^\[object (?:Date|Map|Set|Promise|ArrayBuffer|Generator|AsyncGenerator)]$/
      .test(Object.prototype.toString.call(value))
  );
}

/** Whether a value is an object but no instance of a class, whose keys might show none of its data. */
export function isPlain(value: unknown): value is Struct {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ||
    Object.getPrototypeOf(prototype) === null;
}

/** A property, unless it is only what every object inherits, such as `toString`. */
export function propertyOf(object: Struct, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key)
    ? undefined
    : object[key];
}

/**
 * Whether a value is an object that iterates over its entries. A boxed string
 * does not, and an element or a node has an iterator whatever its kind.
 */
export function isSequence(value: unknown): value is Iterable<unknown> {
  if (typeof value !== "object" || value === null || !isIterable(value)) {
    return false;
  }
  return isReadyJson(value)
    ? (value as { kind?: string }).kind === "array"
    : unbox(value) === value;
}

/** Whether a value is a sequence with a number under `count` and a method under `method`. */
function isCollection(value: unknown, count: string, method: string): boolean {
  return isSequence(value) && typeof Reflect.get(value, count) === "number" &&
    typeof Reflect.get(value, method) === "function";
}

/** An array, or a `List`, `Deque` or the like. A typed array is not, since it may stand for bytes. */
export function isList(
  value: unknown,
): value is Iterable<unknown> & { length: number } {
  return Array.isArray(value) ||
    isCollection(value, "length", "at") && !ArrayBuffer.isView(value);
}

/** A `Map`, or a `Dictionary` or the like. */
export function isMapLike(value: unknown): value is MapLike {
  return isCollection(value, "size", "get") &&
    typeof (value as MapLike).entries === "function";
}

/** Whether a key of a `Map` is spelled as a name in JSON. */
export function hasName(key: unknown): boolean {
  return /^(?:string|number|bigint|boolean)$/.test(typeof key);
}

/** A `Set`, or a `HashSet` or the like. */
export function isSetLike(value: unknown): boolean {
  return isCollection(value, "size", "has") && !isMapLike(value);
}
