// A loop over an object's fields meets another key and another function at each
// turn, which engines cannot optimize. Unrolled, each is a constant.

import { utf8Encoder } from "../../../_internal/host.ts";
import { Constants } from "../../_core/engine.ts";
import { STRING, TAG_BITS } from "../../_core/tag.ts";
import { loadMember } from "./_compile_object.ts";
import type { Writing } from "../../values/_writing.ts";
import type { Reading } from "../codec/_reading.ts";
import type { Member } from "../object/_member.ts";
import type { MemberFinder } from "../object/_member_finder.ts";
import { buildResult } from "./_result.ts";

/** Reads the named members of an object. */
export type ReadMembers = (
  from: Reading,
  object: number,
) => Record<string, unknown>;

/** Writes the named members of an object until it must pause, and returns how many. */
export type WriteMembers = (
  to: Writing,
  object: Record<string, unknown>,
) => number;

/** With longer names in all, comparing them inline would make a function too large to optimize. */
const MAX_INLINE_NAMES = 512;

/** Takes the member at `name` if it is this one, spelled plainly. */
function takeInOrder({ name }: Member, i: number): string {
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
  const constants = new Constants();
  const each = (line: (member: Member, index: number) => string): string =>
    members.map(line).join("\n");
  const inline =
    members.reduce((sum, { name }) => sum + name.length, 0) <= MAX_INLINE_NAMES;
  const reads = each(({ read, readAbsent }, i) =>
    `value${i} = value${i} === 0
      ? ${constants.of(readAbsent)}(from, object)
      : ${constants.of(read)}(from, value${i});`
  );
  // Each `value` is first a token, or 0. Most objects come in the declared order, and need no finder.
  return constants.compile(`function (from, object) {
    const { tape } = from, { words, bytes } = tape;
    let name = object + 2, at;
    ${each((_, i) => `let value${i} = 0;`)}
    ${inline ? each(takeInOrder) : ""}
    if (name !== tape.closer(object)) {
      const found = ${constants.of(finder)}.find(from, object);
      ${each((_, i) => `value${i} = found[${i}];`)}
    }
    ${reads}
    ${buildResult(members, constants)}
    return result;
  }`);
}

export function unrollWriting(
  members: readonly Member[],
): WriteMembers | undefined {
  const constants = new Constants();
  const writes = members.map(({ key, write }, i) =>
    `if (to.mustPause) return ${i};
    ${loadMember(constants, key)}
    ${constants.of(write)}(to, value);`
  );
  return constants.compile(`function (to, object) {
    let value;
    ${writes.join("\n")}
    return ${members.length};
  }`);
}
