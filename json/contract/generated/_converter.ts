// The unrolled form of `membersConverter`, for objects whose names are matched
// exactly and that have no rest field.
//
// A member that is its own result, as a string that meets its constraints is,
// is known by a test in line. Any other goes to its codec.

import { Constants, spellName } from "../../_core/engine.ts";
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

/** Statements that convert the variable `value`, which is `undefined` for an absent member, or else return `UNFIT`. */
function converting(
  { contract }: FieldShape,
  { codec, convertAbsent }: Member,
  value: string,
  constants: Constants,
): string {
  const unfit = constants.of(UNFIT);
  return `if (!(${isResult(contract, value, constants) ?? "false"})) {
    ${value} = ${value} === undefined
      ? ${constants.of(convertAbsent)}()
      : ${constants.of(codec.convert)}(call, ${value});
    if (${value} === ${unfit}) return ${unfit};
  }`;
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
  const names = members.map(({ name }) =>
    spellName(name) ?? constants.of(name)
  );
  const steps = members.map((member, i) =>
    `let value${i} = parsed[${names[i]}];
    ${converting(fields[i]!, member, `value${i}`, constants)}`
  );
  const rejecting = `for (const name in parsed) {
    switch (name) { ${
    names.map((name) => `case ${name}: continue;`).join(" ")
  } }
    if (!${constants.of(isAbsent)}(parsed[name])) return ${constants.of(UNFIT)};
  }`;
  return constants.compile(`function (call, parsed) {
    ${rejectUnknown ? rejecting : ""}
    ${steps.join("\n")}
    ${buildResult(members, constants)}
    return result;
  }`);
}
