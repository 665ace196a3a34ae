// Generates the function that appends one object of a contract, whose names are
// known. Each name becomes a few constant stores, and each property load sees one
// kind of object, which no shared loop can offer.
//
// Such a function keeps no account of where in the JSON it is, so it words no
// error: it writes the whole value or declines. If it declines, its bytes are taken
// back, and the contract's codec writes the value or says what is wrong with it.

import { CLOSE_BRACE, OPEN_BRACE } from "../../_core/ascii.ts";
import { type Constants, spellName } from "../../_core/engine.ts";
import { putNameSource } from "../../writer/_names.ts";
import type { Put } from "../../writer/_structure.ts";

/** Source for one member. Its value is in the variable `value`, and the parameters of `Put` are in scope. */
export interface MemberSource {
  readonly key: string;
  readonly name: string;
  /** The condition on which it is left out, if there is one. */
  readonly omitted?: string | undefined;
  /** Statements that append the value, or return false. */
  readonly put: string;
}

/** Compiles the `Put` of an object. `guard` is statements that return unless `object` is fit for it. */
export function compileObject(
  constants: Constants,
  guard: string,
  members: readonly MemberSource[],
): Put | undefined {
  const statements = members.map(({ key, name, omitted, put }) =>
    `${loadMember(constants, key)}
    if (!(${omitted ?? false})) { ${putNameSource(name, ",")} ${put} }`
  );
  // Every member starts with a comma, and the first of those then becomes the brace.
  return constants.compile(`function (output, object, levels, limit) {
    ${guard}
    if (--levels < 0 || output.at > limit) return false;
    const start = output.at;
    let value, view, at;
    ${statements.join("\n")}
    if (output.at + 2 > output.capacity) output.grow(2);
    view = output.view;
    at = output.at === start ? start + 1 : output.at;
    view.setUint8(start, ${OPEN_BRACE});
    view.setUint8(at, ${CLOSE_BRACE});
    output.at = at + 1;
    return true;
  }`);
}

/** The statement that sets `value` to a property of `object`. */
export function loadMember(constants: Constants, key: string): string {
  return `value = object[${spellName(key) ?? constants.of(key)}];`;
}
