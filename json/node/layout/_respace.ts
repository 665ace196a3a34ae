// Removing an entry joins the gaps on its two sides, and adding one splits a gap
// in two. Commas, line ends and the comments of other entries must survive both.

import { isLineComment } from "../../writer/_spacing.ts";
import { type Gap, NO_GAP, withComma, withCommaLast } from "./_gap.ts";
import {
  commentsIn,
  dropLeadingComments,
  hasComment,
  indentOf,
} from "./_trivia.ts";

/** Whether there are other entries before and after a place. */
export interface Sides {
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
  return {
    ...gap,
    eol: left.eol,
    lead: indentOf(left.lead) + withComma(right, false).lead.trimStart(),
    comma: undefined,
  };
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
  const { eol } = model;
  return model.comma === "lead"
    ? { ...NO_GAP, eol, lead: dropLeadingComments(model.lead), comma: "lead" }
    : {
      ...NO_GAP,
      behind: /^[ \t]*,/.exec(model.behind)?.[0] ?? ",",
      eol,
      lead: indentOf(model.lead),
      comma: "behind",
    };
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
