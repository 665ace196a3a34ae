import { typeError } from "../../../_internal/argument.ts";
import { choice } from "../../_core/settings.ts";
import type { StringConstraints, StringOptions } from "../contract_options.ts";
import { addLengths, Constraints } from "./_constraint.ts";
import { type FormatName, FORMATS } from "./_formats.ts";

/** What a string's `shape` holds: its pattern is compiled. */
type Declared = StringConstraints & { pattern?: RegExp };

/** Half of a surrogate pair that stands alone counts as one. */
function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++) {
    at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  }
  return count;
}

/**
 * A pattern that keeps no state between tests and, as in JSON Schema, matches
 * code points.
 */
function compilePattern(pattern: RegExp | string): RegExp {
  if (typeof pattern === "string") return new RegExp(pattern, "u");
  if (Object.prototype.toString.call(pattern) !== "[object RegExp]") {
    const expected = "a RegExp or a string";
    throw typeError("build a contract", "pattern", pattern, expected);
  }
  // A sticky pattern matches at the start only.
  const source = pattern.sticky ? `^(?:${pattern.source})` : pattern.source;
  const flags = pattern.flags.replace(/[dgy]/g, "");
  // Beside `i`, the `u` flag would let the Kelvin sign pass for a `k`.
  if (/[iuv]/.test(flags)) return new RegExp(source, flags);
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    // It has an escape, such as `\-`, that only the older syntax allows.
    return new RegExp(source, flags);
  }
}

export function stringConstraints(
  options: StringOptions = {},
): Constraints<string, Declared> {
  const constraints = new Constraints<string, Declared>(
    "the string",
    ["minLength", "maxLength", "pattern", "format"],
    options,
  );
  // A code point is one or two code units, so most strings need no counting.
  addLengths(constraints, options, {
    unit: "character",
    atLeast: (bound) => (text) =>
      text.length >= 2 * bound - 1 ||
      text.length >= bound && countCodePoints(text) >= bound,
    atMost: (bound) => (text) =>
      text.length <= bound ||
      text.length <= 2 * bound && countCodePoints(text) <= bound,
  });
  if (options.pattern !== undefined) {
    const pattern = compilePattern(options.pattern);
    const demand = `must match the pattern ${pattern.source}`;
    constraints.add("pattern", pattern, demand, (text) => pattern.test(text));
  }
  const { format } = options;
  if (format !== undefined) {
    const names = Object.keys(FORMATS) as FormatName[];
    const [expected, makeTest] = FORMATS[choice("format", format, names)];
    constraints.add("format", format, `must be ${expected}`, makeTest());
  }
  return constraints;
}
