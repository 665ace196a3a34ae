// A token as each kind of number. The common spellings are read in place.

import {
  decimalsEqual,
  decimalToBigInt,
  parseDecimal,
  parseDouble,
  parseSafeInteger,
} from "../../_core/numbers.ts";
import {
  asBigInt,
  asDecimal,
  asInt32,
  asNumber,
  finiteNumber,
} from "../../_core/scalars.ts";
import * as tags from "../../_core/tag.ts";
import { raiseRounded, wasRounded } from "../codec/_parsed.ts";
import type { Reading } from "../codec/_reading.ts";
import { nearestFloat32 } from "./_float32.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const DECIMAL = tags.DECIMAL;
const INTEGER = tags.INTEGER;
const LONG_INTEGER = tags.LONG_INTEGER;
const NON_FINITE = tags.NON_FINITE;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

/** A shorter decimal with a finite value is not looked at twice. */
const SHORT_DECIMAL = 64;
/** As many digits as 2^53 has. */
const SAFE_INTEGER_DIGITS = 16;

export const A_SAFE_INTEGER =
  "an integer from -9007199254740991 to 9007199254740991";
export const A_FLOAT32 = "a number that a 32-bit float can hold";

export function readNumber(from: Reading, token: number): number {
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
}

/** The nearest double to a number in any form that the rules allow. */
function readDouble(from: Reading, token: number): number {
  const { tape, rules } = from;
  if (tape.tag(token) === NON_FINITE && rules.nonFinite !== "bare") {
    return from.mismatch(token, "a finite number");
  }
  return asNumber(tape.token(token), rules) ??
    from.wrongScalar(token, "number");
}

/** A number in any form, unless a double would change it by more than a fraction's last digits. */
function readAnyNumber(from: Reading, token: number): number {
  const { tape, rules } = from;
  const source = tape.token(token);
  const value = readDouble(from, token);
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

export function readFloat32(from: Reading, token: number): number {
  const double = readDouble(from, token);
  if (double === undefined) return double;
  const text = (): string | undefined =>
    asDecimal(from.tape.token(token), from.rules);
  if (Number.isFinite(Math.fround(double))) {
    return nearestFloat32(double, text as () => string);
  }
  return text() === undefined ? double : from.mismatch(token, A_FLOAT32);
}

/** The value of a plain integer of up to 15 digits, and otherwise NaN. */
function shortInteger(
  { tape: { bytes, words } }: Reading,
  token: number,
): number {
  const start = words[token]!;
  const word = words[token + 1]!;
  return (word & TAG_MASK) === INTEGER
    ? parseSafeInteger(bytes, start, start + (word >>> TAG_BITS))
    : NaN;
}

export function readInt32(from: Reading, token: number): number {
  const value = shortInteger(from, token);
  return (value | 0) === value ? value | 0 : readAnyInt32(from, token);
}

function readAnyInt32(from: Reading, token: number): number {
  return asInt32(from.tape.token(token), from.rules) ??
    from.wrongScalar(token, "int32");
}

export function readInteger(from: Reading, token: number): number {
  const value = shortInteger(from, token);
  // Adding zero turns -0 into 0.
  return Number.isNaN(value) ? readAnyInteger(from, token) : value + 0;
}

function readAnyInteger(from: Reading, token: number): number {
  const text = asDecimal(from.tape.token(token), from.rules);
  if (text === undefined) return from.wrongScalar(token, "int32", "an integer");
  const decimal = parseDecimal(text);
  if (decimal.exponent < 0) return from.mismatch(token, "an integer");
  const value = Number(decimalToBigInt(decimal, SAFE_INTEGER_DIGITS));
  return Number.isSafeInteger(value)
    ? value
    : from.mismatch(token, A_SAFE_INTEGER, "use t.bigint() for larger ones");
}

export function readBigInt(from: Reading, token: number): bigint {
  if (wasRounded(from, token)) return raiseRounded(from, token);
  return asBigInt(from.tape.token(token), from.rules) ??
    from.wrongScalar(token, "bigint");
}

export function readDecimal(from: Reading, token: number): string {
  return asDecimal(from.tape.token(token), from.rules) ??
    from.wrongScalar(token, "decimal");
}
