// Literals, dates and bytes as JSON. Callers have checked the values.

import {
  type Base64Alphabet,
  base64Length,
  encodeBase64Into,
} from "../../_internal/base64.ts";
import * as ascii from "../_core/ascii.ts";
import { fourDigits } from "./_numbers.ts";
import type { Output } from "./_output.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const COLON = ascii.COLON;
const DOT = ascii.DOT;
const LOWER_E = ascii.LOWER_E;
const MINUS = ascii.MINUS;
const QUOTE = ascii.QUOTE;
const UPPER_T = ascii.UPPER_T;
const UPPER_Z = ascii.UPPER_Z;

/** Four letters each, as little-endian words. */
const NULL_WORD = 0x6c6c756e;
const TRUE_WORD = 0x65757274;
const FALS_WORD = 0x736c6166;

/** A multiple of three, so that only the last block of base64 is padded. */
const BASE64_BLOCK = 49_152;

/** The length of `"2026-01-01T00:00:00.000Z"`. */
const DATE_LENGTH = 26;
const DAY_MS = 86_400_000;
const YEAR_10000 = 253_402_300_800_000;
/** From 1 March of the year 0. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;

export function putNull(output: Output): void {
  output.reserve(4);
  output.view.setInt32(output.at, NULL_WORD, true);
  output.at += 4;
}

export function putBoolean(output: Output, value: boolean): void {
  output.reserve(5);
  output.view.setInt32(output.at, value ? TRUE_WORD : FALS_WORD, true);
  output.bytes[output.at + 4] = LOWER_E;
  output.at += value ? 4 : 5;
}

/** Appends a valid date, in quotes, as `toISOString` spells it. */
export function putDate(output: Output, date: Date): void {
  const time = date.getTime();
  if (time < 0 || time >= YEAR_10000) {
    return output.putAscii(`"${date.toISOString()}"`);
  }
  const days = Math.floor(time / DAY_MS);
  const milliseconds = time - days * DAY_MS | 0;
  const seconds = milliseconds / 1000 | 0;
  // Years that start on 1 March end with their leap day, and their months follow a line.
  const sinceMarch = 4 * (days + DAYS_BEFORE_1970) + 3;
  const century = sinceMarch / DAYS_IN_400_YEARS | 0;
  const inCentury = sinceMarch % DAYS_IN_400_YEARS | 3;
  const inYear = 5 * (inCentury % DAYS_IN_4_YEARS >> 2) + 2;
  const month = (inYear / 153 | 0) + 3;
  const year = 100 * century + (inCentury / DAYS_IN_4_YEARS | 0) +
    (month > 12 ? 1 : 0);

  output.reserve(DATE_LENGTH);
  const { view, at } = output;
  view.setUint8(at, QUOTE);
  view.setInt32(at + 1, fourDigits(year), true);
  putField(view, at + 5, MINUS, month > 12 ? month - 12 : month);
  putField(view, at + 8, MINUS, (inYear % 153 / 5 | 0) + 1);
  putField(view, at + 11, UPPER_T, seconds / 3600 | 0);
  putField(view, at + 14, COLON, (seconds / 60 | 0) % 60);
  putField(view, at + 17, COLON, seconds % 60);
  view.setInt32(at + 20, fourDigits(milliseconds % 1000) & ~0xff | DOT, true);
  view.setUint16(at + 24, UPPER_Z | QUOTE << 8, true);
  output.at = at + DATE_LENGTH;
}

/** Writes a separator and two digits. */
function putField(
  view: DataView,
  at: number,
  separator: number,
  value: number,
): void {
  view.setInt32(at, fourDigits(value) >> 16 << 8 | separator, true);
}

/** Appends `source` as base64, in quotes. */
export function putBase64(
  output: Output,
  source: Uint8Array,
  alphabet?: Base64Alphabet,
): void {
  output.putByte(QUOTE);
  putBase64Content(output, source, alphabet);
  output.putByte(QUOTE);
}

/** As {@linkcode putBase64}, with no quotes. */
export function putBase64Content(
  output: Output,
  source: Uint8Array,
  alphabet?: Base64Alphabet,
): void {
  output.reserve(base64Length(source.length) + 1);
  for (let start = 0; start < source.length; start += BASE64_BLOCK) {
    const block = source.length > BASE64_BLOCK
      ? source.subarray(start, start + BASE64_BLOCK)
      : source;
    output.at = encodeBase64Into(block, output.bytes, output.at, alphabet);
  }
}
