// From the bytes of a validated number to the nearest double.

import * as ascii from "../_ascii.ts";
import { SAFE_DIGITS } from "../_tag.ts";
import { decodeAscii } from "../_utf8.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { DOT, MINUS, NINE, ZERO } = ascii;

/** The powers of ten that a double holds exactly. */
// deno-fmt-ignore
const POWERS = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/** How many digits after the first `SAFE_DIGITS` a pair of doubles still holds exactly. */
const EXTRA_DIGITS = 5;
/** Multiplying by 2 ** 27 + 1 splits a double into halves whose products are exact. */
const SPLITTER = 134217729;
/** Far more than the relative error of a correction term. */
const SLACK = 1e-9;

/** The value of an `INTEGER` token. */
export function parseSafeInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const negative = bytes[start] === MINUS;
  let value = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    value = value * 10 + (bytes[at]! - ZERO);
  }
  return negative ? -value : value;
}

/** The double nearest to any number token, as `JSON.parse` gives it. */
export function parseDouble(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const negative = bytes[start] === MINUS;
  let head = 0;
  let tail = 0;
  let digits = 0;
  let point = end - 1;
  let at = negative ? start + 1 : start;
  for (; at < end; at++) {
    const byte = bytes[at]!;
    if (byte > NINE) break;
    if (byte === DOT) point = at;
    else if (digits >= SAFE_DIGITS) tail = tail * 10 + (byte - ZERO), digits++;
    else if ((head = head * 10 + (byte - ZERO)) > 0) digits++;
  }
  let exponent = Math.min(0, point + 1 - at);
  if (at < end) {
    const sign = bytes[++at]!;
    const size = parseSafeInteger(bytes, sign < ZERO ? at + 1 : at, end);
    exponent += sign === MINUS ? -size : size;
  }

  let value = NaN;
  if (Math.abs(exponent) < POWERS.length) {
    // With two exact operands, one operation rounds correctly (Clinger, 1990).
    if (digits <= SAFE_DIGITS) {
      value = exponent < 0
        ? head / POWERS[-exponent]!
        : head * POWERS[exponent]!;
    } else if (digits <= SAFE_DIGITS + EXTRA_DIGITS && exponent <= 0) {
      value = divideLong(
        head,
        POWERS[digits - SAFE_DIGITS]!,
        tail,
        POWERS[-exponent]!,
      );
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
