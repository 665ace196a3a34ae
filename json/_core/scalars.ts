// One token as a typed value, for the reader, elements, nodes and contracts.
//
// Each `as` function gives `undefined` for a token that is not of its type, and
// words no error, since a `tryGet` method or a union would throw that away. A
// caller that does want one asks `mismatch` why. The file has three parts: the
// conversions, the reasons for a mismatch, and the forms of a date.

import { decodeBase64 } from "../../_internal/base64.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import type { Fault } from "../json_error.ts";
import { isNumberText } from "../json_number.ts";
import { COLON, DOT, MINUS, UPPER_T, UPPER_Z, ZERO } from "./ascii.ts";
import {
  type Decimal,
  decimalToBigInt,
  integerDigits,
  MAX_INTEGER_DIGITS,
  parseBigInt,
  parseDecimal,
  parseDouble,
  parseSafeInteger,
  TOO_MANY_DIGITS,
} from "./numbers.ts";
import { numberTag } from "./scanners.ts";
import type { NumberRules } from "./settings.ts";
import { decodeString, equalsText, unescapeInto } from "./strings.ts";
import {
  ARRAY,
  DECIMAL,
  END,
  ESCAPED,
  FALSE,
  INTEGER,
  LONG_INTEGER,
  NON_FINITE,
  OBJECT,
  STRING,
  TRUE,
} from "./tag.ts";
import { decodeAscii, decodeUtf8 } from "./utf8.ts";

/** The validated token `bytes[start..end]`. */
export interface Token {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly tag: number;
}

const INT32_DIGITS = 10;
export const NON_FINITE_WORDS: readonly string[] = [
  "NaN",
  "Infinity",
  "-Infinity",
];

export function isStringTag(tag: number): boolean {
  return tag >= STRING && tag < ARRAY;
}

/** Whether a tag is that of a finite number. */
function isNumberTag(tag: number): boolean {
  return tag >= INTEGER && tag <= DECIMAL;
}

export function asString(
  { bytes, start, end, tag }: Token,
): string | undefined {
  return isStringTag(tag) ? decodeString(bytes, start, end, tag) : undefined;
}

export function asBoolean({ tag }: Token): boolean | undefined {
  return tag === TRUE ? true : tag === FALSE ? false : undefined;
}

/** A string's content as UTF-8: a view, unless it has escapes. */
function stringContent(
  { bytes, start, end, tag }: Token,
): Uint8Array | undefined {
  if (!isStringTag(tag)) return undefined;
  if (!(tag & ESCAPED)) return bytes.subarray(start + 1, end - 1);
  const content = new Uint8Array(end - start);
  const length = unescapeInto(bytes, start + 1, end - 1, content);
  return length === undefined ? undefined : content.subarray(0, length);
}

/** The number token inside a string token, if that is all it holds. */
function unquoteNumber(token: Token): Token | undefined {
  if (!isStringTag(token.tag)) return undefined;
  const escaped = token.tag & ESCAPED;
  const bytes = escaped ? stringContent(token) : token.bytes;
  if (bytes === undefined) return undefined;
  const start = escaped ? 0 : token.start + 1;
  const end = escaped ? bytes.length : token.end - 1;
  const tag = numberTag(bytes, start, end);
  return tag === undefined ? undefined : { bytes, start, end, tag };
}

/** The finite number that a token is, or under `rules` quotes. */
function finiteNumber(
  token: Token,
  rules: NumberRules,
): Token | undefined {
  if (isNumberTag(token.tag)) return token;
  return rules.quotedNumbers ? unquoteNumber(token) : undefined;
}

/** The value of `"NaN"`, `"Infinity"` or `"-Infinity"`. */
function quotedNonFinite(
  { bytes, start, end, tag }: Token,
): number | undefined {
  if (!isStringTag(tag)) return undefined;
  const word = NON_FINITE_WORDS.find((word) =>
    equalsText(bytes, start + 1, end - 1, word)
  );
  return word === undefined ? undefined : Number(word);
}

export function asNumber(token: Token, rules: NumberRules): number | undefined {
  const number = finiteNumber(token, rules);
  if (number !== undefined) {
    const { bytes, start, end, tag } = number;
    return tag === INTEGER
      ? parseSafeInteger(bytes, start, end)
      : parseDouble(bytes, start, end);
  }
  if (token.tag === NON_FINITE) {
    return Number(decodeAscii(token.bytes, token.start, token.end));
  }
  return rules.nonFinite === "quoted" ? quotedNonFinite(token) : undefined;
}

function decimalOf({ bytes, start, end }: Token): Decimal {
  return parseDecimal(decodeAscii(bytes, start, end));
}

