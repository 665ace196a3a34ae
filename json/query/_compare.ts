// Comparisons in filters. Numbers compare as exact decimals, and strings by
// code point. `compareScalars` is the rule, and works on decoded values. Two
// fast paths give the same outcome with less work:
//
// - `compareToken` compares a token of the index without decoding it.
// - `compareMember` decides `@.name < literal`, which is what most filters are,
//   in one pass over a small object. That spares the calls and the counting of
//   steps that a general operand takes.

import { compareDecimals, parseDouble } from "../_core/numbers.ts";
import { isStringTag } from "../_core/scalars.ts";
import { startsWithAscii } from "../_core/strings.ts";
import {
  ARRAY,
  DECIMAL,
  ESCAPED,
  INTEGER,
  NON_FINITE,
  OBJECT,
  STRING,
  TAG_BITS,
  TAG_MASK,
} from "../_core/tag.ts";
import { isHighSurrogate } from "../_core/utf8.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import {
  EQUAL,
  GREATER,
  isOrdered,
  LESS,
  type MemberComparison,
  type Operand,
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

/** Within these sizes, the work on one candidate counts as one step. */
const MAX_MEMBERS = 48;
const MAX_VALUE_BYTES = 64;

/** The most characters that the name and the literal of a `MemberComparison` have together. */
const SHORT_TEXT = 64;

/** A comparison in the form that `compareMember` takes, if it has that form. */
export function toMemberComparison(
  left: Operand,
  right: Operand,
  accepts: number,
): MemberComparison | undefined {
  if (left.type !== "query" || left.absolute || right.type !== "literal") {
    return undefined;
  }
  const [name, deeper] = left.keys!;
  if (
    typeof name !== "string" || deeper !== undefined ||
    name.length + right.scalar.text.length > SHORT_TEXT || /[^ -~]/.test(name)
  ) return undefined;
  return {
    name: Uint8Array.from(name, (character) => character.charCodeAt(0)),
    literal: right.scalar,
    ordered: isOrdered(accepts),
  };
}

/**
 * How the candidate's member stands to the literal. It declines, with
 * `undefined`, if the candidate is wide, has a name with an escape, has this
 * name twice, or has a long value there.
 */
export function compareMember(
  tape: Tape,
  candidate: number,
  { name, literal, ordered }: MemberComparison,
): number | undefined {
  const { bytes, words } = tape;
  const opener = words[candidate + 1]!;
  if ((opener & TAG_MASK) !== OBJECT) return UNORDERED;
  const closer = candidate + (opener >>> TAG_BITS) - TOKEN_WORDS;
  const { length } = name;
  // The second word of a token that is as long as `name`, and plain ASCII.
  const plain = (length + 2) << TAG_BITS | STRING;
  let found = -1;
  for (
    let token = candidate + TOKEN_WORDS, count = 0;
    token < closer;
    count++
  ) {
    const word = words[token + 1]!;
    if (word & ESCAPED || count === MAX_MEMBERS) return undefined;
    if (word === plain) {
      const start = words[token]! + 1;
      let same = 0;
      while (same < length && bytes[start + same] === name[same]) same++;
      if (same === length) {
        // Which of a repeated name counts is left to `Tape.member`.
        if (found >= 0) return undefined;
        found = token + TOKEN_WORDS;
      }
    }
    const value = words[token + TOKEN_WORDS + 1]!;
    token += TOKEN_WORDS +
      ((value & TAG_MASK) >= ARRAY ? value >>> TAG_BITS : TOKEN_WORDS);
  }
  if (found < 0) return UNORDERED;
  const value = words[found + 1]!;
  if ((value & TAG_MASK) >= ARRAY) return UNORDERED;
  return value >>> TAG_BITS > MAX_VALUE_BYTES
    ? undefined
    : compareToken(tape, found, literal, ordered);
}
