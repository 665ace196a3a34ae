// The built-in formats of strings. Each takes no more than JSON Schema's format
// of that name does, so that an exported schema accepts what a contract writes.
//
// All take linear time: in each expression, the next character decides which
// part it belongs to, so a failed match has no second way to try.

import { ZERO } from "../../_core/ascii.ts";
import { daysIn } from "../../_core/dates.ts";
import type { StringConstraints } from "../contract_options.ts";

/** A format's test, and its phrase for messages. */
interface Format {
  readonly expected: string;
  readonly test: (text: string) => boolean;
}

/** The longest address that SMTP can carry (RFC 5321). */
const MAX_EMAIL_LENGTH = 254;
/** Unquoted words with dots between them, and a domain of two labels or more. */
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[A-Za-z\d]+(?:-+[A-Za-z\d]+)*(?:\.[A-Za-z\d]+(?:-+[A-Za-z\d]+)*)+$/;

const UUID =
  /^[\dA-Fa-f]{8}-[\dA-Fa-f]{4}-[\dA-Fa-f]{4}-[\dA-Fa-f]{4}-[\dA-Fa-f]{12}$/;

/** An absolute URI of RFC 3986. The groups are its scheme, its host, and its port. */
const URI =
  /^([A-Za-z][A-Za-z\d+.-]*):(?:\/\/(?:[\w.~!$&'()*+,;=%:-]*@)?([\w.~!$&'()*+,;=%-]*|\[[\dA-Fa-f:.]+\])(?::(\d*))?(?=[/?#]|$)|(?!\/\/|[?#]|$))[\w.~!$&'()*+,;=%:@/?-]*(?:#[\w.~!$&'()*+,;=%:@/?-]*)?$/;
const BAD_PERCENT_ESCAPE = /%(?![\dA-Fa-f]{2})/;
const NEEDS_HOST = /^(?:https?|wss?|ftp)$/i;
const MAX_PORT = 65535;

const DATE = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const TIME =
  /^(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(?:[Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DATE_TIME =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])[Tt](?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(?:[Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
/** Where the time starts in a date and time. */
const TIME_START = 11;
const DAY_MINUTES = 1440;

/** Whole numbers of each unit, from years down to seconds, or else of weeks. */
const DURATION =
  /^P(?:\d+W|(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/;

function isUrl(text: string): boolean {
  const parts = URI.exec(text);
  if (parts === null || BAD_PERCENT_ESCAPE.test(text)) return false;
  const [, scheme, host, port] = parts;
  if (!host) return !NEEDS_HOST.test(scheme!);
  return !(Number(port) > MAX_PORT) &&
    (host[0] !== "[" || URL.canParse(`http://${host}`));
}

/** The number that two digits spell. */
function pairAt(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - ZERO) + text.charCodeAt(at + 1) - ZERO;
}

/** Whether the month of the date that starts `text` has its day. */
function dayExists(text: string): boolean {
  const day = pairAt(text, 8);
  const year = 100 * pairAt(text, 0) + pairAt(text, 2);
  return day <= 28 || day <= daysIn(year, pairAt(text, 5));
}

/** Whether the minute of the time at `at` has its second. Only the last minute of a day in UTC may have a leap second. */
function secondExists(text: string, at: number): boolean {
  if (pairAt(text, at + 6) < 60) return true;
  const zone = text.length - "+00:00".length;
  const offset = /z$/i.test(text) ? 0 : (text[zone] === "-" ? -1 : 1) *
    (60 * pairAt(text, zone + 1) + pairAt(text, zone + 4));
  const minute = 60 * pairAt(text, at) + pairAt(text, at + 3) - offset;
  return (minute + 1) % DAY_MINUTES === 0;
}

export const FORMATS: Record<NonNullable<StringConstraints["format"]>, Format> =
  {
    "email": {
      expected: "an email address",
      test: (text) => text.length <= MAX_EMAIL_LENGTH && EMAIL.test(text),
    },
    "uuid": { expected: "a UUID", test: (text) => UUID.test(text) },
    "url": { expected: "a full URL, such as https://example.com", test: isUrl },
    "date-time": {
      expected: "a date and time with an offset, such as 2026-04-03T09:30:00Z",
      test: (text) =>
        DATE_TIME.test(text) && dayExists(text) &&
        secondExists(text, TIME_START),
    },
    "date": {
      expected: "a date, such as 2026-04-03",
      test: (text) => DATE.test(text) && dayExists(text),
    },
    "time": {
      expected: "a time with an offset, such as 09:30:00Z",
      test: (text) => TIME.test(text) && secondExists(text, 0),
    },
    "duration": {
      expected: "a duration, such as P1DT2H30M",
      test: (text) => DURATION.test(text),
    },
  };
