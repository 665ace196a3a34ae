// The schemas of strings, numbers and literals, as plain JSON.
//
// Every number in a schema is a finite double, and none makes the schema refuse
// what the contract writes. So where no double spells a number, a bound is
// rounded outward, a literal becomes the range between the doubles on either
// side of it, and anything else is left out, since rounding would falsify it.
//
// JSON Schema's patterns have no flags, and follow the syntax of the `u` flag.
// The end of this file spells a regular expression's flags out in its pattern.

import { compareDecimals, printsExactly } from "../../_core/numbers.ts";
import type { NumberRules } from "../../_core/settings.ts";
import { JsonNumber } from "../../json_number.ts";
import { isPlain } from "../_kinds.ts";
import { shortestFloat32 } from "../builders/_float32.ts";
import { RANGES } from "../constraints/_numbers.ts";
import type { ContractShape, LiteralValue } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";

/** The number rules for reading and for writing. A schema allows what either does. */
export type BothRules = readonly [read: NumberRules, write: NumberRules];

const NUMBER_PATTERN = "^-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?$";
const INTEGER_PATTERN = "^-?(?:0|[1-9]\\d*)$";

/** This fraction of any double, added to it or taken from it, rounds to the next double. */
const ONE_ULP = 1.2e-16;

/** The keywords that have a value. */
export function defined(keywords: JsonSchema): JsonSchema {
  return Object.fromEntries(
    Object.entries(keywords).filter(([, value]) => value !== undefined),
  );
}

export function anyOf(schemas: JsonSchema[]): JsonSchema {
  return schemas.length === 1 ? schemas[0]! : { anyOf: schemas };
}

/** `object` with `change` applied to each of its values. */
export function mapValues(
  object: object,
  change: (value: unknown, name: string) => unknown,
): JsonSchema {
  return Object.fromEntries(
    Object.entries(object).map(([name, value]) => [name, change(value, name)]),
  );
}

/** A copy of `data` with doubles for its numbers, or `undefined` if plain JSON cannot hold all of it. */
export function toPlain(data: unknown): unknown {
  if (isNumeric(data)) {
    return printsExactly(`${data}`) ? Number(`${data}`) : undefined;
  }
  if (typeof data !== "object" || data === null) return data;
  const copy = Array.isArray(data)
    ? data.map(toPlain)
    : isPlain(data) && mapValues(defined(data), toPlain);
  return copy && !Object.values(copy).includes(undefined) ? copy : undefined;
}

function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint" ||
    value instanceof JsonNumber;
}

/**
 * The value of a keyword such as `minimum` that lets in all that `bound` does, or
 * `undefined` if no finite double will do. It holds for a validator that rounds
 * numbers to doubles, and for one that compares their digits.
 */
export function roundOutward(bound: unknown, keyword: string): unknown {
  if (!isNumeric(bound)) return bound;
  const outward = /minimum/i.test(keyword) ? -1 : 1;
  let double = Number(`${bound}`);
  if (
    Number.isFinite(double) &&
    (outward * compareDecimals(`${double}`, `${bound}`) < 0 ||
      // Past 2^53, the integers just inside an exclusive bound round onto it.
      keyword[0] === "e" && Math.abs(double) >= 2 ** 53)
  ) double += outward * Math.abs(double) * ONE_ULP;
  return toPlain(double);
}

function quotes(rules: BothRules): boolean {
  return rules.some(({ quotedNumbers }) => quotedNumbers);
}

export function stringSchema(
  shape: Extract<ContractShape, { kind: "string" }>,
): JsonSchema {
  const { minLength, maxLength, pattern, format } = shape;
  return defined({
    type: "string",
    minLength,
    maxLength,
    pattern: pattern && portablePattern(pattern),
    format: format === "url" ? "uri" : format,
  });
}

export function numberSchema(
  shape: Extract<ContractShape, { numbers: unknown }>,
  rules: BothRules,
): JsonSchema {
  const { kind, min, max, above, below, multipleOf } = shape;
  const whole = kind === "integer" || kind === "int32" || kind === "bigint";
  const [least = -Infinity, most = Infinity] = RANGES[kind] ?? [];
  const limit = (bound: unknown, keyword: string): unknown =>
    roundOutward(
      // A bigint is compared with the double itself, not with its shortest digits.
      kind === "bigint" && Number.isInteger(bound)
        ? BigInt(bound as number)
        : bound,
      keyword,
    );
  let minimum = min! > least ? min! : least;
  let maximum = max! < most ? max! : most;
  if (kind === "float32") {
    // A bound is rounded as the values are, so 1e8 is written under `max: 99999999`.
    const [low, high] = [minimum, maximum].map(Number).map(shortestFloat32);
    if (low! < minimum) minimum = low!;
    if (high! > maximum) maximum = high!;
  }
  const schemas = [defined({
    type: whole ? "integer" : "number",
    ...mapValues(
      { minimum, exclusiveMinimum: above, maximum, exclusiveMaximum: below },
      limit,
    ),
    multipleOf: toPlain(multipleOf),
  })];
  if (quotes(rules)) {
    const pattern = whole ? INTEGER_PATTERN : NUMBER_PATTERN;
    schemas.push({ type: "string", pattern });
  }
  if (
    (kind === "number" || kind === "float32") &&
    rules.some(({ nonFinite }) => nonFinite === "quoted")
  ) schemas.push({ type: "string", enum: ["NaN", "Infinity", "-Infinity"] });
  return anyOf(schemas);
}

