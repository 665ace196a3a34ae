/** The one form of `TypeError` for an argument of the wrong kind. */

/** The kind of a value, for a message: `"a string"`, `"null"`, `"an Array"`. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const kind = typeof value === "object"
    ? value.constructor?.name || "object"
    : typeof value;
  return `${/^[aeio]/i.test(kind) ? "an" : "a"} ${kind}`;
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