export function asInt32(token: Token, rules: NumberRules): number | undefined {
  const number = finiteNumber(token, rules);
  if (number === undefined) return undefined;
  const { bytes, start, end, tag } = number;
  const value = tag === INTEGER
    ? parseSafeInteger(bytes, start, end)
    : Number(decimalToBigInt(decimalOf(number), INT32_DIGITS));
  return (value | 0) === value ? value | 0 : undefined;
}

export function asBigInt(token: Token, rules: NumberRules): bigint | undefined {
  const number = finiteNumber(token, rules);
  if (number === undefined) return undefined;
  const { bytes, start, end, tag } = number;
  return tag <= LONG_INTEGER
    ? parseBigInt(bytes, start, end)
    : decimalToBigInt(decimalOf(number), MAX_INTEGER_DIGITS);
}

export function asDecimal(
  token: Token,
  rules: NumberRules,
): string | undefined {
  const number = finiteNumber(token, rules);
  return number && decodeAscii(number.bytes, number.start, number.end);
}

export function asDate(token: Token): Date | undefined {
  const { bytes, start, end, tag } = token;
  if (!isStringTag(tag)) return undefined;
  return parseCommonDate(bytes, start + 1, end - 1) ??
    parseDate(decodeString(bytes, start, end, tag));
}

export function asBytes(token: Token): Uint8Array | undefined {
  const content = stringContent(token);
  const decoded = content && decodeBase64(content);
  return typeof decoded === "number" ? undefined : decoded;
}

/** The types that getters ask for, as messages name them. */
export const EXPECTED = {
  string: "a string",
  boolean: "a boolean",
  number: "a number",
  int32: "an integer from -2147483648 to 2147483647",
  bigint: "an integer",
  decimal: "a finite number",
  date: 'an ISO 8601 date, such as "2026-04-03" or "2026-04-03T09:30:00Z"',
  bytes: "a base64 string",
} as const;

export type ScalarType = keyof typeof EXPECTED;

/** How much of a token a message shows. */
const SHOWN_BYTES = 48;

/** A token as a message names it: `the string "a"`, `null`, `an object`. */
export function describeToken({ bytes, start, end, tag }: Token): string {
  if (tag >= ARRAY) return (tag & OBJECT) === OBJECT ? "an object" : "an array";
  let cut = Math.min(end, start + SHOWN_BYTES);
  while (cut < end && (bytes[cut]! & 0xc0) === 0x80) cut--;
  const text = decodeUtf8(bytes, start, cut) + (cut < end ? "…" : "");
  if (tag === END) return `"${text}"`;
  return isStringTag(tag)
    ? `the string ${text}`
    : isNumberTag(tag)
    ? `the number ${text}`
    : text;
}

/** A token is not what was `expected`, a phrase such as `"an array"`. */
export function wrongType(
  expected: string,
  token: Token,
  hint?: string,
): Fault {
  const detail = `expected ${expected} but found ${describeToken(token)}`;
  return hint
    ? { code: "type", detail, remedy: hint }
    : { code: "type", detail, expected };
}

/** Why the `as` function for `type` gave `undefined`. */
export function mismatch(
  type: ScalarType,
  token: Token,
  rules: NumberRules,
): Fault {
  const number = finiteNumber(token, rules);
  if (number !== undefined && (type === "int32" || type === "bigint")) {
    const digits = integerDigits(decimalOf(number)) ?? 0;
    if (digits > MAX_INTEGER_DIGITS) return TOO_MANY_DIGITS;
  }
  const hint = hintFor(type, asString(token), rules);
  return wrongType(EXPECTED[type], token, hint);
}

/** What to do about a string that is not of `type`, if it is a string and there is anything to say. */
export function hintFor(
  type: ScalarType,
  text: string | undefined,
  rules: NumberRules,
): string | undefined {
  if (text === undefined || type === "boolean") return undefined;
  if (type === "bytes") return `it goes wrong at index ${decodeBase64(text)}`;
  if (type === "date") return whyNotDate(text);
  if (!rules.quotedNumbers && isNumberText(text)) {
    return "pass quotedNumbers: true to read it";
  }
  return type === "number" && NON_FINITE_WORDS.includes(text)
    ? 'pass nonFinite: "quoted" to read it'
    : undefined;
}