/** One branch for each type among the literals, since OpenAPI 3.0 and strict validators take no list of types. */
export function enumSchema(
  literals: readonly LiteralValue[],
  rules: BothRules,
): JsonSchema {
  const values = new Set<unknown>();
  const ranges: JsonSchema[] = [];
  for (const literal of literals) {
    const value = toPlain(literal);
    if (value !== undefined) values.add(value);
    else {
      const bounds = { minimum: literal, maximum: literal };
      ranges.push(
        defined({ type: "integer", ...mapValues(bounds, roundOutward) }),
      );
    }
    if (isNumeric(literal) && quotes(rules)) values.add(`${literal}`);
  }
  const branches = ["string", "number", "boolean"].flatMap((type) => {
    const group = [...values].filter((value) => `${typeof value}` === type);
    return group.length === 0 ? [] : {
      type: group.every(Number.isInteger) ? "integer" : type,
      ...group.length > 1 ? { enum: group } : { const: group[0] },
    };
  });
  return anyOf([
    ...branches,
    ...ranges,
    ...values.has(null) ? [{ type: "null" }] : [],
  ]);
}

/** One piece of a pattern: an escape, the opening of a named group, a class, or any other character. */
const PIECE =
  /\\(?:k<[^>]*>|[pPu]\{[^}]*\}|u[\dA-Fa-f]{4}|x[\dA-Fa-f]{2}|c[A-Za-z]|[^])|\(\?<(?![=!])[^>]*>|\[(?:\\[^]|[^\\\]])*\]|[^]/gu;
/** An escape that the older syntax allows, and that means no more than its character. */
const NEEDLESS_ESCAPE = /^\\[^\w^$\\.*+?()[\]{}|/]$/;
/** What case cannot be spelled out for: letters beyond ASCII, and references to what a group matched. */
const UNFOLDABLE = /[^\0-\x7f]|\\[pPuxk1-9]/;
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const LINE_END = "[\\n\\r\\u2028\\u2029]";

/** A pattern that matches as `regExp` does with its flags, or `undefined` if there is none. */
function portablePattern(regExp: RegExp): string | undefined {
  const { source, ignoreCase, dotAll, multiline, flags } = regExp;
  if (ignoreCase && (/[uv]/.test(flags) || UNFOLDABLE.test(source))) {
    return undefined;
  }
  // Classes nest under the `v` flag, so its pieces cannot be told apart here.
  if (flags.includes("v") && (dotAll || multiline || source.includes("["))) {
    return undefined;
  }
  const pattern = source.replace(PIECE, (piece) => {
    if (piece === "." && dotAll) return "[\\s\\S]";
    if (piece === "^" && multiline) return `(?<=^|${LINE_END})`;
    if (piece === "$" && multiline) return `(?=$|${LINE_END})`;
    if (NEEDLESS_ESCAPE.test(piece)) return piece.slice(1);
    if (piece[0] !== "[") {
      return ignoreCase && /^[A-Za-z]$/.test(piece)
        ? `[${piece.toUpperCase()}${piece.toLowerCase()}]`
        : piece;
    }
    const plain = piece.replace(
      /\\[^]/g,
      (escape) =>
        escape !== "\\-" && NEEDLESS_ESCAPE.test(escape) ? escape[1]! : escape,
    );
    return ignoreCase ? inEitherCase(plain) : plain;
  });
  try {
    new RegExp(pattern, "u");
    return pattern;
  } catch {
    return undefined;
  }
}

/** A class with the letters added that only ignoring case puts in it, or taken out of a negated one. */
function inEitherCase(characterClass: string): string {
  const exact = new RegExp(characterClass);
  const folded = new RegExp(characterClass, "i");
  const letters = [...LETTERS]
    .filter((letter) => exact.test(letter) !== folded.test(letter)).join("");
  // A hyphen at either end would make a range with what is added there.
  return characterClass.replace(/(?<=^\[\^?)-/, "\\-")
    .replace(/^\[\^?/, (opening) => opening + letters);
}
