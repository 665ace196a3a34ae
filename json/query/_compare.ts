// Comparisons in filters. `compareScalars` is the rule. `compareToken` gives the
// same outcome for the usual `@.name == literal` without decoding anything.

import { MINUS } from "../_core/ascii.ts";
import { parseDouble, parseSafeInteger } from "../_core/doubles.ts";
import { compareDecimals } from "../_core/exact.ts";
import { isNumberTag, isStringTag } from "../_core/scalars.ts";
import {
  ARRAY,
  DECIMAL,
  INTEGER,
  LONG_INTEGER,
  NON_FINITE,
  STRING,
} from "../_core/tag.ts";
import { isHighSurrogate } from "../_core/utf8.ts";
import type { Tape } from "../document/_tape.ts";
import {
  EQUAL,
  GREATER,
  LESS,
  type Scalar,
  UNORDERED,
} from "./syntax/_tree.ts";

/** A token that is not an array or an object, decoded. */
export function scalarAt(tape: Tape, token: number): Scalar {
  const tag = tape.tag(token);
  if (isStringTag(tag)) {
    return { tag: STRING, text: tape.string(token), number: NaN };
  }
  const text = tape.text(token);
  return { tag, text, number: Number(text) };
}

/** The result of `length()` or `count()`. */
export function scalarOfCount(count: number): Scalar {
  return { tag: INTEGER, text: String(count), number: count };
}

/** How `left` stands to `right`. A bare `NaN` equals itself, as in `JsonElement.equals`. */
export function compareScalars(left: Scalar, right: Scalar): number {
  if (left.tag === right.tag && left.text === right.text) return EQUAL;
  if (left.tag === STRING && right.tag === STRING) {
    return compareTexts(left.text, right.text);
  }
  // Rounding keeps order, so only numbers with the same double need their digits.
  if (left.number < right.number) return LESS;
  if (left.number > right.number) return GREATER;
  if (left.number !== right.number) return UNORDERED;
  // A finite number that overflows a double still lies short of infinity.
  if (left.tag === NON_FINITE) return outcomeOf(left.number);
  if (right.tag === NON_FINITE) return outcomeOf(-right.number);
  return outcomeOf(compareDecimals(left.text, right.text));
}

/** How any token stands to `right`. Unless `ordered`, two strings that differ may count as `UNORDERED`. */
export function compareToken(
  tape: Tape,
  token: number,
  right: Scalar,
  ordered: boolean,
): number {
  const tag = tape.tag(token);
  if (tag < INTEGER) return tag === right.tag ? EQUAL : UNORDERED;
  if (tag >= ARRAY || tag >= STRING !== (right.tag === STRING)) {
    return UNORDERED;
  }
  if (tag >= STRING) {
    if (!ordered) return tape.spells(token, right.text) ? EQUAL : UNORDERED;
  } else if (isNumberTag(tag) && isNumberTag(right.tag)) {
    const { bytes } = tape;
    const start = tape.start(token);
    const end = tape.end(token);
    if (tag === LONG_INTEGER && right.tag !== DECIMAL) {
      return compareIntegers(bytes, start, end, right.text);
    }
    const number = tag === INTEGER
      ? parseSafeInteger(bytes, start, end)
      : parseDouble(bytes, start, end);
    if (number !== right.number) return number < right.number ? LESS : GREATER;
    if (tag === INTEGER && right.tag === INTEGER) return EQUAL;
  }
  return compareScalars(scalarAt(tape, token), right);
}

/** Compares two integer literals, of which the first is not zero, by sign, length and digits. */
function compareIntegers(
  bytes: Uint8Array,
  start: number,
  end: number,
  right: string,
): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  if (sign < 0 !== (right.charCodeAt(0) === MINUS)) return outcomeOf(sign);
  let difference = end - start - right.length;
  for (let i = 0; difference === 0 && i < right.length; i++) {
    difference = bytes[start + i]! - right.charCodeAt(i);
  }
  return outcomeOf(sign * difference);
}

/** Orders by code point, as the RFC asks. JavaScript's `<` puts U+FFFD after an emoji. */
function compareTexts(left: string, right: string): number {
  let at = 0;
  while (left.charCodeAt(at) === right.charCodeAt(at)) at++;
  const pair = isHighSurrogate(left.charCodeAt(at - 1))
    ? left.codePointAt(at - 1)! - right.codePointAt(at - 1)!
    : 0;
  return outcomeOf(
    pair || (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1),
  );
}

function outcomeOf(difference: number): number {
  return difference < 0 ? LESS : difference > 0 ? GREATER : EQUAL;
}
