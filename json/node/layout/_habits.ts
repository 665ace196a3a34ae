// How a document's author lays JSON out, as far as its text shows it. `Habits`
// are those of a whole document, sampled from its first containers.
// `LocalHabits` are what one container shows, and take precedence inside it. A
// `Style` is the habits that hold at one place, together with the indentation
// there.

import { ARRAY, END } from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { eolIn, extraIndent, indentOf, readGap, triviaBefore } from "./_gap.ts";

/** How a document's author lays JSON out. */
export interface Habits {
  eol: string;
  /** One level of indentation. */
  unit: string;
  /** A colon with its blanks. */
  colon: string;
  /** What follows a comma within a line. */
  afterComma: string;
  /** What stands inside the brackets of a one-line container. */
  objectPadding: string;
  arrayPadding: string;
  /** Whether a comma follows the last of several lines. */
  trailingComma: boolean;
  /** Whether an array of scalars stands on one line, if any has been seen. */
  flatArrays: boolean | undefined;
}

/** The habits that one container shows. It has an `eol` if its entries are on lines of their own. */
export interface LocalHabits extends Partial<Habits> {
  /** The indentation of the closing bracket, if that starts a line. */
  margin?: string;
  /** Whether there is a line end anywhere in it. Finding out takes a pass, so it is noted when needed. */
  spansLines?: boolean;
}

/** A document is judged by this many containers, from this many tokens. */
const SAMPLE_CONTAINERS = 32;
const SAMPLE_TOKENS = 4096;

/** A colon for new members to copy: at most one space on each side, and no comments or line ends. */
function plainColon(trivia: string): string {
  return `${/^[ \t]+:/.test(trivia) ? " " : ""}:${
    /:\s/.test(trivia) ? " " : ""
  }`;
}

/** The habits that a container's own brackets and first entries show. */
export function localHabitsOf(tape: Tape, container: number): LocalHabits {
  const start = container + TOKEN_WORDS;
  const closer = tape.closer(container);
  if (start === closer) return {};
  const named = tape.isObject(container);
  const value = named ? start + TOKEN_WORDS : start;
  const first = readGap(tape, start);
  const last = readGap(tape, closer);
  const second = tape.next(value) === closer
    ? undefined
    : readGap(tape, tape.next(value));

  const seen: LocalHabits = {};
  const eol = first.eol || second?.eol || last.eol;
  const indent = indentOf(first.lead);
  if (named) seen.colon = plainColon(triviaBefore(tape, value));
  else if (tape.tag(value) < ARRAY) seen.flatArrays = !eol;
  if (second?.eol === "") seen.afterComma = indentOf(second.lead);
  if (!eol) {
    seen[named ? "objectPadding" : "arrayPadding"] = indent;
    if (named) seen.afterComma ??= seen.colon!.endsWith(" ") ? " " : "";
    return seen;
  }
  seen.eol = eol;
  seen.trailingComma = last.comma !== undefined;
  if (last.eol) {
    seen.margin = indentOf(last.lead);
    const unit = first.eol ? extraIndent(seen.margin, indent) : undefined;
    if (unit !== undefined) seen.unit = unit;
  }
  return seen;
}

/** The habits of a whole document: each as the first container to show it has it, or else a default that suits the others. */
export function habitsOf(tape: Tape, surroundings: string): Habits {
  let seen: LocalHabits = {};
  const end = Math.min(tape.size, SAMPLE_TOKENS * TOKEN_WORDS);
  let left = SAMPLE_CONTAINERS;
  for (let token = 0; token < end && left > 0; token += TOKEN_WORDS) {
    if (tape.tag(token) < ARRAY) continue;
    seen = { ...localHabitsOf(tape, token), ...seen };
    left--;
  }
  // An empty root container may still have a line end or a comment between its brackets.
  const between = tape.size > TOKEN_WORDS && tape.tag(TOKEN_WORDS) === END
    ? triviaBefore(tape, TOKEN_WORDS)
    : "";
  const eol = seen.eol ?? eolIn(between);
  const spaced = eol || between || seen.afterComma || seen.arrayPadding;
  const colon = seen.colon ?? (spaced ? ": " : ":");
  return {
    ...COMPACT,
    unit: /[\r\n]([ \t]+)\//.exec(between)?.[1] ?? COMPACT.unit,
    afterComma: colon.endsWith(" ") ? " " : "",
    ...seen,
    eol: eol ?? eolIn(surroundings) ?? "\n",
    colon,
  };
}

/** How to lay out one value: on one line if `eol` is `""`, and otherwise from `margin`. */
export interface Style extends Readonly<Habits> {
  readonly margin: string;
}

/** The style of the writer's own output. */
export const COMPACT: Style = {
  eol: "",
  margin: "",
  unit: "  ",
  colon: ":",
  afterComma: "",
  objectPadding: "",
  arrayPadding: "",
  trailingComma: false,
  flatArrays: undefined,
};

/** Whether a value that was laid out in one style can stand as it is where the other holds. */
export function agree(a: Style, b: Style): boolean {
  if (a.eol !== b.eol) return false;
  return a.eol
    ? a.margin === b.margin && a.unit === b.unit
    : a.colon === b.colon && a.afterComma === b.afterComma &&
      a.objectPadding === b.objectPadding && a.arrayPadding === b.arrayPadding;
}
