import { trustedNumber } from "../json_number.ts";
import { parseDouble, parseSafeInteger } from "./doubles.ts";
import { parseBigInt } from "./exact.ts";
import type { Settings } from "./settings.ts";
import {
  INTEGER,
  LONG_INTEGER,
  NON_FINITE,
  NULL,
  SAFE_DIGITS,
  TRUE,
} from "./tag.ts";
import { decodeAscii } from "./utf8.ts";

/**
 * The plain value of a validated number, boolean or null, or `undefined` for an
 * integer with too many digits.
 */
export function plainScalar(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
  numbers: Settings["numbers"],
): unknown {
  if (tag < INTEGER) return tag === NULL ? null : tag === TRUE;
  if (tag === NON_FINITE) return Number(decodeAscii(bytes, start, end));
  if (numbers === "exact") return trustedNumber(decodeAscii(bytes, start, end));
  if (tag === INTEGER) return parseSafeInteger(bytes, start, end);
  if (tag !== LONG_INTEGER || numbers === "float") {
    return parseDouble(bytes, start, end);
  }
  // A sign and one digit more than is always safe may still be safe.
  if (end - start <= SAFE_DIGITS + 2) {
    const value = parseSafeInteger(bytes, start, end);
    if (Number.isSafeInteger(value)) return value;
  }
  return parseBigInt(bytes, start, end);
}
