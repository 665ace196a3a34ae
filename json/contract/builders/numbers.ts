// The builders of numbers. Each first asks its reading for the common case, which
// needs no text. Any other number is judged by its spelling, so that a token, a
// quoted number, a bigint and a `JsonNumber` all follow the one rule.

import { QUOTE } from "../../_core/ascii.ts";
import type { Constants } from "../../_core/engine.ts";
import {
  compareDecimals,
  decimalsEqual,
  decimalToBigInt,
  MAX_INTEGER_DIGITS,
  parseDecimal,
  TOO_MANY_DIGITS,
} from "../../_core/numbers.ts";
import { EXPECTED, NON_FINITE_WORDS } from "../../_core/scalars.ts";
import { isNumberText } from "../../json_number.ts";
import type { Output } from "../../writer/_output.ts";
import { putBigInt, putNumber } from "../../writer/_scalars.ts";
import { builderOptions } from "../_arguments.ts";
import { BaseContract } from "../_base_contract.ts";
import {
  type Codec,
  constrained,
  NUMBER_TAGS,
  putIf,
  type PutSite,
  withHandling,
  withReasons,
} from "../_codec.ts";
import { refuse } from "../_faults.ts";
import { finiteText, type Reading, wrongScalar } from "../_reading.ts";
import { toHandling } from "../_shapes.ts";
import { refusedAsRounded } from "../_value_reading.ts";
import {
  comparing,
  isMultiple,
  isMultipleText,
  numberConstraints,
  type NumberKind,
  RANGES,
} from "../constraints/_numbers.ts";
import type { Contract, ContractShape } from "../contract.ts";
import type { NumericOptions } from "../contract_options.ts";
import { nearestFloat32, shortestFloat32 } from "./_float32.ts";

const A_SAFE_INTEGER = "an integer from -9007199254740991 to 9007199254740991";
const A_FLOAT32 = "a number that a 32-bit float can hold";

/** An integer with no fraction or exponent, which is common enough to be converted directly. */
const PLAIN_INTEGER = /^-?\d{1,40}$/;
/** An integer with more digits than a double is sure to hold. */
const LONG_INTEGER_TEXT = /^-?\d{16,}$/;

/** Reads a value that is no finite number: `NaN` or an infinity, if the rules allow it as it is written. */
function readNonFinite(from: Reading, at: unknown): number {
  const { nonFinite } = from.rules;
  const bare = from.spelling(at);
  if (bare !== undefined) {
    return nonFinite === "bare"
      ? Number(bare)
      : from.mismatch(at, "a finite number");
  }
  const quoted = nonFinite === "quoted" ? from.string(at) : undefined;
  return NON_FINITE_WORDS.includes(quoted!)
    ? Number(quoted)
    : wrongScalar(from, at, "number");
}

/** Reads a number in any form, unless a double would change it by more than a fraction's last digits. */
function readAnyNumber(from: Reading, at: unknown): number {
  const text = finiteText(from, at);
  if (text === undefined) return readNonFinite(from, at);
  const value = Number(text);
  // A large double is printed either with its shortest digits and zeros, or exactly.
  const isKept = from.settings.numbers === "float" ||
    Number.isFinite(value) &&
      (!LONG_INTEGER_TEXT.test(text) || decimalsEqual(text, `${value}`) ||
        text === `${BigInt(value)}`);
  return isKept ? value : from.mismatch(
    at,
    "a number that a double can hold",
    'use t.bigint() or t.decimal(), or pass numbers: "float" to round it',
  );
}

/** The integer that a value is in any exact spelling. It is `null` for one that has too many digits to work out. */
function exactInteger(from: Reading, at: unknown): bigint | null | undefined {
  const text = finiteText(from, at);
  if (text === undefined) return undefined;
  if (PLAIN_INTEGER.test(text)) return BigInt(text);
  const decimal = parseDecimal(text);
  if (decimal.exponent < 0) return undefined;
  return decimalToBigInt(decimal, MAX_INTEGER_DIGITS) ?? null;
}

/** The `put` of a number, which `append` spells if `test` holds. */
function putNumeric(
  test: (value: string, constants: Constants) => string,
  append: (output: Output, value: never) => void = putNumber,
): (site: PutSite) => string {
  return (site) => {
    const quote = site.quoted ? `output.putByte(${QUOTE});` : "";
    return quote + putIf(site, test(site.value, site.constants), append) +
      quote;
  };
}