// The two forms of ISO 8601, with and without separators.
// Both have the same groups: the date, the time, its fraction, and the offset's
// sign, hours and minutes. After the time may stand what databases and logs
// print: ` UTC`, ` +0100`, or Go's ` +0100 CET`, whose name only repeats the offset.
const EXTENDED_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(?:[Zz]|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?(?: [A-Z]{3,5})?))?)?$/;
const BASIC_DATE =
  /^(\d{4})(\d\d)(\d\d)[Tt](\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?$/;

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
/** A `Date` lies within this many milliseconds of 1970. */
const MAX_TIME = 8.64e15;
/** From the first of March of the year 0. */
const DAYS_TO_1970 = 719_468;

/**
 * Reads an ISO 8601 date or date and time. Without an offset it is UTC, never
 * the machine's zone. Digits past the millisecond are cut: a `Date` has none.
 */
export function parseDate(text: string): Date | undefined {
  const parts = EXTENDED_DATE.exec(text) ?? BASIC_DATE.exec(text);
  if (parts === null || parts[1] === "-000000") return undefined;
  const field = (index: number): number => Number(parts[index] ?? 0);
  if (field(9) > 23 || field(10) > 59) return undefined;
  const milliseconds = Number((parts[7] ?? "").slice(0, 3).padEnd(3, "0"));
  const offset = (field(9) * 60 + field(10)) * (parts[8] === "-" ? -1 : 1);
  return toDate(
    dayStart(field(1), field(2), field(3)) +
      timeOfDay(field(4), field(5), field(6)) + milliseconds -
      offset * MINUTE_MS,
  );
}

/** Why text that `parseDate` refused is not read, if it looks like a date of some form. */
export function whyNotDate(text: string): string | undefined {
  if (EXTENDED_DATE.test(text) || BASIC_DATE.test(text)) {
    return "there is no such day or time";
  }
  if (/^\d\d?[/.-]\d\d?[/.-]\d\d/.test(text)) {
    return "its day and month could be either way round, so it is not guessed";
  }
  if (
    /^\d{4}-\d\d-\d\d[Tt ][\d:.,]+ ?(?:[A-Z]{2,5}|[A-Z][a-z]+\/.+)$/.test(text)
  ) {
    return "of names after the time, only UTC and GMT are read; give a 24-hour time and an offset such as +01:00";
  }
  if (/^(?:\d{8,}|\/Date\(.*)$/.test(text)) {
    return "bare digits and counts since 1970 are not read, since their meaning varies; convert the value yourself";
  }
  if (
    /\b(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}[ .,-]+\d/i
      .test(text)
  ) {
    return "names of months are not read";
  }
  return /^\d{4}-(?:W\d\d(?:-\d)?|\d{2,3})$/.test(text)
    ? "week dates, days of the year and months without a day are not read"
    : undefined;
}

/**
 * Fast path: reads the two forms that nearly every date has straight from the
 * bytes, `2026-04-03T09:30:00Z` with or without milliseconds. It declines anything
 * else, right or wrong, with `undefined`, and leaves it to {@linkcode parseDate}.
 */
export function parseCommonDate(
  bytes: Uint8Array,
  at: number,
  end: number,
): Date | undefined {
  const length = end - at;
  if (
    !fastPaths || length !== 20 && (length !== 24 || bytes[at + 19] !== DOT) ||
    bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS ||
    bytes[at + 10] !== UPPER_T ||
    bytes[at + 13] !== COLON || bytes[at + 16] !== COLON ||
    bytes[end - 1] !== UPPER_Z
  ) return undefined;
  const year = digitsAt(bytes, at, 4);
  const month = digitsAt(bytes, at + 5, 2);
  const day = digitsAt(bytes, at + 8, 2);
  const hour = digitsAt(bytes, at + 11, 2);
  const minute = digitsAt(bytes, at + 14, 2);
  const second = digitsAt(bytes, at + 17, 2);
  const milliseconds = length === 20 ? 0 : digitsAt(bytes, at + 20, 3);
  if ((year | hour | minute | second | milliseconds) < 0) return undefined;
  return toDate(
    dayStart(year, month, day) + timeOfDay(hour, minute, second) + milliseconds,
  );
}

/** The date of a time since 1970, unless that is `NaN` or out of range. */
function toDate(time: number): Date | undefined {
  return Math.abs(time) <= MAX_TIME ? new Date(time) : undefined;
}

/** The milliseconds from 1970 to a day, or `NaN` if there is no such day. */
function dayStart(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) {
    return NaN;
  }
  // Counting years from March puts the leap day last, so that one linear formula
  // gives the days before each month.
  const years = month > 2 ? year : year - 1;
  const centuries = Math.floor(years / 100);
  const days = 365 * years + (years >> 2) - centuries + (centuries >> 2) +
    ((153 * ((month + 9) % 12) + 2) / 5 | 0) + day - 1 - DAYS_TO_1970;
  return days * DAY_MS;
}

/** The milliseconds since midnight, or `NaN` if there is no such time. */
function timeOfDay(hour: number, minute: number, second: number): number {
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return (hour * 60 + minute) * MINUTE_MS + second * 1000;
}

/** The value of `count` digits, or -1 if they are not all digits. */
function digitsAt(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (const end = at + count; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** How many days a month has, counted from 1 for January. */
export function daysIn(year: number, month: number): number {
  if (month !== 2) {
    return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  }
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
