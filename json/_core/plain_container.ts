/**
 * Whether `value` is an array or an object literal, of any realm, that is
 * written as no more than its items or its own members.
 */
export function isPlainContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  if (typeof (value as { toJSON?: unknown }).toJSON === "function") {
    return false;
  }
  if (Array.isArray(value)) return true;
  const prototype = Object.getPrototypeOf(value);
  const literal = prototype === Object.prototype ||
    (prototype === null
      ? !isRawJson(value)
      : Object.getPrototypeOf(prototype) === null);
  return literal && !(Symbol.iterator in value) &&
    !(Symbol.asyncIterator in value);
}

function isRawJson(value: object): boolean {
  return (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value) ??
    false;
}
