// The unrolled twin of `membersConverter`, for objects whose names are matched
// exactly and that have no rest field.

import { Constants, spellName } from "../../_core/compile.ts";
import { isAbsent, UNFIT } from "../codec/_parsed.ts";
import type { ConvertMembers } from "../object/_convert_members.ts";
import type { Member } from "../object/_member.ts";
import { buildResult } from "./_result.ts";

export function unrollConverting(
  members: readonly Member[],
  rejectUnknown: boolean,
): ConvertMembers | undefined {
  // Taking such a name from a parsed object would find what it inherits.
  if (members.some(({ name }) => name in Object.prototype)) return undefined;
  const constants = new Constants();
  const unfit = constants.of(UNFIT);
  const steps = members.map(({ name, convert, convertAbsent }, i) =>
    `let value${i} = parsed[${spellName(name) ?? constants.of(name)}];
    value${i} = value${i} === undefined
      ? ${constants.of(convertAbsent)}()
      : ${constants.of(convert)}(call, value${i});
    if (value${i} === ${unfit}) return ${unfit};`
  );
  const known = members.map(({ name }) =>
    `case ${spellName(name) ?? constants.of(name)}:`
  );
  const others = `for (const name in parsed) {
    switch (name) { ${known.join(" ")} case undefined: continue; }
    if (!${constants.of(isAbsent)}(parsed[name])) return ${unfit};
  }`;
  return constants.compile(`function (call, parsed) {
    ${rejectUnknown ? others : ""}
    ${steps.join("\n")}
    ${buildResult(members, constants)}
    return result;
  }`);
}
