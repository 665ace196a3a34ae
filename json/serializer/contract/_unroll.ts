// The one place that generates code. A loop over an object's fields meets
// another key and another function at each turn, which engines cannot optimize;
// unrolled, each is a constant. Keys and functions are passed in, and all that
// is put into the source is integers, so no user's text is ever parsed as code.

import { STRING, TAG_BITS } from "../../_tag.ts";
import { utf8Encoder } from "../../_utf8.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import type { Member } from "./_member.ts";
import type { MemberFinder } from "./_member_finder.ts";
import type { Reading } from "./_reading.ts";

/** Reads the named members of an object. */
export type ReadMembers = (
  from: Reading,
  object: number,
) => Record<string, unknown>;
/** Writes the named members of an object. */
export type WriteMembers = (
  out: Emitter,
  value: Record<string, unknown>,
) => void;

/** How often a loop runs before it is unrolled. Tests change it, to take both ways. */
export const tiering = { hotAfter: 64 };

/** An object with more fields keeps its loop, since the frame would crowd the call stack. */
export const MAX_UNROLLED = 128;
/** With longer names in all, comparing them inline would make a function too large to optimize. */
const MAX_INLINE_NAMES = 512;

let forbidden = false;
let serial = 0;

/** The function that `body` spells, or `undefined` where code may not be made from strings. */
function compile<T>(
  members: readonly Member[],
  finder: MemberFinder | undefined,
  body: string,
): T | undefined {
  if (forbidden || members.length > MAX_UNROLLED) return undefined;
  const constants = each(
    members,
    (i) =>
      `const { key: key${i}, read: read${i}, readAbsent: absent${i}, write: write${i} } = members[${i}];`,
  );
  try {
    // Engines share one compilation, and its feedback, between equal sources.
    const source =
      `"use strict"; // ${serial++}\n${constants}\nreturn ${body};`;
    return new Function("members", "finder", source)(members, finder);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
}

function each(
  members: readonly Member[],
  line: (index: number, member: Member) => string,
): string {
  return members.map((member, index) => line(index, member)).join("\n");
}

/** Takes the member at `name` if it is this one, spelled plainly. */
function takeInOrder(i: number, { name }: Member): string {
  const bytes = utf8Encoder().encode(name);
  const tests = Array.from(
    bytes,
    (byte, index) => ` && bytes[at + ${index + 1}] === ${byte}`,
  );
  return `at = words[name];
    if (words[name + 1] === ${bytes.length + 2 << TAG_BITS | STRING}${
    tests.join("")
  }) {
      name = tape.next(value${i} = name + 2);
    }`;
}

export function unrollReading(
  members: readonly Member[],
  finder: MemberFinder,
): ReadMembers | undefined {
  const inline =
    members.reduce((sum, { name }) => sum + name.length, 0) <= MAX_INLINE_NAMES;
  // Keys go into the literal up to the first that may be left out, which keeps them in order.
  const firstOptional = members.findIndex(({ optional }) => optional);
  const inLiteral = (i: number): boolean =>
    firstOptional < 0 || i < firstOptional;
  // Each `value` is first a token, or 0. Most objects come in the declared order, and need no finder.
  return compile(
    members,
    finder,
    `function (from, object) {
      const { tape } = from, { words, bytes } = tape;
      let name = object + 2, at;
      ${each(members, (i) => `let value${i} = 0;`)}
      ${inline ? each(members, takeInOrder) : ""}
      if (name !== tape.closer(object)) {
        const found = finder.find(from, object);
        ${each(members, (i) => `value${i} = found[${i}];`)}
      }
      ${
      each(members, (i) =>
        `value${i} = value${i} === 0 ? absent${i}(from, object) : read${i}(from, value${i});`)
    }
      const result = { ${
      each(members, (i) => inLiteral(i) ? `[key${i}]: value${i},` : "")
    } };
      ${
      each(members, (i, { optional }) =>
        inLiteral(i)
          ? ""
          : `if (${
            optional ? `value${i} !== undefined` : true
          }) result[key${i}] = value${i};`)
    }
      return result;
    }`,
  );
}

export function unrollWriting(
  members: readonly Member[],
): WriteMembers | undefined {
  return compile(
    members,
    undefined,
    `function (out, value) { ${
      each(members, (i) => `write${i}(out, value[key${i}]);`)
    } }`,
  );
}
