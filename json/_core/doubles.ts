// From the bytes of a validated number to the nearest double.

import * as ascii from "./ascii.ts";
import { SAFE_DIGITS } from "./tag.ts";
import { decodeAscii } from "./utf8.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const MINUS = ascii.MINUS;
const ZERO = ascii.ZERO;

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

/** The value of an `INTEGER` token. */
export function parseSafeInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  if (bytes[start] === MINUS) return -appendDigits(0, bytes, start + 1, end);
  return end - start <= GROUP_DIGITS
    ? parseGroup(bytes, start, end)
    : appendDigits(0, bytes, start, end);
}

/** The double nearest to any number token, as `JSON.parse` gives it. */
export function parseDouble(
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
  if (Number.isNaN(value)) return Number(decodeAscii(bytes, start, end));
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
