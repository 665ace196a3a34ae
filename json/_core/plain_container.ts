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
