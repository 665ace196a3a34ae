// Spells numbers, literals, dates and bytes into an `Output`, as `JSON.stringify`
// would, and bytes as base64. Callers have checked that JSON can hold the value.
//
// The plain way to spell a number or a date is to have the engine make a string,
// and to copy that a character at a time. The fast paths here compute the digits
// straight into the buffer, four at a time. They may store a few bytes past the
// end of the token, inside the room that they reserved.

import { base64Length, encodeBase64Into } from "../../_internal/base64.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import * as ascii from "../_core/ascii.ts";
import type { Output } from "./_output.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const COLON = ascii.COLON;
const DOT = ascii.DOT;
const LOWER_E = ascii.LOWER_E;
const MINUS = ascii.MINUS;
const QUOTE = ascii.QUOTE;
const UPPER_T = ascii.UPPER_T;
const UPPER_Z = ascii.UPPER_Z;
const ZERO = ascii.ZERO;

/** A sign, `0.00000` and 17 digits, and the slack that writing whole words needs. */
const NUMBER_ROOM = 32;
/** `0.00` and `0000`, as little-endian words. */
const ZERO_DOT_WORD = 0x30302e30;
const ZEROS_WORD = 0x30303030;

/** The powers of ten that a double holds exactly. */
// deno-fmt-ignore
const POWERS = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/** 2 ** 27 + 1, by which a double is split into halves whose products are exact. */
const SPLITTER = 134_217_729;
/** 2 ** 52 + 1 and 2 ** -53, which find the power of two that a double starts with. */
const FIRST_BIT_FINDER = 4_503_599_627_370_497;
const HALF_EPSILON = 1.1102230246251565e-16;
/** Far more than the rounding error in `putLongDecimal`. A closer call is left to the engine. */
const MARGIN = 1e-6;

/** Four letters each, as little-endian words. */
const NULL_WORD = 0x6c6c756e;
const TRUE_WORD = 0x65757274;
const FALS_WORD = 0x736c6166;

/** A multiple of three, so that only the last block of base64 is padded. */
const BASE64_BLOCK = 49_152;

/** The length of `"2026-01-01T00:00:00.000Z"`. */
const DATE_LENGTH = 26;
const DAY_MS = 86_400_000;
const YEAR_10000 = 253_402_300_800_000;
/** From 1 March of the year 0. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;

/** Appends a finite number. */
export function putNumber(output: Output, value: number): void {
  if (!fastPaths) return output.putAscii(`${value}`);
  if (output.at + NUMBER_ROOM > output.capacity) output.grow(NUMBER_ROOM);
  if ((value | 0) === value && value >= 0) {
    output.at = putDigits(output.view, output.at, value | 0);
  } else putOtherNumber(output, value);
}

/** Appends a number that is negative, large or no integer. The engine spells the very large and the very small. */
function putOtherNumber(output: Output, value: number): void {
  const { view } = output;
  const size = Math.abs(value);
  view.setUint8(output.at, MINUS);
  const at = output.at + (value < 0 ? 1 : 0);
  const millionths = Math.floor(size * 1e6 + 0.5);
  // No two decimals of 15 digits share a double, so one that gives `size` back is its shortest spelling.
  const end = size < 1e9 && millionths / 1e6 === size
    ? putShortDecimal(view, at, size | 0, millionths - (size | 0) * 1e6 | 0)
    : Number.isSafeInteger(size)
    ? putLongInteger(view, at, size)
    : putLongDecimal(view, at, size);
  if (end < 0) output.putAscii(`${value}`);
  else output.at = end;
}

/** Appends every digit of a bigint. */
export function putBigInt(output: Output, value: bigint): void {
  const near = Number(value);
  if (Number.isSafeInteger(near)) putNumber(output, near);
  else output.putAscii(`${value}`);
}

// From here to `putLeadingDigits`, each function writes at `at`, and returns the
// index after the last digit.

/** For a number with at most nine digits before the dot and six after it. */
function putShortDecimal(
  view: DataView,
  at: number,
  whole: number,
  millionths: number,
): number {
  at = putDigits(view, at, whole);
  if (millionths === 0) return at;
  const high = millionths / 100 | 0;
  view.setUint8(at, DOT);
  view.setInt32(at + 1, fourDigits(high), true);
  view.setInt32(at + 5, fourDigits(millionths - 100 * high) >> 16, true);
  return withoutZeros(view, at + 7);
}

