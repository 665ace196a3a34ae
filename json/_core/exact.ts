// Validated numbers as exact integers and decimals. Nothing here rounds.

import { MINUS } from "./ascii.ts";
import type { Fault } from "./fault.ts";
import { decodeAscii } from "./utf8.ts";
import { parseSafeInteger } from "./doubles.ts";

/** Turning digits into a bigint takes more than linear time, so their count is capped. */
export const MAX_INTEGER_DIGITS = 10_000;

export const TOO_MANY_DIGITS: Fault = {
  code: "limit",
  detail:
    'the integer has over 10,000 digits; read it as text, with getDecimal or numbers: "exact"',
};

/** Every integer of this many digits fits in 64 bits. */
const WORD_DIGITS = 19;
const LOW_DIGITS = 9;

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

let word: DataView | undefined;

/** The value of an integer literal, or `undefined` if it has too many digits. */
export function parseBigInt(
  bytes: Uint8Array,
  start: number,
  end: number,
): bigint | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - first > MAX_INTEGER_DIGITS) return undefined;
  if (end - first > WORD_DIGITS) return BigInt(decodeAscii(bytes, start, end));

  // A 64-bit id is put together from its halves, which is faster than parsing
  // a string. The low half wraps exactly, and the high half is what is left.
  const split = Math.max(first, end - LOW_DIGITS);
  const billions = parseSafeInteger(bytes, first, split);
  const units = parseSafeInteger(bytes, split, end);
  const low = (Math.imul(billions | 0, 1e9) + units) >>> 0;
  word ??= new DataView(new ArrayBuffer(8));
  word.setUint32(0, low, true);
  word.setUint32(4, (billions * 1e9 + units - low) / 2 ** 32 + 0.5, true);
  const size = word.getBigUint64(0, true);
  return first > start ? -size : size;
}
