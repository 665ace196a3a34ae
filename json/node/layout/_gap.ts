// The text between tokens, which is called trivia: blanks, line ends, comments,
// and a comma or a colon. It has been validated, so a slash can only start a
// comment.
//
// The trivia between two entries is a `Gap`, which is cut once into the parts
// that belong to the entry before, to the container and to the entry after.
// Removing an entry joins the gaps on its two sides (`closeUp`), and adding one
// splits a gap in two (`openAfter`, `openBefore`). Neither cuts a gap anew, so
// commas, line ends and the comments of other entries survive both, and a
// comment keeps its owner.
//
// Everything here works on strings and knows nothing of the tree. The functions
// that take any trivia apart come last.

import { belongsToPrevious } from "../../_core/scanners.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { decodeUtf8 } from "../../_core/utf8.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { isLineComment } from "../../writer/_structure.ts";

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
 * `loose` grows as entries are deleted, and edits only ever join it to other
 * text, which keeps them O(1).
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
    const lead = first.join("").slice(kept.length);
    return { ...NO_GAP, behind: kept, lead, comma };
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
  const { comma } = gap;
  if (wanted) {
    return comma ? gap : { ...gap, behind: `,${gap.behind}`, comma: "behind" };
  }
  if (comma === undefined) return gap;
  const drop = { behind: dropBehind, loose: dropFromLines, lead: blankOut };
  return {
    ...gap,
    [comma]: drop[comma](gap[comma], isComma),
    comma: undefined,
  };
}

/** `gap` as it must be between two entries on one line, where the comments behind go before the comma. */
export function withCommaLast(gap: Gap): Gap {
  if (gap.eol || !gap.comma || !hasComment(gap.behind)) return gap;
  return { ...gap, behind: `${dropBehind(gap.behind, isComma).trimEnd()},` };
}

/** Whether there are other entries before and after a place. */
interface Sides {
  readonly previous: boolean;
  readonly next: boolean;
}

/** The gaps before and after a new entry. */
export type Gaps = readonly [before: Gap, after: Gap];

/** The one gap that is left of `left`, an entry and `right`, without the entry's comments. */
export function closeUp(left: Gap, right: Gap, sides: Sides): Gap {
  const comma = sides.previous && (sides.next || right.comma !== undefined);
  // Commas are dropped before the gaps are joined, while there is less to search.
  if (!comma) left = withComma(left, false);
  const gap = withComma(
    right.eol
      ? dropLineEnd(left, right, sides)
      : dropMidLine(left, right, sides),
    comma,
  );
  const empty = !sides.previous && !sides.next &&
    ![gap.behind, gap.loose, gap.lead].some(hasComment);
  return empty ? NO_GAP : gap;
}

/** `closeUp` for an entry that was the last on its line. */
function dropLineEnd(left: Gap, right: Gap, sides: Sides): Gap {
  const leftComma = left.comma === "lead" ? undefined : left.comma;
  if (right.comma === "behind") right = { ...right, comma: undefined };
  if (leftComma) right = withComma(right, false);
  const gap = {
    behind: left.behind,
    eol: left.eol || right.eol,
    loose: left.loose + right.loose,
    above: right.above,
    lead: right.lead,
    comma: leftComma ?? right.comma,
  };
  if (sides.previous || !sides.next) return gap;

  // The next entry is now the first. It takes the first's place if that was
  // beside the bracket, or if its own line began with a comma.
  const movesUp = !left.eol && gap.loose === "" && gap.above === "";
  if (!movesUp && !(left.eol && gap.comma === "lead")) return gap;
  const lead = indentOf(left.lead) + withComma(right, false).lead.trimStart();
  return { ...gap, eol: left.eol, lead, comma: undefined };
}

/** `closeUp` for an entry that has the next one, or the closing bracket, on its line. */
function dropMidLine(left: Gap, right: Gap, sides: Sides): Gap {
  if (sides.next) {
    const lead = dropLeadingComments(left.lead) + right.lead.trimStart();
    return { ...left, above: "", lead };
  }
  const comma = left.comma === "lead" ? undefined : left.comma;
  return left.loose !== "" || commentsIn(left.behind).some(isLineComment)
    ? { ...left, above: "", lead: indentOf(left.lead), comma }
    : { ...NO_GAP, behind: left.behind, lead: right.lead, comma };
}

