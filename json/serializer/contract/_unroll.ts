// The one place that generates code. A loop over an object's fields meets
// another key and another function at each turn, which engines cannot optimize;
// unrolled, each is a constant. The source holds only indexes: keys and
// functions are passed in, so nothing that a user wrote is ever parsed as code.

import type { Emitter } from "../../writer/_emitter.ts";
import type { Member } from "./_member.ts";
import type { Reading } from "./_reading.ts";

/** Builds an object from the value tokens in `found`, where 0 is an absent member. */
export type Builder = (
  from: Reading,
  object: number,
  found: Int32Array,
) => Record<string, unknown>;
/** Writes an object's members. */
export type Spreader = (out: Emitter, value: Record<string, unknown>) => void;

/** How often a loop runs before it is unrolled. Tests change it, to take both ways. */
export const tiering = { hotAfter: 64 };

/** An object with more fields keeps its loop, since the frame would crowd the call stack. */
export const MAX_UNROLLED = 128;

let forbidden = false;
let serial = 0;

function compile<T>(
  members: readonly Member[],
  bind: (i: number) => string,
  body: string,
): T | undefined {
  if (forbidden || members.length > MAX_UNROLLED) return undefined;
  const constants = members.map((_, i) =>
    `const key${i} = members[${i}].key, ${bind(i)};`
  );
  try {
    // Engines share one compilation, and its feedback, between equal sources.
    const source = `"use strict"; // ${serial++}\n${
      constants.join("\n")
    }\nreturn ${body};`;
    return new Function("members", source)(members);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
}

export function unrollBuilder(members: readonly Member[]): Builder | undefined {
  const lines = (
    line: (i: number) => string,
    start = 0,
    end = members.length,
  ): string =>
    members.slice(start, end).map((_, i) => line(start + i)).join("\n");
  // Keys go into the literal up to the first that may be left out, which keeps them in order.
  const firstOptional = members.findIndex(({ codec }) =>
    codec.absence !== undefined
  );
  const fixed = firstOptional < 0 ? members.length : firstOptional;
  return compile(
    members,
    (i) =>
      `read${i} = members[${i}].codec.read, absent${i} = members[${i}].readAbsent`,
    `function (from, object, found) {
      ${lines((i) => `let value${i} = found[${i}];`)}
      ${
      lines((i) =>
        `value${i} = value${i} === 0 ? absent${i}(from, object) : read${i}(from, value${i});`
      )
    }
      const result = {${lines((i) => `[key${i}]: value${i},`, 0, fixed)}};
      ${
      lines((i) =>
        `${
          members[i]!.codec.absence ? `if (value${i} !== undefined) ` : ""
        }result[key${i}] = value${i};`, fixed)
    }
      return result;
    }`,
  );
}

export function unrollSpreader(
  members: readonly Member[],
): Spreader | undefined {
  return compile(
    members,
    (i) => `write${i} = members[${i}].write`,
    `function (out, value) {
      ${members.map((_, i) => `write${i}(out, value[key${i}]);`).join("\n")}
    }`,
  );
}
