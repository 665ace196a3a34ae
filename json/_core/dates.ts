import * as ascii from "./ascii.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const COLON = ascii.COLON;
const DOT = ascii.DOT;
const MINUS = ascii.MINUS;
const UPPER_T = ascii.UPPER_T;
const UPPER_Z = ascii.UPPER_Z;
const ZERO = ascii.ZERO;

// Both have the same groups: the date, the time, its fraction, and the offset's
// sign, hours and minutes. After the time may stand what databases and logs
// print: ` UTC`, ` +0100`, or Go's ` +0100 CET`, whose name only repeats the offset.
const EXTENDED_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(?:[Zz]|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?(?: [A-Z]{3,5})?))?)?$/;
const BASIC_DATE =
  /^(\d{4})(\d\d)(\d\d)[Tt](\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?$/;

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
/** The calendar repeats every 400 years, which are this many days. */
const CYCLE_DAYS = 146_097;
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
  const [year, month, day] = [field(1), field(2), field(3)];
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) {
    return undefined;
  }
  if (
    field(4) > 23 || field(5) > 59 || field(6) > 59 || field(9) > 23 ||
    field(10) > 59
  ) {
    return undefined;
  }
  const milliseconds = Number((parts[7] ?? "").slice(0, 3).padEnd(3, "0"));
  const offset = (field(9) * 60 + field(10)) * (parts[8] === "-" ? -1 : 1);
  // Date.UTC takes the years 0 to 99 for the 1900s, so it is given a like year from 2000 on.
  const cycles = Math.floor(year / 400) - 5;
  const time = Date.UTC(
    year - 400 * cycles,
    month - 1,
    day,
    field(4),
    field(5),
    field(6),
    milliseconds,
  );
  const date = new Date(
    time + cycles * CYCLE_DAYS * DAY_MS - offset * MINUTE_MS,
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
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
 * Reads the two forms that nearly every date has, `2026-04-03T09:30:00Z` with
 * or without milliseconds, with no string between. Anything else, right or
 * wrong, gives `undefined` and is for {@linkcode parseDate}.
 */
export function parseCommonDate(
  bytes: Uint8Array,
  at: number,
  end: number,
): Date | undefined {
  const length = end - at;
  if (
    length !== 20 && (length !== 24 || bytes[at + 19] !== DOT) ||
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
  if (
    (hour | minute | second | milliseconds) < 0 || year < 1 || month < 1 ||
    month > 12 ||
    day < 1 || day > daysIn(year, month) || hour > 23 || minute > 59 ||
    second > 59
  ) return undefined;
  // Counting years from March puts the leap day last, so that one linear formula
  // gives the days before each month.
  const years = month > 2 ? year : year - 1;
  const days = 365 * years + (years >> 2) - (years / 100 | 0) +
    (years / 400 | 0) +
    ((153 * ((month + 9) % 12) + 2) / 5 | 0) + day - 1 - DAYS_TO_1970;
  return new Date(
    days * DAY_MS + (hour * 60 + minute) * MINUTE_MS + second * 1000 +
      milliseconds,
  );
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

export function daysIn(year: number, month: number): number {
  if (month !== 2) {
    return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  }
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
