// Comparisons in filters. Numbers compare as exact decimals, and strings by
// code point. `compareScalars` is the rule, and works on decoded values.
// `compareToken` is a fast path that gives the same outcome for a token of the
// index, without decoding it.

import { compareDecimals, parseDouble } from "../_core/numbers.ts";
import { isStringTag } from "../_core/scalars.ts";
import { startsWithAscii } from "../_core/strings.ts";
import { DECIMAL, INTEGER, NON_FINITE, STRING } from "../_core/tag.ts";
import { isHighSurrogate } from "../_core/utf8.ts";
import type { Tape } from "../document/_tape.ts";
import {
  EQUAL,
  GREATER,
  LESS,
  type Scalar,
  toScalar,
  UNORDERED,
} from "./_syntax_tree.ts";

/** A token that is not an array or an object, decoded. */
export function scalarAt(tape: Tape, token: number): Scalar {
  const tag = tape.tag(token);
  return isStringTag(tag)
    ? toScalar(STRING, tape.string(token))
    : toScalar(tag, tape.text(token));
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
  if (difference === 0) return EQUAL;
  return difference < 0 ? LESS : difference > 0 ? GREATER : UNORDERED;
}

/** How a scalar token stands to `right`. Unless `ordered`, two strings that differ may count as `UNORDERED`. */
export function compareToken(
  tape: Tape,
  token: number,
  right: Scalar,
  ordered: boolean,
): number {
  const tag = tape.tag(token);
  if (tag < INTEGER) return tag === right.tag ? EQUAL : UNORDERED;
  if (tag <= DECIMAL) {
    const { bytes } = tape;
    const start = tape.start(token);
    const end = tape.end(token);
    const number = parseDouble(bytes, start, end);
    if (number !== right.number) return outcomeOf(number - right.number);
    const { text } = right;
    if (end - start === text.length && startsWithAscii(bytes, start, text)) {
      return EQUAL;
    }
  } else if (tag >= STRING) {
    if (right.tag !== STRING) return UNORDERED;
    if (!ordered) return tape.spells(token, right.text) ? EQUAL : UNORDERED;
  }
  return compareScalars(scalarAt(tape, token), right);
}