/** The `passes` and `put` of a kind whose values are just those that `test` holds for. */
function inLine(
  test: (value: string) => string,
): Pick<Codec, "passes" | "put"> {
  return { passes: test, put: putNumeric(test) };
}

/** For generated code. An integer is read without the sign of a zero. */
function isNotMinusZero(value: string): string {
  return `(${value} !== 0 || 1 / ${value} > 0)`;
}

/** How constraints test a `number`. */
const DOUBLES: NumberKind<number> = {
  bounded: comparing,
  multiple: isMultiple,
};

function numeric<T>(
  kind: Extract<ContractShape, { numbers: unknown }>["kind"],
  options: NumericOptions | undefined,
  tests: NumberKind<T>,
  parts: Omit<Codec<T>, "tags">,
): Contract<T, never> {
  const numbers = toHandling(options);
  const reasons = builderOptions(options)?.reason;
  const { list, declared } = numberConstraints({
    ...tests,
    range: RANGES[kind],
  }, options);
  const codec = constrained({ tags: NUMBER_TAGS, ...parts }, list);
  return new BaseContract(
    { kind, numbers, ...declared },
    withReasons(withHandling(codec, numbers), reasons),
  );
}

/**
 * A double. It refuses what it would have to change: `9007199254740993`, which
 * would be another integer, and `1e999`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.number({ min: 0, multipleOf: 0.01 }).deserialize("19.99"), 19.99);
 * assert.equal(t.number({ quotedNumbers: true }).deserialize('"12.5"'), 12.5);
 * assert.throws(() => t.number().deserialize("9007199254740993"), /t\.bigint/);
 * ```
 */
export function number(options?: NumericOptions): Contract<number, number> {
  return numeric("number", options, DOUBLES, {
    expected: () => EXPECTED.number,
    read(from, at): number {
      const value = from.shortNumber(at);
      return Number.isNaN(value) ? readAnyNumber(from, at) : value;
    },
    ...inLine((value) => `Number.isFinite(${value})`),
    accepts: (value) => typeof value === "number",
    write({ out }, value): void {
      if (typeof value !== "number") refuse(out, value, EXPECTED.number);
      out.number(value);
    },
  });
}

function isFloat32(value: unknown): value is number {
  return typeof value === "number" &&
    Number.isFinite(Math.fround(value)) === Number.isFinite(value);
}

/**
 * A 32-bit float, such as a `Float32Array` holds. A number is rounded to the
 * nearest, and written with the fewest digits that read back as that.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.float32().deserialize("26.6"), 26.600000381469727);
 * assert.equal(t.float32().stringify(26.600000381469727), "26.6");
 * ```
 */
export function float32(options?: NumericOptions): Contract<number, number> {
  // A bound is rounded as the values are, so that `max: 26.6` takes 26.6.
  const tests: NumberKind<number> = {
    bounded(rule, bound) {
      const holds = comparing(rule, Math.fround(Number(bound)));
      return (value) => holds(Math.fround(value));
    },
    multiple(step) {
      const holds = isMultiple(step);
      return (value) => holds(shortestFloat32(value));
    },
  };
  return numeric("float32", options, tests, {
    expected: () => EXPECTED.number,
    read(from, at): number {
      const text = (): string | undefined => finiteText(from, at);
      let double = from.shortNumber(at);
      if (Number.isNaN(double)) double = Number(text());
      if (Number.isNaN(double)) return readNonFinite(from, at);
      return Number.isFinite(Math.fround(double))
        ? nearestFloat32(double, text as () => string)
        : from.mismatch(at, A_FLOAT32);
    },
    accepts: isFloat32,
    write({ out }, value): void {
      if (!isFloat32(value)) refuse(out, value, A_FLOAT32);
      out.number(shortestFloat32(value));
    },
  });
}

function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

function readAnyInt32(from: Reading, at: unknown): number {
  const exact = exactInteger(from, at);
  if (exact === null) return from.raise({ at, fault: () => TOO_MANY_DIGITS });
  const value = Number(exact);
  return isInt32(value) ? value : wrongScalar(from, at, "int32");
}

/**
 * An integer of 32 bits, in any exact spelling.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.int32().deserialize("1.2e1"), 12);
 * assert.throws(() => t.int32().deserialize("1.5"), { code: "type" });
 * ```
 */
