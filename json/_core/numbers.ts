// The values of number tokens, which have been validated: first as the nearest
// double, then as a bigint, and then as an exact decimal, which never rounds.
//
// The plain way to a double or a bigint is to decode the token and give the text
// to `Number` or `BigInt`. Making that string costs more than the conversion, so
// each of the three `parse` functions has a fast path that works on the bytes.

import { fastPaths } from "../../_internal/fast_paths.ts";
import type { Fault } from "../json_error.ts";
import { MINUS, ZERO } from "./ascii.ts";
import { SAFE_DIGITS } from "./tag.ts";
import { decodeAscii } from "./utf8.ts";

/** The powers of ten that a double holds exactly. */
// deno-fmt-ignore
const POWERS = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/** Every integer of this many digits is an int32. */
const GROUP_DIGITS = 9;
/** Multiplying by 2 ** 27 + 1 splits a double into halves whose products are exact. */
const SPLITTER = 134217729;
/** Far more than the relative error of a correction term. */
const SLACK = 1e-9;

/** The value of an integer literal. It is exact if it is a safe integer, as that of an `INTEGER` token is. */
export function parseSafeInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  if (!fastPaths) return Number(decodeAscii(bytes, start, end));
  if (bytes[start] === MINUS) return -appendDigits(0, bytes, start + 1, end);
  return end - start <= GROUP_DIGITS
    ? parseGroup(bytes, start, end)
    : appendDigits(0, bytes, start, end);
}

/** The value of up to `GROUP_DIGITS` digits. Integer arithmetic is three times as fast as floating. */
function parseGroup(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    value = (Math.imul(value, 10) + bytes[at]! - ZERO) | 0;
  }
  return value;
}

/** `value` with the digits of a range written after it. It is exact while it is a safe integer. */
function appendDigits(
  value: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  for (; end - start > GROUP_DIGITS; start += GROUP_DIGITS) {
    value = value * 1e9 + parseGroup(bytes, start, start + GROUP_DIGITS);
  }
  return value * POWERS[end - start]! + parseGroup(bytes, start, end);
}

/** The double nearest to any number token, as `JSON.parse` gives it. */
export function parseDouble(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const value = fastPaths ? parseShortDouble(bytes, start, end) : NaN;
  return Number.isNaN(value) ? Number(decodeAscii(bytes, start, end)) : value;
}

/** Fast path: the double of up to 18 digits and a small exponent. It declines with `NaN`. */
function parseShortDouble(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const negative = bytes[start] === MINUS;
  // The significant digits go into two groups, which are joined below.
  let high = 0;
  let low = 0;
  let digits = 0;
  let point = end - 1;
  let at = negative ? start + 1 : start;
  for (; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    // The letter of an exponent lies above the digits, and the point below them.
    if (digit > 9) break;
    if (digit < 0) {
      point = at;
    } else if (digits >= GROUP_DIGITS) {
      low = (Math.imul(low, 10) + digit) | 0;
      digits++;
    } else {
      high = (Math.imul(high, 10) + digit) | 0;
      if (high !== 0) digits++;
    }
  }
  let exponent = point < at ? point + 1 - at : 0;
  if (at < end) {
    const sign = bytes[++at]!;
    const size = appendDigits(0, bytes, sign < ZERO ? at + 1 : at, end);
    exponent += sign === MINUS ? -size : size;
  }

  let value = NaN;
  if (digits <= 2 * GROUP_DIGITS && Math.abs(exponent) < POWERS.length) {
    const scale = POWERS[Math.max(0, digits - GROUP_DIGITS)]!;
    const power = POWERS[Math.abs(exponent)]!;
    if (digits <= SAFE_DIGITS) {
      // With two exact operands, one operation rounds correctly (Clinger, 1990).
      value = exponent < 0
        ? (high * scale + low) / power
        : (high * scale + low) * power;
    } else if (exponent <= 0) {
      value = divideLong(high, scale, low, power);
    }
  }
  return negative ? -value : value;
}

/**
 * `(head * scale + tail) / divisor`, correctly rounded, or `NaN` when it is too
 * near halfway between two doubles to tell. Printed doubles have 16 or 17
 * digits, and this spares them a string.
 */
function divideLong(
  head: number,
  scale: number,
  tail: number,
  divisor: number,
): number {
  const product = head * scale;
  const high = product + tail;
  const low = productError(head, scale, product) + (tail - (high - product));
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction =
    (high - back - productError(quotient, divisor, back) + low) / divisor;
  const value = quotient + correction * (1 + SLACK);
  return value === quotient + correction * (1 - SLACK) ? value : NaN;
}