/** For a safe integer of ten digits or more. */
function putLongInteger(view: DataView, at: number, size: number): number {
  const high = Math.floor(size / 1e8);
  at = putDigits(view, at, high | 0);
  return putEightDigits(view, at, size - high * 1e8 | 0);
}

/**
 * Writes the shortest decimal that reads back as `size`, which is no integer, or
 * returns -1. It scales `size` to 17 digits without error, as the sum of two
 * doubles (Dekker's product), and rounds that to 15, 16 or 17 digits: the first
 * that is nearer to it than half the gap between two doubles.
 */
function putLongDecimal(view: DataView, at: number, size: number): number {
  if (!(size >= 1e-6 && size < 1e15)) return -1;
  let places = 16;
  if (size >= 1) { while (size >= POWERS[17 - places]!) places--; }
  else while (places < 22 && size * POWERS[places]! < 1e16) places++;
  const scale = POWERS[places]!;
  const product = size * scale;
  const sizeHigh = SPLITTER * size - (SPLITTER * size - size);
  const sizeLow = size - sizeHigh;
  const scaleHigh = SPLITTER * scale - (SPLITTER * scale - scale);
  const scaleLow = scale - scaleHigh;
  const error = sizeHigh * scaleHigh - product + sizeHigh * scaleLow +
    sizeLow * scaleHigh + sizeLow * scaleLow;
  const high = Math.floor(product / 1e8);
  const exactLow = product - high * 1e8 + error;

  const spread = FIRST_BIT_FINDER * size;
  const firstBit = spread - (1 - HALF_EPSILON) * spread;
  const reach = firstBit * HALF_EPSILON * scale;
  let step = 100;
  let low = 100 * Math.floor(exactLow * 0.01 + 0.5);
  if (Math.abs(low - exactLow) > reach + MARGIN) {
    low = (step = 10) * Math.floor(exactLow * 0.1 + 0.5);
    if (Math.abs(low - exactLow) > reach + MARGIN) {
      low = (step = 1) * Math.floor(exactLow + 0.5);
    }
  }
  if (
    Math.abs(low - exactLow) > Math.min(reach, step / 2) - MARGIN ||
    // Below a power of two, the gap is half as wide.
    size === firstBit ||
    low < 0 || low >= 1e8 || high < 1e8 || high >= 1e9
  ) return -1;
  return putPlaces(view, at, high | 0, low | 0, places);
}

/** Writes nine and eight digits, of which the last `places` follow the dot. */
function putPlaces(
  view: DataView,
  at: number,
  high: number,
  low: number,
  places: number,
): number {
  view.setInt32(at, ZERO_DOT_WORD, true);
  view.setInt32(at + 4, ZEROS_WORD, true);
  const start = at + (places > 16 ? places - 15 : 1);
  const first = high / 1e8 | 0;
  view.setUint8(start, ZERO + first);
  putEightDigits(view, start + 1, high - first * 1e8 | 0);
  const end = putEightDigits(view, start + 9, low);
  if (places <= 16) {
    const dot = at + 17 - places;
    for (; at < dot; at++) view.setUint8(at, view.getUint8(at + 1));
    view.setUint8(dot, DOT);
  }
  return withoutZeros(view, end);
}

