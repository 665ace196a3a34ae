const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
/** The calendar repeats every 400 years, which are this many days. */
const CYCLE_DAYS = 146_097;

/**
 * Reads an ISO 8601 date or date and time. Without an offset it is UTC, never
 * the machine's zone. Digits past the millisecond are cut: a `Date` has none.
 */
export function parseDate(text: string): Date | undefined {
  const parts = ISO_DATE.exec(text);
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

function daysIn(year: number, month: number): number {
  if (month !== 2) {
    return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  }
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
