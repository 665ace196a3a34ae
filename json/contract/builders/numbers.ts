import { compareDecimals } from "../../_core/numbers.ts";
import { EXPECTED } from "../../_core/scalars.ts";
import { isNumberText } from "../../json_number.ts";
import { BaseContract } from "../_base_contract.ts";
import { type Codec, NUMBER_TAGS, withReasons } from "../codec/_codec.ts";
import { constrained } from "../codec/_constrained.ts";
import { refuse } from "../codec/_faults.ts";
import { toHandling, withHandling } from "../codec/_number_handling.ts";
import { type Converting, UNFIT, type Unfit } from "../codec/_parsed.ts";
import type { Read } from "../codec/_reading.ts";
import {
  comparing,
  numberConstraints,
  type NumberKind,
} from "../constraints/_bounds.ts";
import { isMultiple, isMultipleText } from "../constraints/_multiples.ts";
import { RANGES } from "../constraints/_ranges.ts";
import { builderOptions } from "../constraints/_reasons.ts";
import type { Contract, ContractShape } from "../contract.ts";
import type { NumericOptions } from "../contract_options.ts";
import { nearestFloat32, shortestFloat32 } from "./_float32.ts";
import {
  A_FLOAT32,
  A_SAFE_INTEGER,
  readBigInt,
  readDecimal,
  readFloat32,
  readInt32,
  readInteger,
  readNumber,
} from "./_number_readers.ts";

/** A quoted id, which is common enough to be converted directly. */
const PLAIN_INTEGER = /^-?[1-9]\d{0,39}$/;

/** A quoted number that is so short that its double tells all about it. */
const SHORT_NUMBER = /^(?=.{1,15}$)-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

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

/** A parsed value as a `number`, if it is a short one in quotes. That spares reading it as text. */
function unquoted(call: Converting, parsed: unknown): unknown {
  return typeof parsed === "string" && call.rules.quotedNumbers &&
      SHORT_NUMBER.test(parsed)
    ? Number(parsed)
    : parsed;
}

/** Converts a parsed value that is no `number`, but may be a bigint or a quoted number. */
function convertOther<T>(
  call: Converting,
  read: Read<T>,
  parsed: unknown,
): T | Unfit {
  return typeof parsed === "bigint" ||
      typeof parsed === "string" && call.quoting
    ? call.asText(read, parsed)
    : UNFIT;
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
    read: readNumber,
    convert(call, parsed): number | Unfit {
      const value = unquoted(call, parsed);
      return Number.isFinite(value)
        ? value as number
        : convertOther(call, readNumber, parsed);
    },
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
    read: readFloat32,
    convert(call, parsed): number | Unfit {
      if (typeof parsed !== "number") {
        return convertOther(call, readFloat32, parsed);
      }
      return Number.isFinite(Math.fround(parsed))
        ? nearestFloat32(parsed, () => `${parsed}`)
        : UNFIT;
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
    read: readInt32,
    convert(call, parsed): number | Unfit {
      const value = unquoted(call, parsed);
      return isInt32(value) ? value | 0 : convertOther(call, readInt32, parsed);
    },
    accepts: isInt32,
    write({ out }, value): void {
      if (!isInt32(value)) refuse(out, value, EXPECTED.int32);
      out.number(value);
    },
  });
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
    read: readInteger,
    convert(call, parsed): number | Unfit {
      const value = unquoted(call, parsed);
      return Number.isSafeInteger(value)
        ? value as number + 0
        : convertOther(call, readInteger, parsed);
    },
    accepts: Number.isSafeInteger,
    write({ out }, value): void {
      if (!Number.isSafeInteger(value)) refuse(out, value, A_SAFE_INTEGER);
      out.number(value as number);
    },
  });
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
    read: readBigInt,
    convert: (call, parsed) =>
      typeof parsed === "bigint" || Number.isSafeInteger(parsed) ||
        typeof parsed === "string" && call.rules.quotedNumbers &&
          PLAIN_INTEGER.test(parsed)
        ? BigInt(parsed as number)
        : convertOther(call, readBigInt, parsed),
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
    read: readDecimal,
    convert: (call, parsed) =>
      Number.isFinite(parsed)
        ? `${parsed}`
        : convertOther(call, readDecimal, parsed),
    accepts: isNumberText,
    write({ out }, value): void {
      if (!isNumberText(value)) {
        refuse(out, value, 'a number as text, such as "19.90",');
      }
      out.decimal(value);
    },
  });
}