function withoutZeros(view: DataView, end: number): number {
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

function putEightDigits(view: DataView, at: number, value: number): number {
  const high = value / 10_000 | 0;
  view.setInt32(at, fourDigits(high), true);
  view.setInt32(at + 4, fourDigits(value - 10_000 * high), true);
  return at + 8;
}

/** For an int32 that is not negative. */
function putDigits(view: DataView, at: number, value: number): number {
  if (value < 10_000) return putLeadingDigits(view, at, value);
  const high = value / 10_000 | 0;
  if (high < 10_000) at = putLeadingDigits(view, at, high);
  else {
    at = putLeadingDigits(view, at, high / 10_000 | 0) + 4;
    view.setInt32(at - 4, fourDigits(high % 10_000), true);
  }
  view.setInt32(at, fourDigits(value - 10_000 * high), true);
  return at + 4;
}

function putLeadingDigits(view: DataView, at: number, value: number): number {
  // Each difference is negative, and so has its top bit set, where a digit is a leading zero.
  const zeros = (value - 10 >>> 31) + (value - 100 >>> 31) +
    (value - 1000 >>> 31);
  view.setInt32(at, fourDigits(value) >> 8 * zeros, true);
  return at + 4 - zeros;
}

/** The digits of 0 to 9999 as a little-endian word. Both pairs are divided by ten at once. */
function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | value - Math.imul(hundreds, 100) << 16;
  const tens = Math.imul(pairs, 103) >> 10 & 0x000f000f;
  return tens | pairs - Math.imul(tens, 10) << 8 | ZEROS_WORD;
}

export function putNull(output: Output): void {
  output.reserve(4);
  output.view.setInt32(output.at, NULL_WORD, true);
  output.at += 4;
}

export function putBoolean(output: Output, value: boolean): void {
  output.reserve(5);
  output.view.setInt32(output.at, value ? TRUE_WORD : FALS_WORD, true);
  output.bytes[output.at + 4] = LOWER_E;
  output.at += value ? 4 : 5;
}

/** Appends a valid date, in quotes, as `toISOString` spells it. */
export function putDate(output: Output, date: Date): void {
  const time = date.getTime();
  if (!fastPaths || time < 0 || time >= YEAR_10000) {
    return output.putAscii(`"${date.toISOString()}"`);
  }
  const days = Math.floor(time / DAY_MS);
  const milliseconds = time - days * DAY_MS | 0;
  const seconds = milliseconds / 1000 | 0;
  // Years are counted from 1 March, which puts the leap day last, and makes the
  // first day of each month a linear function of its number: 153 days in 5 months.
  const sinceMarch = 4 * (days + DAYS_BEFORE_1970) + 3;
  const century = sinceMarch / DAYS_IN_400_YEARS | 0;
  const inCentury = sinceMarch % DAYS_IN_400_YEARS | 3;
  const inYear = 5 * (inCentury % DAYS_IN_4_YEARS >> 2) + 2;
  const month = (inYear / 153 | 0) + 3;
  const year = 100 * century + (inCentury / DAYS_IN_4_YEARS | 0) +
    (month > 12 ? 1 : 0);

  output.reserve(DATE_LENGTH);
  const { view, at } = output;
  view.setUint8(at, QUOTE);
  view.setInt32(at + 1, fourDigits(year), true);
  putField(view, at + 5, MINUS, month > 12 ? month - 12 : month);
  putField(view, at + 8, MINUS, (inYear % 153 / 5 | 0) + 1);
  putField(view, at + 11, UPPER_T, seconds / 3600 | 0);
  putField(view, at + 14, COLON, (seconds / 60 | 0) % 60);
  putField(view, at + 17, COLON, seconds % 60);
  view.setInt32(at + 20, fourDigits(milliseconds % 1000) & ~0xff | DOT, true);
  view.setUint16(at + 24, UPPER_Z | QUOTE << 8, true);
  output.at = at + DATE_LENGTH;
}

/** Writes a separator and two digits. */
function putField(
  view: DataView,
  at: number,
  separator: number,
  value: number,
): void {
  view.setInt32(at, fourDigits(value) >> 16 << 8 | separator, true);
}

/** Appends `source` as base64, in quotes. */
export function putBase64(output: Output, source: Uint8Array): void {
  output.putByte(QUOTE);
  putBase64Content(output, source);
  output.putByte(QUOTE);
}

/** As {@linkcode putBase64}, with no quotes. */
export function putBase64Content(output: Output, source: Uint8Array): void {
  output.reserve(base64Length(source.length) + 1);
  for (let start = 0; start < source.length; start += BASE64_BLOCK) {
    const block = source.length > BASE64_BLOCK
      ? source.subarray(start, start + BASE64_BLOCK)
      : source;
    output.at = encodeBase64Into(block, output.bytes, output.at);
  }
}