export function int32(options?: NumericOptions): Contract<number, number> {
  return numeric("int32", options, { ...DOUBLES, whole: true }, {
    expected: () => EXPECTED.int32,
    read(from, at): number {
      const value = from.shortInteger(at);
      return (value | 0) === value ? value | 0 : readAnyInt32(from, at);
    },
    ...inLine((value) =>
      `typeof ${value} === "number" && (${value} | 0) === ${value} && ${
        isNotMinusZero(value)
      }`
    ),
    accepts: isInt32,
    write({ out }, value): void {
      if (!isInt32(value)) refuse(out, value, EXPECTED.int32);
      out.number(value);
    },
  });
}

function readAnyInteger(from: Reading, at: unknown): number {
  const exact = exactInteger(from, at);
  if (exact === undefined) return wrongScalar(from, at, "int32", "an integer");
  const value = Number(exact ?? NaN);
  return Number.isSafeInteger(value)
    ? value
    : from.mismatch(at, A_SAFE_INTEGER, "use t.bigint() for larger ones");
}

/**
 * Any safe integer, such as a time in milliseconds, in any exact spelling.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.integer({ min: 0 }).deserialize("1775208600000"), 1775208600000);
 * assert.throws(() => t.integer().deserialize("9007199254740993"), /t\.bigint/);
 * ```
 */
export function integer(options?: NumericOptions): Contract<number, number> {
  return numeric("integer", options, { ...DOUBLES, whole: true }, {
    expected: () => "an integer",
    read(from, at): number {
      const value = from.shortInteger(at);
      // Adding zero turns -0 into 0.
      return Number.isNaN(value) ? readAnyInteger(from, at) : value + 0;
    },
    ...inLine((value) =>
      `Number.isSafeInteger(${value}) && ${isNotMinusZero(value)}`
    ),
    accepts: Number.isSafeInteger,
    write({ out }, value): void {
      if (!Number.isSafeInteger(value)) refuse(out, value, A_SAFE_INTEGER);
      out.number(value as number);
    },
  });
}

function readAnyBigInt(from: Reading, at: unknown): bigint {
  if (refusedAsRounded(from, at)) return undefined as never;
  const exact = exactInteger(from, at);
  if (exact === null) return from.halt({ at, fault: () => TOO_MANY_DIGITS });
  return exact ?? wrongScalar(from, at, "bigint");
}

/**
 * An integer of any size, with every digit.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.bigint().deserialize("9007199254740993"), 9007199254740993n);
 * ```
 */
export function bigint(
  options?: NumericOptions,
): Contract<bigint, number | bigint | string> {
  const tests: NumberKind<bigint> = {
    whole: true,
    bounded: comparing,
    multiple(step) {
      const holds = isMultipleText(step);
      return (value) => holds(`${value}`);
    },
  };
  return numeric("bigint", options, tests, {
    expected: () => EXPECTED.bigint,
    read: (from, at) => from.shortBigInt(at) ?? readAnyBigInt(from, at),
    passes: (value) => `typeof ${value} === "bigint"`,
    put: putNumeric((value) => `typeof ${value} === "bigint"`, putBigInt),
    accepts: (value) => typeof value === "bigint",
    write({ out }, value): void {
      if (typeof value !== "bigint") refuse(out, value, "a bigint");
      out.decimal(`${value}`);
    },
  });
}

/**
 * An exact decimal: a JSON number, held as the text that spells it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.decimal().deserialize("19.90"), "19.90");
 * assert.equal(t.decimal().stringify("19.90"), "19.90");
 * ```
 */
export function decimal(
  options?: NumericOptions,
): Contract<string, number | string> {
  const tests: NumberKind<string> = {
    bounded(rule, bound) {
      const holds = comparing(rule, 0);
      return bound === Infinity || bound === -Infinity
        ? () => holds(-bound)
        : (text) => holds(compareDecimals(text, `${bound}`));
    },
    multiple: isMultipleText,
  };
  return numeric("decimal", options, tests, {
    expected: () => EXPECTED.decimal,
    read: (from, at) =>
      finiteText(from, at) ?? wrongScalar(from, at, "decimal"),
    put: putNumeric(
      (value, constants) => `${constants.of(isNumberText)}(${value})`,
      (output, text: string) => output.putAscii(text),
    ),
    accepts: isNumberText,
    write({ out }, value): void {
      if (!isNumberText(value)) {
        refuse(out, value, 'a number as text, such as "19.90",');
      }
      out.decimal(value);
    },
  });
}
