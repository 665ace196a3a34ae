import { decodeBase64 } from "../../_internal/base64.ts";
import { whyNotDate } from "./dates.ts";
import type { Fault } from "./fault.ts";
import type { NumberRules } from "./settings.ts";
import { ARRAY, END, OBJECT } from "./tag.ts";
import { decodeUtf8 } from "./utf8.ts";
import {
  integerDigits,
  MAX_INTEGER_DIGITS,
  parseDecimal,
  TOO_MANY_DIGITS,
} from "./exact.ts";
import {
  asDecimal,
  asString,
  isNumberTag,
  isStringTag,
  quotedNonFinite,
  stringContent,
  type Token,
  unquoteNumber,
} from "./scalars.ts";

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
function describeToken({ bytes, start, end, tag }: Token): string {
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

/** Why the function of `scalars.ts` for `type` gave `undefined`. */
export function mismatch(
  type: ScalarType,
  token: Token,
  rules: NumberRules,
): Fault {
  if (type === "int32" || type === "bigint") {
    const text = asDecimal(token, rules);
    const digits = text === undefined
      ? undefined
      : integerDigits(parseDecimal(text));
    if (digits !== undefined && digits > MAX_INTEGER_DIGITS) {
      return TOO_MANY_DIGITS;
    }
  }
  return wrongType(
    EXPECTED[type],
    token,
    isStringTag(token.tag) ? hint(type, token, rules) : undefined,
  );
}

function hint(
  type: ScalarType,
  token: Token,
  rules: NumberRules,
): string | undefined {
  if (type === "boolean") return undefined;
  if (type === "bytes") {
    const content = stringContent(token);
    return content && `it goes wrong at index ${decodeBase64(content)}`;
  }
  if (type === "date") return whyNotDate(asString(token)!);
  if (!rules.quotedNumbers && unquoteNumber(token)) {
    return "pass quotedNumbers: true to read it";
  }
  return type === "number" && quotedNonFinite(token) !== undefined
    ? 'pass nonFinite: "quoted" to read it'
    : undefined;
}
