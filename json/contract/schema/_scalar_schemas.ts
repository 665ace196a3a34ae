// The schemas of strings, numbers and literals.

import { decimalsEqual } from "../../_core/numbers.ts";
import type { NumberRules } from "../../_core/settings.ts";
import { JsonNumber } from "../../json_number.ts";
import { RANGES } from "../constraints/_ranges.ts";
import type { ContractShape, LiteralValue } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";
import { portablePattern } from "./_patterns.ts";

/** The number rules for reading and for writing. A schema allows what either does. */
export type BothRules = readonly [read: NumberRules, write: NumberRules];

const NUMBER_PATTERN = "^-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?$";
const INTEGER_PATTERN = "^-?(?:0|[1-9]\\d*)$";

/** The keywords that have a value. */
export function defined(keywords: JsonSchema): JsonSchema {
  return Object.fromEntries(
    Object.entries(keywords).filter(([, value]) => value !== undefined),
  );
}

export function anyOf(schemas: JsonSchema[]): JsonSchema {
  return schemas.length === 1 ? schemas[0]! : { anyOf: schemas };
}

/** A number for a schema: a double if one spells it, and otherwise its text, which writes itself exactly. */
export function exactNumber(text: string): number | JsonNumber {
  const double = Number(text);
  return Number.isFinite(double) && decimalsEqual(text, `${double}`)
    ? double
    : new JsonNumber(text);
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
  const finite = (bound: number | bigint | undefined): unknown =>
    bound === undefined || bound === Infinity || bound === -Infinity
      ? undefined
      : exactNumber(`${bound}`);
  const schemas = [defined({
    type: whole ? "integer" : "number",
    minimum: finite(min! > least ? min : least),
    exclusiveMinimum: finite(above),
    maximum: finite(max! < most ? max : most),
    exclusiveMaximum: finite(below),
    multipleOf: finite(multipleOf),
  })];
  if (quotes(rules)) {
    const pattern = whole ? INTEGER_PATTERN : NUMBER_PATTERN;
    schemas.push({ type: "string", pattern });
  }
  if (
    (kind === "number" || kind === "float32") &&
    rules.some(({ nonFinite }) => nonFinite === "quoted")
  ) schemas.push({ enum: ["NaN", "Infinity", "-Infinity"] });
  return anyOf(schemas);
}

export function enumSchema(
  literals: readonly LiteralValue[],
  rules: BothRules,
): JsonSchema {
  const values = new Set(
    literals.flatMap((value): unknown[] =>
      typeof value !== "number" && typeof value !== "bigint"
        ? [value]
        : quotes(rules)
        ? [exactNumber(`${value}`), `${value}`]
        : [exactNumber(`${value}`)]
    ),
  );
  const [only] = values;
  return values.size > 1
    ? { enum: [...values] }
    : only === null
    ? { type: "null" }
    : { const: only };
}
