// The unrolled twin of `membersConverter`, for objects whose names are matched
// exactly and that have no rest field.
//
// A member that is its own result, as a string that meets its constraints is,
// is known by a test in line. Any other goes to its codec. If no member changes,
// a call that owns the parsed object gets that back instead of a copy.

import { Constants, spellName } from "../../_core/compile.ts";
import { codecOf } from "../_base_contract.ts";
import { isAbsent, UNFIT } from "../codec/_parsed.ts";
import type { Contract, FieldShape } from "../contract.ts";
import type { ConvertMembers } from "../object/_convert_members.ts";
import type { Member } from "../object/_member.ts";
import { buildResult } from "./_result.ts";

/** Up to this many literals are compared one by one. */
const FEW_LITERALS = 8;

/** An expression that is true only if the variable `value` would come out of the contract's `convert` as it is. */
function isResult(
  contract: Contract,
  value: string,
  constants: Constants,
): string | undefined {
  const { shape } = contract;
  const { constraints = [] } = codecOf(contract, "contract");
  const meeting = (test: string, subject = value): string =>
    [
      test,
      ...constraints.map(({ holds }) => `${constants.of(holds)}(${subject})`),
    ].join(" && ");
  const notMinusZero = `(${value} !== 0 || 1 / ${value} > 0)`;
  switch (shape.kind) {
    case "string":
    case "boolean":
    case "bigint":
      return meeting(`typeof ${value} === "${shape.kind}"`);
    case "number":
      return meeting(`Number.isFinite(${value})`);
    case "integer":
      return meeting(`Number.isSafeInteger(${value}) && ${notMinusZero}`);
    case "int32":
      return meeting(
        `typeof ${value} === "number" && (${value} | 0) === ${value} && ${notMinusZero}`,
      );
    case "enum": {
      const strings = shape.values.filter((each) => typeof each === "string");
      return strings.length > FEW_LITERALS ? undefined : `(${
        [
          ...strings.map((each) => `${value} === ${constants.of(each)}`),
          "false",
        ].join(" || ")
      })`;
    }
    case "optional":
    case "default":
      return isResult(shape.inner, value, constants);
    case "nullable":
      return `(${value} === null || ${
        isResult(shape.inner, value, constants) ?? "false"
      })`;
    case "array": {
      // The loop gets a function of its own, which the engine inlines.
      const inner = new Constants();
      const item = isResult(shape.item, "item", inner);
      const allItems = item && inner.compile(`(items, call) => {
        for (let i = 0; i < items.length; i++) {
          const item = items[i];
          if (!(${item})) return false;
        }
        return true;
      }`);
      return allItems
        ? `${
          meeting(`call.owns && Array.isArray(${value})`, `${value}.length`)
        } && ${constants.of(allItems)}(${value}, call)`
        : undefined;
    }
    default:
      return undefined;
  }
}

/** `members` are those of `fields`, in the same order. */
export function unrollConverting(
  fields: readonly FieldShape[],
  members: readonly Member[],
  rejectUnknown: boolean,
): ConvertMembers | undefined {
  // Taking such a name from a parsed object would find what it inherits.
  if (members.some(({ name }) => name in Object.prototype)) return undefined;
  const constants = new Constants();
  const unfit = constants.of(UNFIT);
  const names = members.map(({ name }) =>
    spellName(name) ?? constants.of(name)
  );
  const steps = members.map(({ convert, convertAbsent }, i) =>
    `let value${i} = parsed[${names[i]}];
    if (!(${
      isResult(fields[i]!.contract, `value${i}`, constants) ?? "false"
    })) {
      const given = value${i};
      value${i} = given === undefined
        ? ${constants.of(convertAbsent)}()
        : ${constants.of(convert)}(call, given);
      if (value${i} === ${unfit}) return ${unfit};
      if (!Object.is(value${i}, given)) kept = false;
    }`
  );
  const places = names.map((name, i) => `case ${name}: place = ${i}; break;`);
  const renames = members.some(({ key, name }) => key !== name);
  // To be kept, the object must have no other member, and its own in their declared order.
  return constants.compile(`function (call, parsed) {
    let kept = ${renames ? "false" : "call.owns"};
    if (${rejectUnknown} || kept) {
      let last = -1;
      for (const name in parsed) {
        let place = -1;
        switch (name) { ${places.join(" ")} }
        if (place <= last) kept = false;
        if (${rejectUnknown} && place < 0 && !${
    constants.of(isAbsent)
  }(parsed[name])) return ${unfit};
        last = place;
      }
    }
    ${steps.join("\n")}
    if (kept) return parsed;
    ${buildResult(members, constants)}
    return result;
  }`);
}
