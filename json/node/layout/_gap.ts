import { belongsToPrevious } from "../../_core/scanners.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { decodeUtf8 } from "../../_core/utf8.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import {
  dropBehind,
  dropFromLines,
  hasComment,
  linesOf,
  piecesOf,
} from "./_trivia.ts";

/**
 * The text between two entries, or an entry and a bracket, cut up by who owns it:
 *
 * ```text
 * Text                Parts         Owner
 * "a": 1, // one      behind, eol   the entry before, or else the container
 * // two              loose         the container
 *                     loose         the container
 * // three            above         the entry after
 *     "b": 2          lead          the entry after, or else the container
 * ```
 *
 * Owners are settled once, so a comment never passes to an entry that an edit
 * brings next to it. `loose` grows as entries are deleted, and edits only ever
 * join it to other text, which keeps them O(1).
 */
export interface Gap {
  readonly behind: string;
  /** `""` if the gap lies within one line. It then has only `behind` and `lead`. */
  readonly eol: string;
  readonly loose: string;
  readonly above: string;
  readonly lead: string;
  /** Which part holds the comma, if there is one. */
  readonly comma: "behind" | "loose" | "lead" | undefined;
}

export const NO_GAP: Gap = {
  behind: "",
  eol: "",
  loose: "",
  above: "",
  lead: "",
  comma: undefined,
};

export function gapText({ behind, eol, loose, above, lead }: Gap): string {
  return behind + eol + loose + above + lead;
}

/** Where the trivia before a token starts. */
export function triviaStart(tape: Tape, token: number): number {
  const previous = token - TOKEN_WORDS;
  const tag = tape.tag(previous);
  return tag >= ARRAY || tag === END
    ? tape.start(previous) + 1
    : tape.end(previous);
}

export function triviaBefore(tape: Tape, token: number): string {
  return decodeUtf8(tape.bytes, triviaStart(tape, token), tape.start(token));
}

/** The gap before a name, an item or a closing bracket. */
export function readGap(tape: Tape, token: number): Gap {
  const lines = linesOf(triviaBefore(tape, token));
  const closing = tape.tag(token) === END;
  const first = lines.shift()!;
  const last = lines.pop();
  const eol = last === undefined ? "" : first.pop()!;
  const entryOnLine = !closing && eol === "";
  // With no comma, the gap follows the opening bracket, or no entry follows it.
  const afterComma = first.indexOf(",") + 1;
  const behind = first
    .filter((_, i) => belongsToPrevious(true, i >= afterComma, entryOnLine))
    .join("");
  const comma = afterComma > 0 ? "behind" : undefined;
  if (last === undefined) {
    // Blanks before a closing bracket are its padding.
    const kept = behind.trimEnd();
    return {
      ...NO_GAP,
      behind: kept,
      lead: first.join("").slice(kept.length),
      comma,
    };
  }

  let owned = lines.length;
  while (!closing && owned > 0 && holdsOnlyComments(lines[owned - 1]!)) owned--;
  const loose = lines.slice(0, owned).flat();
  return {
    behind,
    eol,
    loose: loose.join(""),
    above: lines.slice(owned).flat().join(""),
    lead: last.join(""),
    comma: comma ??
      (last.includes(",") ? "lead" : loose.includes(",") ? "loose" : undefined),
  };
}

function holdsOnlyComments(line: string[]): boolean {
  return line.some(hasComment) && !line.includes(",");
}

function isComma(piece: string): boolean {
  return piece === ",";
}

/** `gap` with one comma or with none. A new comma goes straight after the value. */
export function withComma(gap: Gap, wanted: boolean): Gap {
  if (wanted) {
    return gap.comma
      ? gap
      : { ...gap, behind: `,${gap.behind}`, comma: "behind" };
  }
  switch (gap.comma) {
    case undefined:
      return gap;
    case "behind":
      return {
        ...gap,
        behind: dropBehind(gap.behind, isComma),
        comma: undefined,
      };
    case "loose":
      return {
        ...gap,
        loose: dropFromLines(gap.loose, isComma),
        comma: undefined,
      };
    case "lead": {
      // A blank keeps the entry in its column.
      const pieces = piecesOf(gap.lead);
      pieces[pieces.indexOf(",")] = " ";
      return { ...gap, lead: pieces.join(""), comma: undefined };
    }
  }
}

/** `gap` as it must be between two entries on one line, where the comments behind go before the comma. */
export function withCommaLast(gap: Gap): Gap {
  if (gap.eol || !gap.comma || !hasComment(gap.behind)) return gap;
  return { ...gap, behind: `${dropBehind(gap.behind, isComma).trimEnd()},` };
}
