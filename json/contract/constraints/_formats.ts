// The built-in formats of strings. Each takes no more than JSON Schema's format
// of that name does, so that an exported schema accepts what a contract writes.
//
// All take linear time: in each expression, the next character decides which
// part it belongs to, so a failed match has no second way to try.

import { ZERO } from "../../_core/ascii.ts";
import { daysIn } from "../../_core/scalars.ts";
import type { StringConstraints } from "../contract_options.ts";

export type FormatName = NonNullable<StringConstraints["format"]>;
type Test = (text: string) => boolean;

/** The longest address that SMTP can carry (RFC 5321). */
const MAX_EMAIL_LENGTH = 254;
/** Unquoted words with dots between them, and a domain of two labels or more. */
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[A-Za-z\d]+(?:-+[A-Za-z\d]+)*(?:\.[A-Za-z\d]+(?:-+[A-Za-z\d]+)*)+$/;

/** An absolute URI of RFC 3986. The groups are its scheme, its host, and its port. */
const URI =
  /^([A-Za-z][A-Za-z\d+.-]*):(?:\/\/(?:[\w.~!$&'()*+,;=%:-]*@)?([\w.~!$&'()*+,;=%-]*|\[[\dA-Fa-f:.]+\])(?::(\d*))?(?=[/?#]|$)|(?!\/\/|[?#]|$))[\w.~!$&'()*+,;=%:@/?-]*(?:#[\w.~!$&'()*+,;=%:@/?-]*)?$/;
const BAD_PERCENT_ESCAPE = /%(?![\dA-Fa-f]{2})/;
const NEEDS_HOST = /^(?:https?|wss?|ftp)$/i;
const MAX_PORT = 65535;

const DATE = "\\d\\d\\d\\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const TIME =
  "(?:[01]\\d|2[0-3]):[0-5]\\d:(?:[0-5]\\d|60)(?:\\.\\d+)?(?:[Zz]|[+-](?:[01]\\d|2[0-3]):[0-5]\\d)";
/** Where the time starts in a date and time. */
const TIME_START = 11;
const DAY_MINUTES = 1440;

/** Whole numbers of each unit, from years down to seconds, or else of weeks. */
const DURATION =
  /^P(?:\d+W|(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/;

/** Each `0` stands for a hex digit. */
const UUID_FORM = "00000000-0000-0000-0000-000000000000";

/** An expression would branch on whether each digit is a letter, and in a random UUID guess wrong so often that it takes over twice as long. */
function uuidTest(): Test {
  const form = Uint8Array.from(UUID_FORM, (each) => each.charCodeAt(0));
  const standsFor = Uint8Array.from(
    { length: 128 },
    (_, code) => /[\da-f]/i.test(String.fromCharCode(code)) ? ZERO : code,
  );
  return (text) => {
    if (text.length !== form.length) return false;
    let differences = 0;
    for (let at = 0; at < form.length; at++) {
      const code = text.charCodeAt(at);
      differences |= (standsFor[code & 0x7f]! ^ form[at]!) | code >> 7;
    }
    return differences === 0;
  };
}

/** `URL.canParse` would do, but jsdom lacks it. */
function isIpv6Host(host: string): boolean {
  try {
    return Boolean(new URL(`http://${host}`));
  } catch {
    return false;
  }
}

function isUrl(text: string): boolean {
  const parts = URI.exec(text);
  if (parts === null || BAD_PERCENT_ESCAPE.test(text)) return false;
  const [, scheme, host, port] = parts;
  if (!host) return !NEEDS_HOST.test(scheme!);
  return !(Number(port) > MAX_PORT) &&
    (host[0] !== "[" || isIpv6Host(host));
}

/** The number that two digits spell. */
function pairAt(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - ZERO) + text.charCodeAt(at + 1) - ZERO;
}

/** Whether the month of the date that starts `text` has its day. */
function dayExists(text: string): boolean {
  const day = pairAt(text, 8);
  return day <= 28 ||
    day <= daysIn(100 * pairAt(text, 0) + pairAt(text, 2), pairAt(text, 5));
}

/** Whether the minute of the time at `at` has its second. Only the last minute of a day in UTC may have a leap second. */
function secondExists(text: string, at = 0): boolean {
  if (pairAt(text, at + 6) < 60) return true;
  const zone = text.length - "+00:00".length;
  const offset = /z$/i.test(text) ? 0 : (text[zone] === "-" ? -1 : 1) *
    (60 * pairAt(text, zone + 1) + pairAt(text, zone + 4));
  const minute = 60 * pairAt(text, at) + pairAt(text, at + 3) - offset;
  return (minute + 1) % DAY_MINUTES === 0;
}

/** A test of a date, a time or both: by `pattern`, and then by the calendar and the clock. */
function momentTest(pattern: string, exists: Test): Test {
  const syntax = new RegExp(`^${pattern}$`);
  return (text) => syntax.test(text) && exists(text);
}

/** For each value of the `format` option, its phrase for messages and what makes its test. */
export const FORMATS: Record<FormatName, [expected: string, make: () => Test]> =
  {
    email: [
      "an email address",
      () => (text) => text.length <= MAX_EMAIL_LENGTH && EMAIL.test(text),
    ],
    uuid: ["a UUID", uuidTest],
    url: ["a full URL, such as https://example.com", () => isUrl],
    "date-time": [
      "a date and time with an offset, such as 2026-04-03T09:30:00Z",
      () =>
        momentTest(
          `${DATE}[Tt]${TIME}`,
          (text) => dayExists(text) && secondExists(text, TIME_START),
        ),
    ],
    date: ["a date, such as 2026-04-03", () => momentTest(DATE, dayExists)],
    time: [
      "a time with an offset, such as 09:30:00Z",
      () => momentTest(TIME, secondExists),
    ],
    duration: [
      "a duration, such as P1DT2H30M",
      () => (text) => DURATION.test(text),
    ],
  };
