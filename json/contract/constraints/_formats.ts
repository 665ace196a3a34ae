// The built-in formats of strings. Each takes no more than JSON Schema's format
// of that name does, so that an exported schema accepts what a contract writes.
//
// All take linear time: in each expression, the next character decides which
// part it belongs to, so a failed match has no second way to try.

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
const DATE_LENGTH = 10;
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
  return Number(text.slice(at, at + 2));
}

function isDate(text: string): boolean {
  if (!DATE.test(text)) return false;
  const day = pairAt(text, 8);
  return day <= 28 || day <= daysIn(Number(text.slice(0, 4)), pairAt(text, 5));
}

function isTime(text: string): boolean {
  if (!TIME.test(text)) return false;
  if (text[6] !== "6") return true;
  // A leap second comes only in the last minute of a day in UTC.
  const zone = text.length - "+00:00".length;
  const offset = /z$/i.test(text) ? 0 : (text[zone] === "-" ? -1 : 1) *
    (60 * pairAt(text, zone + 1) + pairAt(text, zone + 4));
  const minute = 60 * pairAt(text, 0) + pairAt(text, 3) - offset;
  return (minute + 1) % DAY_MINUTES === 0;
}

function isDateTime(text: string): boolean {
  return (text[DATE_LENGTH] === "T" || text[DATE_LENGTH] === "t") &&
    isDate(text.slice(0, DATE_LENGTH)) && isTime(text.slice(DATE_LENGTH + 1));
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
      test: isDateTime,
    },
    "date": { expected: "a date, such as 2026-04-03", test: isDate },
    "time": {
      expected: "a time with an offset, such as 09:30:00Z",
      test: isTime,
    },
    "duration": {
      expected: "a duration, such as P1DT2H30M",
      test: (text) => DURATION.test(text),
    },
  };
