import * as tags from "../../_core/tag.ts";
import { isNumberText } from "../../json_number.ts";
import { parseDouble, parseSafeInteger } from "../../_core/doubles.ts";
import { decimalsEqual } from "../../_core/exact.ts";
import { EXPECTED } from "../../_core/mismatch.ts";
import {
  asBigInt,
  asDecimal,
  asInt32,
  asNumber,
  finiteNumber,
} from "../../_core/scalars.ts";
import { type Codec, NUMBER_TAGS, refuse } from "../codec/_codec.ts";
import { BaseContract } from "../_base_contract.ts";
import { toHandling, withHandling } from "../codec/_number_handling.ts";
import type { Reading } from "../codec/_reading.ts";
import type { Contract } from "../contract.ts";
import type { NumberHandling } from "../contract_options.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { DECIMAL, INTEGER, LONG_INTEGER, NON_FINITE, TAG_BITS, TAG_MASK } = tags;

/** A shorter decimal with a finite value is not looked at twice. */
const SHORT_DECIMAL = 64;

function numeric<T>(
  kind: "number" | "int32" | "bigint" | "decimal",
  handling: NumberHandling | undefined,
  parts: Pick<Codec<T>, "read" | "accepts" | "write">,
): Contract<T> {
  const numbers = toHandling(handling);
  const codec = { tags: NUMBER_TAGS, expected: () => EXPECTED[kind], ...parts };
  return new BaseContract({ kind, numbers }, withHandling(codec, numbers));
}

/** A number in any form, unless a double would change it by more than a fraction's last digits. */
function readAnyNumber(from: Reading, token: number): number {
  const { tape, rules } = from;
  const source = tape.token(token);
  if (source.tag === NON_FINITE && rules.nonFinite !== "bare") {
    return from.mismatch(token, "a finite number");
  }
  const value = asNumber(source, rules) ?? from.wrongScalar(token, "number");
  const finite = finiteNumber(source, rules);
  if (finite === undefined || tape.settings.numbers === "float") return value;
  if (Number.isFinite(value)) {
    if (finite.tag !== LONG_INTEGER) return value;
    // A large double is printed either with its shortest digits and zeros, or exactly.
    const text = asDecimal(source, rules)!;
    if (decimalsEqual(text, `${value}`) || text === `${BigInt(value)}`) {
      return value;
    }
  }
  return from.mismatch(
    token,
    "a number that a double can hold",
    'use t.bigint() or t.decimal(), or pass numbers: "float" to round it',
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
 * assert.equal(t.number({ quotedNumbers: true }).deserialize('"12.5"'), 12.5);
 * assert.throws(() => t.number().deserialize("9007199254740993"), /t\.bigint/);
 * ```
 */
export function number(handling?: NumberHandling): Contract<number> {
  return numeric("number", handling, {
    read(from, token): number {
      const { bytes, words } = from.tape;
      const start = words[token]!;
      const word = words[token + 1]!;
      const size = word >>> TAG_BITS;
      if ((word & TAG_MASK) === INTEGER) {
        return parseSafeInteger(bytes, start, start + size);
      }
      if ((word & TAG_MASK) === DECIMAL && size < SHORT_DECIMAL) {
        const value = parseDouble(bytes, start, start + size);
        if (Number.isFinite(value)) return value;
      }
      return readAnyNumber(from, token);
    },
    accepts: (value) => typeof value === "number",
    write({ out }, value): void {
      if (typeof value !== "number") refuse(out, value, EXPECTED.number);
      out.number(value);
    },
  });
}

function readAnyInt32(from: Reading, token: number): number {
  return asInt32(from.tape.token(token), from.rules) ??
    from.wrongScalar(token, "int32");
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
export function int32(handling?: NumberHandling): Contract<number> {
  return numeric("int32", handling, {
    read(from, token): number {
      const { bytes, words } = from.tape;
      const word = words[token + 1]!;
      if ((word & TAG_MASK) === INTEGER) {
        const start = words[token]!;
        const value = parseSafeInteger(
          bytes,
          start,
          start + (word >>> TAG_BITS),
        );
        if ((value | 0) === value) return value | 0;
      }
      return readAnyInt32(from, token);
    },
    accepts: isInt32,
    write({ out }, value): void {
      if (!isInt32(value)) refuse(out, value, EXPECTED.int32);
      out.number(value);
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
export function bigint(handling?: NumberHandling): Contract<bigint> {
  return numeric("bigint", handling, {
    read: (from, token) =>
      asBigInt(from.tape.token(token), from.rules) ??
        from.wrongScalar(token, "bigint"),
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
export function decimal(handling?: NumberHandling): Contract<string> {
  return numeric("decimal", handling, {
    read: (from, token) =>
      asDecimal(from.tape.token(token), from.rules) ??
        from.wrongScalar(token, "decimal"),
    accepts: isNumberText,
    write({ out }, value): void {
      if (!isNumberText(value)) {
        refuse(out, value, 'a number as text, such as "19.90",');
      }
      out.decimal(value);
    },
  });
}
