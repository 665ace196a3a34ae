// Checks of arguments, and the errors that they throw. Every message gives the
// action that failed, the argument at fault, and what that argument must be:
//
//     Cannot slice span: "length" is 9 but must be an integer from 0 to 4
//
// An argument of the wrong kind is a `TypeError`, and a number out of range is a
// `RangeError`. Each check is small enough for an engine to inline, because it
// leaves building the message to another function.

/** The kind of a value, for a message: `"a string"`, `"null"`, `"an Array"`. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const kind = typeof value === "object"
    ? value.constructor?.name || "object"
    : typeof value;
  return `${/^[aeio]/i.test(kind) ? "an" : "a"} ${kind}`;
}

/** The `Symbol.toStringTag` of a value, which names a built-in in any realm. */
export function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)
    ?.[Symbol.toStringTag];
}

/** The error for an argument that is not what `expected` describes. */
export function typeError(
  action: string,
  name: string,
  value: unknown,
  expected: string,
): TypeError {
  return new TypeError(
    `Cannot ${action}: "${name}" is ${describe(value)} but must be ${expected}`,
  );
}

/** The error for `new` on a class whose constructor is private, which JavaScript does not enforce. */
export function constructorError(name: string, instead: string): TypeError {
  return new TypeError(`Cannot call new ${name}(): use ${instead}`);
}

/** The error for an argument that is not an integer from `min` to `max`. */
export function rangeError(
  action: string,
  name: string,
  value: unknown,
  min: number,
  max: number,
): RangeError {
  const shown = typeof value === "number" ? value : describe(value);
  const valid = max < min
    ? "the valid range is empty"
    : max >= Number.MAX_SAFE_INTEGER
    ? `must be an integer of at least ${min}`
    : `must be an integer from ${min} to ${max}`;
  return new RangeError(`Cannot ${action}: "${name}" is ${shown} but ${valid}`);
}

/** Throws unless `value` is an integer from `min` to `max`, both included. */
export function checkInteger(
  action: string,
  name: string,
  value: number,
  min: number,
  max: number,
): void {
  if (!(Number.isInteger(value) && value >= min && value <= max)) {
    throw rangeError(action, name, value, min, max);
  }
}

/** Throws unless `value` is an integer that is not negative. */
export function checkCount(action: string, name: string, value: number): void {
  checkInteger(action, name, value, 0, Infinity);
}

/** Throws unless `index` names one of `length` items. */
export function checkIndex(
  action: string,
  index: number,
  length: number,
): void {
  checkInteger(action, "index", index, 0, length - 1);
}

/**
 * Throws unless the `length` items from `start` lie within `total` items.
 * Returns the length, which by default is that of the rest.
 */
export function checkWindow(
  action: string,
  start: number,
  length: number | undefined,
  total: number,
): number {
  checkInteger(action, "start", start, 0, total);
  if (length === undefined) return total - start;
  checkInteger(action, "length", length, 0, total - start);
  return length;
}

/**
 * Refuses a bare value where options belong, such as an encoding, a limit or a
 * signal. It has none of the names that are looked for, and would be ignored.
 */
export function checkOptions(
  action: string,
  options: object | undefined,
  example: string,
): void {
  if (
    options !== undefined &&
    (typeof options !== "object" || options === null ||
      Symbol.iterator in options || tagOf(options) !== undefined)
  ) {
    throw optionsError(action, options, example);
  }
}

/** The error for `options` that are not an object like `example`. */
export function optionsError(
  action: string,
  options: unknown,
  example: string,
): TypeError {
  return typeError(action, "options", options, `an object such as ${example}`);
}
