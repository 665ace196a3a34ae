// One token as a typed value, for the reader, elements, nodes and contracts.
// Each function gives `undefined` for a token that is not of its type, and
// `mismatch.ts` says why.

import { decodeBase64 } from "../../_internal/base64.ts";
import type { NumberRules } from "./settings.ts";
import {
  ARRAY,
  DECIMAL,
  ESCAPED,
  FALSE,
  INTEGER,
  LONG_INTEGER,
  NON_FINITE,
  STRING,
  TRUE,
} from "./tag.ts";
import { decodeAscii } from "./utf8.ts";
import { parseCommonDate, parseDate } from "./dates.ts";
import { parseDouble, parseSafeInteger } from "./doubles.ts";
import {
  decimalToBigInt,
  MAX_INTEGER_DIGITS,
  parseBigInt,
  parseDecimal,
} from "./exact.ts";
import { numberTag } from "./scanners.ts";
import { decodeString, equalsText, unescapeInto } from "./strings.ts";

/** The validated token `bytes[start..end]`. */
export interface Token {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly tag: number;
}

const INT32_DIGITS = 10;
const NON_FINITE_WORDS = ["NaN", "Infinity", "-Infinity"];

export function isStringTag(tag: number): boolean {
  return tag >= STRING && tag < ARRAY;
}

/** Whether a tag is that of a finite number. */
export function isNumberTag(tag: number): boolean {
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
export function stringContent(
  { bytes, start, end, tag }: Token,
): Uint8Array | undefined {
  if (!isStringTag(tag)) return undefined;
  if (!(tag & ESCAPED)) return bytes.subarray(start + 1, end - 1);
  const content = new Uint8Array(end - start);
  const length = unescapeInto(bytes, start + 1, end - 1, content);
  return length === undefined ? undefined : content.subarray(0, length);
}

/** The number token inside a string token, if that is all it holds. */
export function unquoteNumber(token: Token): Token | undefined {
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
export function finiteNumber(
  token: Token,
  rules: NumberRules,
): Token | undefined {
  if (isNumberTag(token.tag)) return token;
  return rules.quotedNumbers ? unquoteNumber(token) : undefined;
}

/** The value of `"NaN"`, `"Infinity"` or `"-Infinity"`. */
export function quotedNonFinite(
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

export function asInt32(token: Token, rules: NumberRules): number | undefined {
  const number = finiteNumber(token, rules);
  if (number === undefined) return undefined;
  const { bytes, start, end, tag } = number;
  const value = tag === INTEGER ? parseSafeInteger(bytes, start, end) : Number(
    decimalToBigInt(
      parseDecimal(decodeAscii(bytes, start, end)),
      INT32_DIGITS,
    ),
  );
  return (value | 0) === value ? value | 0 : undefined;
}

export function asBigInt(token: Token, rules: NumberRules): bigint | undefined {
  const number = finiteNumber(token, rules);
  if (number === undefined) return undefined;
  const { bytes, start, end, tag } = number;
  return tag <= LONG_INTEGER ? parseBigInt(bytes, start, end) : decimalToBigInt(
    parseDecimal(decodeAscii(bytes, start, end)),
    MAX_INTEGER_DIGITS,
  );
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