/** What rounding took from `product = a * b`, exactly (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Turning digits into a bigint takes more than linear time, so their count is capped. */
export const MAX_INTEGER_DIGITS = 10_000;

export const TOO_MANY_DIGITS: Fault = {
  code: "limit",
  detail:
    'the integer has over 10,000 digits; read it as text, with getDecimal or numbers: "exact"',
};

/** Every integer of this many digits fits in 64 bits. */
const WORD_DIGITS = 19;

/** Where the two halves of a 64-bit integer are joined. */
let word: DataView | undefined;

/** The value of an integer literal, or `undefined` if it has too many digits. */
export function parseBigInt(
  bytes: Uint8Array,
  start: number,
  end: number,
): bigint | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - first > MAX_INTEGER_DIGITS) return undefined;
  if (end - first > WORD_DIGITS || !fastPaths) {
    return BigInt(decodeAscii(bytes, start, end));
  }

  // Fast path: a 64-bit id is put together from its two halves.
  // The low half wraps exactly, and the high half is what is left.
  const split = Math.max(first, end - GROUP_DIGITS);
  const billions = parseSafeInteger(bytes, first, split);
  const units = parseSafeInteger(bytes, split, end);
  const low = (Math.imul(billions | 0, 1e9) + units) >>> 0;
  word ??= new DataView(new ArrayBuffer(8));
  word.setUint32(0, low, true);
  word.setUint32(4, (billions * 1e9 + units - low) / 2 ** 32 + 0.5, true);
  const size = word.getBigUint64(0, true);
  return first > start ? -size : size;
}

/** A number as `digits × 10 ** exponent`. `digits` has no zero at either end, and is empty for zero. */
export interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  /** Rounded, even to an infinity, where it is not a safe integer. */
  readonly exponent: number;
  /** The exponent exactly: its text as written, and what is to be added to that. */
  readonly power: string;
  readonly shift: number;
}

/** The one form that all spellings of a number share. */
export function parseDecimal(text: string): Decimal {
  const [mantissa = "", power = "0"] = text.split(/e/i);
  const negative = mantissa.startsWith("-");
  const [whole = "", fraction = ""] = mantissa.slice(negative ? 1 : 0).split(
    ".",
  );
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) {
    return { negative: false, digits: "", exponent: 0, power: "0", shift: 0 };
  }
  let last = all.length;
  while (all[last - 1] === "0") last--;
  const shift = whole.length - last;
  const digits = all.slice(first, last);
  return { negative, digits, exponent: Number(power) + shift, power, shift };
}

/** `a - b` for integers of any length, in linear time. It is exact if it is small. */
function difference(a: string, b: string): number {
  const digit = (text: string, place: number): number =>
    (Number(text.at(-place)) || 0) * (text[0] === "-" ? -1 : 1);
  let result = 0;
  for (let place = Math.max(a.length, b.length); place > 0; place--) {
    result = 10 * result + digit(a, place) - digit(b, place);
  }
  return result;
}

/** Negative, zero or positive, as the number `a` is less than, equal to or greater than `b`. */
export function compareDecimals(a: string, b: string): number {
  if (a === b) return 0;
  const left = parseDecimal(a);
  const right = parseDecimal(b);
  const sign = signOf(left);
  if (sign === 0 || sign !== signOf(right)) return sign - signOf(right);
  // The place of the first digit decides, and after that the digits do.
  const places = difference(left.power, right.power) +
    (left.shift + left.digits.length) - (right.shift + right.digits.length);
  if (places !== 0) return sign * places;
  if (left.digits === right.digits) return 0;
  return left.digits < right.digits ? -sign : sign;
}

function signOf({ negative, digits }: Decimal): number {
  return digits === "" ? 0 : negative ? -1 : 1;
}

/** Whether two spellings are of the same number. */
export function decimalsEqual(a: string, b: string): boolean {
  return compareDecimals(a, b) === 0;
}

/** Whether a double prints as the very number that `text` spells. */
export function printsExactly(text: string): boolean {
  const value = Number(text);
  return Number.isFinite(value) && decimalsEqual(text, `${value}`);
}

/** How many digits a decimal has as an integer, or `undefined` if it has a fraction. */
export function integerDigits(
  { digits, exponent }: Decimal,
): number | undefined {
  return exponent < 0 ? undefined : digits.length + exponent;
}

/** The integer that a decimal is, if it is one of at most `mostDigits` digits. */
export function decimalToBigInt(
  decimal: Decimal,
  mostDigits: number,
): bigint | undefined {
  if (!((integerDigits(decimal) ?? Infinity) <= mostDigits)) return undefined;
  const size = BigInt(decimal.digits) * 10n ** BigInt(decimal.exponent);
  return decimal.negative ? -size : size;
}
