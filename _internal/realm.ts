/**
 * Tests of type that hold for values of another realm, such as a `node:vm`
 * context, a Jest test or an iframe, where `instanceof` does not.
 */
import { tagOf } from "./argument.ts";

/** Whether `value` is made as by an object literal, or has no prototype. */
export function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ||
    (Object.getPrototypeOf(prototype) === null &&
      prototype.constructor?.name === "Object");
}

/** Whether `value` is a `Date`. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (tagOf(value) === undefined &&
    Object.prototype.toString.call(value) === "[object Date]");
}

/** Whether `error` is a built-in error of that kind. */
export function isError(
  error: unknown,
  name: "SyntaxError" | "TypeError",
): boolean {
  return (error as Partial<Error> | null | undefined)?.name === name;
}

/** Whether `Class` is the built-in class `Base`, or extends it. */
export function extendsBuiltIn(
  Class: unknown,
  Base: new () => unknown,
): boolean {
  for (; typeof Class === "function"; Class = Object.getPrototypeOf(Class)) {
    if (Class === Base || Class.prototype instanceof Base) return true;
    // A built-in's source text gives its name, and says that it is native.
    if (Class.name === Base.name && `${Class}` === `${Base}`) return true;
  }
  return false;
}
