// Source text for a function that appends one object whose names are known: those
// of a contract, or of a shape. Each name becomes a few constant stores, and each
// property load sees one kind of object, which no shared loop can offer.
//
// Such a function keeps no account of where it is, so like the kernel it only
// says "done" or "not mine". After "not mine" its bytes are taken back, and the
// ordinary way writes the value or says what is wrong with it.

import { CLOSE_BRACE, OPEN_BRACE } from "../../_core/ascii.ts";
import { type Constants, spellName } from "../../_core/engine.ts";
import type { Output } from "../../writer/_output.ts";
import { packName } from "../../writer/_packed_name.ts";

/**
 * Appends a value with no white space. It gives up if that takes more than
 * `levels` of containers, or finds the output past `limit`.
 */
export type Put = (
  output: Output,
  value: unknown,
  levels: number,
  limit: number,
) => boolean;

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
    if (!(${omitted ?? false})) { ${putName(name)} ${put} }`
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

/** Statements that append a comma, a name and its colon. */
function putName(name: string): string {
  const { words, length } = packName(name, ",");
  const stores = words.map((word, i) =>
    `view.setFloat64(at + ${8 * i}, ${word}, true);`
  );
  return `at = output.at;
    if (at + ${8 * words.length} > output.capacity) output.grow(${
    8 * words.length
  });
    view = output.view;
    ${stores.join(" ")}
    output.at = at + ${length};`;
}