/** A separator in the manner of `model`, with none of its comments or empty lines. */
export function separatorLike(model: Gap): Gap {
  const { eol, lead, comma } = model;
  if (comma === "lead") {
    return { ...NO_GAP, eol, lead: dropLeadingComments(lead), comma };
  }
  const behind = /^[ \t]*,/.exec(model.behind)?.[0] ?? ",";
  return { ...NO_GAP, behind, eol, lead: indentOf(lead), comma: "behind" };
}

/** Opens the gap after an entry. The new entry goes below that one's comments, and above all others. */
export function openAfter(gap: Gap, separator: Gap): Gaps {
  const commaBehind = gap.comma === "behind";
  const before = commaBehind
    ? { ...withComma(separator, false), behind: gap.behind, comma: gap.comma }
    : { ...separator, behind: separator.behind + gap.behind };
  const behind = commaBehind ? separator.behind || "," : "";
  return [withCommaLast(before), { ...gap, behind }];
}

/** Opens the gap before the first entry, which keeps its comments. */
export function openBefore(gap: Gap, separator: Gap): Gaps {
  const indent = indentOf(gap.lead);
  const lead = separator.lead + gap.lead.slice(indent.length);
  return [
    { ...gap, above: "", lead: indent },
    { ...separator, above: gap.above, lead },
  ];
}

/** A comment, a line end, a stretch of blanks, or a comma or colon. */
const PIECE = /\/\/[^\r\n]*|\/\*[^]*?\*\/|\r\n?|\n|[ \t]+|[,:]/g;

/** Trivia cut into comments, line ends, stretches of blanks and punctuation. */
function piecesOf(trivia: string): string[] {
  return trivia.match(PIECE) ?? [];
}

/** Trivia cut into lines, each with its line end. The last has none, and may be empty. */
export function linesOf(trivia: string): string[][] {
  const lines: string[][] = [[]];
  for (const piece of piecesOf(trivia)) {
    lines.at(-1)!.push(piece);
    if (piece[0] === "\n" || piece[0] === "\r") lines.push([]);
  }
  return lines;
}

export function hasComment(trivia: string): boolean {
  return trivia.includes("/");
}

/** The comments in trivia, delimiters and all. */
export function commentsIn(trivia: string): string[] {
  return hasComment(trivia) ? piecesOf(trivia).filter(hasComment) : [];
}

/** The blanks that `text` starts with. */
export function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)![0];
}

/** What the indentation `inner` adds to `outer`, if it starts with that. */
export function extraIndent(outer: string, inner: string): string | undefined {
  return inner.startsWith(outer) ? inner.slice(outer.length) : undefined;
}

/** The first line end in `text`. */
export function eolIn(text: string): string | undefined {
  return /\r\n?|\n/.exec(text)?.[0];
}

type PieceTest = (piece: string) => boolean;

function isBlanks(piece: string | undefined): boolean {
  return piece?.[0] === " " || piece?.[0] === "\t";
}

/** What follows a token on its line, less the `unwanted` pieces and the blanks before each. */
export function dropBehind(trivia: string, unwanted: PieceTest): string {
  return piecesOf(trivia).filter((piece, i, pieces) =>
    !unwanted(isBlanks(piece) ? pieces[i + 1] ?? piece : piece)
  ).join("");
}

/** What leads up to a token, less its comments and the blanks after each. */
export function dropLeadingComments(trivia: string): string {
  return piecesOf(trivia).filter((piece, i, pieces) =>
    !hasComment(isBlanks(piece) ? pieces[i - 1] ?? piece : piece)
  ).join("");
}

/** Whole lines, less the `unwanted` pieces and the lines that held nothing else. */
export function dropFromLines(trivia: string, unwanted: PieceTest): string {
  return linesOf(trivia).map((pieces) => {
    const line = pieces.join("");
    if (!pieces.some(unwanted)) return line;
    const rest = pieces.filter((piece) => !unwanted(piece)).join("");
    return rest.trim() === "" ? "" : rest;
  }).join("");
}

/** Trivia with a blank for each `unwanted` piece, which keeps what follows in its column. */
function blankOut(trivia: string, unwanted: PieceTest): string {
  return piecesOf(trivia).map((piece) => unwanted(piece) ? " " : piece).join(
    "",
  );
}

/** Moves every line of `text` but the first: `indent` maps its indentation. Empty lines stay empty. */
export function reindent(
  text: string,
  eol: string,
  indent: (old: string) => string,
): string {
  return text.replace(
    /(?:\r\n?|\n)([ \t]*)(?=([\r\n])?)/g,
    (_match, old: string, empty?: string) => eol + (empty ? old : indent(old)),
  );
}
