// `@.name < literal` is what most filters are. On a small object it is decided
// here in one pass over the words of the index, which spares the calls and the
// counting of steps that a general operand takes.

import * as tags from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import { compareToken } from "./_compare.ts";
import { type MemberComparison, UNORDERED } from "./syntax/_tree.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ARRAY = tags.ARRAY;
const ESCAPED = tags.ESCAPED;
const OBJECT = tags.OBJECT;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;
const TOKEN = TOKEN_WORDS;

/** Within these sizes, the work on one candidate counts as one step. */
const MAX_MEMBERS = 48;
const MAX_VALUE_BYTES = 64;

/**
 * How the candidate's member stands to the literal, or `undefined` if the
 * candidate is wide, has a name with an escape, or has a long value there.
 */
export function compareMember(
  tape: Tape,
  candidate: number,
  { name, literal, ordered }: MemberComparison,
): number | undefined {
  const { bytes, words } = tape;
  const opener = words[candidate + 1]!;
  if ((opener & TAG_MASK) !== OBJECT) return UNORDERED;
  const closer = candidate + (opener >>> TAG_BITS) - TOKEN;
  const { length } = name;
  const plain = (length + 2) << TAG_BITS | STRING;
  let found = -1;
  for (let token = candidate + TOKEN, count = 0; token < closer; count++) {
    const word = words[token + 1]!;
    if (word & ESCAPED || count === MAX_MEMBERS) return undefined;
    if (word === plain) {
      const start = words[token]! + 1;
      let same = 0;
      while (same < length && bytes[start + same] === name[same]) same++;
      if (same === length) {
        // Which of a repeated name counts is left to `Tape.member`.
        if (found >= 0) return undefined;
        found = token + TOKEN;
      }
    }
    const value = words[token + TOKEN + 1]!;
    token += TOKEN + ((value & TAG_MASK) >= ARRAY ? value >>> TAG_BITS : TOKEN);
  }
  if (found < 0) return UNORDERED;
  const value = words[found + 1]!;
  if ((value & TAG_MASK) >= ARRAY) return UNORDERED;
  return value >>> TAG_BITS > MAX_VALUE_BYTES
    ? undefined
    : compareToken(tape, found, literal, ordered);
}
