// Which layout goes with a place in a tree: the style for a value that is put
// there, and the gaps and the colon around a new entry. A new entry copies the
// layout of its neighbours, or failing that the habits of its container, or
// failing that those of the document.

import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { TOKEN_WORDS } from "../../document/_tape.ts";
import type { Entry, Value } from "../_tree.ts";
import {
  extraIndent,
  type Gap,
  type Gaps,
  hasComment,
  indentOf,
  NO_GAP,
  openAfter,
  openBefore,
  separatorLike,
  withComma,
} from "./_gap.ts";
import type { Habits, Style } from "./_habits.ts";

/** The indentation of what follows a gap that has a line end. A leading comma counts as a blank. */
export function marginAfter(gap: Gap): string {
  return indentOf(gap.comma === "lead" ? withComma(gap, false).lead : gap.lead);
}

/** The document's habits, overridden by the container's own, or by its parent's if it had no entries. */
function habitsIn(container: Value): Habits {
  const nearest = hadEntries(container)
    ? container
    : container.entry?.container;
  return { ...container.text.habits(), ...nearest?.localHabits };
}

/** Whether a container had entries in its text, and so shows how it is laid out. */
function hadEntries(value: Value): boolean {
  return value.isContainer &&
    value.tape.closer(value.token) > value.token + TOKEN_WORDS;
}

function spansLines({ tape, token }: Value): boolean {
  const text = tape.rawBytes(token);
  return text.includes(LINE_FEED) || text.includes(CARRIAGE_RETURN);
}

/** The style for an entry's value: that of `model`, which it replaces or stands beside, or else of its line. */
export function styleAt(entry: Entry, model: Value | undefined): Style {
  const gap = entry.gapBefore;
  const habits = habitsIn(entry.container);
  const line = { ...habits, eol: gap.eol, margin: gap.eol && marginAfter(gap) };
  const outer = entry.container.localHabits.margin;
  if (outer !== undefined && gap.comma !== "lead") {
    line.unit = extraIndent(outer, line.margin) || line.unit;
  }
  if (!model || !hadEntries(model)) return line;
  const local = model.localHabits;
  if (local.margin !== undefined) return { ...line, ...local };
  return gap.eol && (local.spansLines ??= spansLines(model))
    ? line
    : { ...line, ...local, eol: "" };
}

/** The style for a value that replaces a root: on lines if that was, or if `onLines` says so. */
export function styleOfRoot(root: Value, onLines: boolean): Style {
  const habits = root.text.habits();
  const local = root.isContainer ? root.localHabits : {};
  const eol = onLines || spansLines(root) ? habits.eol : "";
  return { ...habits, ...local, eol, margin: "" };
}

/** The colon for a new member: its neighbour's, if that is only blanks. */
export function colonBeside(
  container: Value,
  neighbour: Entry | undefined,
): string {
  const colon = neighbour?.colonText;
  return colon !== undefined && /^ ?:[ \t]?$/.test(colon)
    ? colon
    : habitsIn(container).colon;
}

/** The gaps for a new entry between `previous` and `next`. It is to hold `value`. */
export function gapsBetween(
  container: Value,
  previous: Entry | undefined,
  next: Entry | undefined,
  value: Value,
): Gaps {
  const gap = container.gapBefore(next);
  if (previous && next) return openAfter(gap, separatorLike(gap));
  if (previous) {
    let separator = separatorBeside(previous, previous);
    // A comment that ends the line would seem to be the new entry's.
    if (!separator.eol && gap.eol && hasComment(gap.behind)) {
      const lead = lineIndent(previous, gap);
      separator = { ...separator, eol: gap.eol, lead };
    }
    return openAfter(gap, separator);
  }
  if (next) {
    const separator = separatorBeside(next, next.next);
    return openBefore(
      gap,
      gap.eol && (gap.above || separator.eol) && separator.comma !== "lead"
        ? { ...separator, eol: gap.eol, lead: indentOf(gap.lead) }
        : separator,
    );
  }
  return gapsInEmpty(container, gap, !value.isContainer);
}

/** A separator like the one before `model`, or from the habits of the container if `entry` is its only entry. */
function separatorBeside(entry: Entry, model: Entry | undefined): Gap {
  const gap = (model ?? entry).gapBefore;
  const separator = separatorLike(gap);
  if (gap.comma || gap.eol || separator.lead) return separator;
  return { ...separator, lead: habitsIn(entry.container).afterComma };
}

/** The indentation for a new line after `last`: that of the nearest entry that starts a line. */
function lineIndent(last: Entry, lastGap: Gap): string {
  const { container } = last;
  const { list } = container;
  for (let entry: Entry | undefined = last; entry; entry = list.before(entry)) {
    if (entry.gapBefore.eol) return marginAfter(entry.gapBefore);
  }
  return indentOf(lastGap.lead) + container.text.habits().unit;
}

/** The gaps for the first entry of a container, whose brackets have `gap` between them. */
function gapsInEmpty(container: Value, gap: Gap, scalar: boolean): Gaps {
  const habits = habitsIn(container);
  if (gap.eol) {
    // The entry goes above the comments, or the next parse would give them to it.
    const indent = /^([ \t]*)\//m.exec(gap.loose)?.[1];
    const margin = indentOf(gap.lead);
    const lead = indent && indent.length > margin.length
      ? indent
      : margin + habits.unit;
    const loose = indent === undefined ? "" : gap.loose;
    return [
      { ...gap, loose: "", lead },
      withComma({ ...gap, behind: "", loose }, habits.trailingComma),
    ];
  }
  const margin = gap.behind ? undefined : marginToOpenAt(container, scalar);
  if (margin !== undefined) {
    const line = { ...NO_GAP, eol: habits.eol, lead: margin };
    return [
      { ...line, lead: margin + habits.unit },
      withComma(line, habits.trailingComma),
    ];
  }
  const padding = gap.lead ||
    (container.isObject ? habits.objectPadding : habits.arrayPadding);
  return [{ ...gap, lead: gap.behind ? " " : padding }, {
    ...NO_GAP,
    lead: padding,
  }];
}

/**
 * Empty brackets have no layout of their own. They open onto lines as they did
 * before they were emptied, or else if they have a line to themselves. This
 * gives the indentation of the closing one, or `undefined` to stay on one line.
 */
function marginToOpenAt(container: Value, scalar: boolean): string | undefined {
  if (hadEntries(container)) return container.localHabits.margin;
  const gap = container.entry?.gapBefore;
  const flat = container.isArray && scalar &&
    container.text.habits().flatArrays !== false;
  return gap?.eol && !flat ? marginAfter(gap) : undefined;
}
