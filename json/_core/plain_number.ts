import { parseDouble, parseSafeInteger } from "./doubles.ts";
import { parseBigInt } from "./exact.ts";
import { INTEGER, LONG_INTEGER, SAFE_DIGITS } from "./tag.ts";

/**
 * The plain value of a finite number token: a bigint for an integer past
 * 2 ** 53, unless `rounds`. `undefined` if that would have too many digits.
 */
export function plainNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  tag: number,
  rounds: boolean,
): number | bigint | undefined {
  if (tag === INTEGER) return parseSafeInteger(bytes, start, end);
  if (tag !== LONG_INTEGER || rounds) return parseDouble(bytes, start, end);
  // A sign and one digit more than is always safe may still be safe.
  if (end - start <= SAFE_DIGITS + 2) {
    const value = parseSafeInteger(bytes, start, end);
    if (Number.isSafeInteger(value)) return value;
  }
  return parseBigInt(bytes, start, end);
}
