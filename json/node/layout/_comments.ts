// Reads and writes the comments before, after and inside a value. They live in
// the gaps beside its entry, or for a root in its surroundings, so writing one
// replaces a part of those and leaves the rest. Here a comment is its whole
// text, delimiters and all.

import { typeError } from "../../../_internal/argument.ts";
import { isLineComment } from "../../writer/_structure.ts";
import type { Entry, Surroundings, Transaction, Value } from "../_tree.ts";
import type { CommentPlace } from "../node_options.ts";
import {
  commentsIn,
  dropBehind,
  dropFromLines,
  dropLeadingComments,
  hasComment,
  indentOf,
  linesOf,
  reindent,
  withCommaLast,
} from "./_gap.ts";

/** What comments say, a line of text for each of their lines. */
export function textOf(comments: readonly string[]): string {
  return comments.map((comment) =>
    isLineComment(comment)
      ? comment.slice(2).replace(/^ /, "").trimEnd()
      : comment.slice(2, -2).split(/\r\n?|\n/)
        .map((line) => line.trim().replace(/^\*(?: |$)/, "")).join("\n").trim()
  ).join("\n");
}

/** A line comment for each line of `text`. */
export function commentsSaying(text: string): string[] {
  if (typeof text !== "string" || /\p{Surrogate}/u.test(text)) {
    throw typeError(
      "set comment",
      "text",
      text,
      "a string with no lone surrogate",
    );
  }
  // JavaScript, and parsers built on it, end a comment at U+2028 and U+2029 too.
  return text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) =>
    `// ${line}`.trimEnd()
  );
}

/** A comment that other text may follow on its line. */
function toBlock(comment: string): string {
  return isLineComment(comment)
    ? `/*${comment.slice(2).replaceAll("*/", "* /")} */`
    : comment;
}

/** Comments to follow a token. Only one that ends the line can be a line comment. */
function trailing(comments: readonly string[], endsLine: boolean): string {
  return comments.map((comment, i) =>
    ` ${endsLine && i === comments.length - 1 ? comment : toBlock(comment)}`
  ).join("");
}

/** Comments on lines of their own. */
function onLines(
  comments: readonly string[],
  indent: string,
  eol: string,
): string {
  return comments.map((comment) =>
    indent + reindent(comment, eol, (old) => indent + old) + eol
  ).join("");
}

/** The comments at `place`, in order. */
export function readComments(value: Value, place: CommentPlace): string[] {
  const { entry, surroundings } = value;
  if (place === "inside") return readInside(value);
  if (!entry) {
    return commentsIn(
      place === "before" ? surroundings.head : surroundings.tail,
    );
  }
  if (place === "after") {
    return commentsIn(entry.container.gapBefore(entry.next).behind);
  }
  const { above, lead } = entry.gapBefore;
  return commentsIn(
    above + lead + (entry.name === undefined ? "" : entry.colonText),
  );
}

function readInside(container: Value): string[] {
  return [...container.list.toArray(), undefined].flatMap((next, i) => {
    const { behind, loose, lead } = container.gapBefore(next);
    return commentsIn(`${i === 0 ? behind : ""}\n${loose}${next ? "" : lead}`);
  });
}

/** Puts `comments` in the place of those that are there. */
export function writeComments(
  transaction: Transaction,
  value: Value,
  place: CommentPlace,
  comments: readonly string[],
): void {
  if (comments.length > 0 && value.tape.settings.comments === "reject") {
    throw new TypeError(
      'Cannot add a comment: the tree was made with comments: "reject"',
    );
  }
  const { entry } = value;
  if (place === "inside") writeInside(transaction, value, comments);
  else if (!entry) writeAroundRoot(transaction, value, place, comments);
  else if (place === "before") writeBefore(transaction, entry, comments);
  else writeAfter(transaction, entry, comments);
}

function writeBefore(
  transaction: Transaction,
  entry: Entry,
  comments: readonly string[],
): void {
  const { container, gapBefore: gap } = entry;
  container.listed();
  const lead = dropLeadingComments(gap.lead);
  const blocks = comments.map((comment) => `${toBlock(comment)} `).join("");
  const parts = gap.eol
    ? { above: onLines(comments, indentOf(lead), gap.eol), lead }
    : { lead: lead + blocks };
  container.setGapBefore(transaction, entry, { ...gap, ...parts });
  if (entry.name !== undefined && hasComment(entry.colonText)) {
    transaction.set(entry, "colon", dropBehind(entry.colonText, hasComment));
  }
}

function writeAfter(
  transaction: Transaction,
  entry: Entry,
  comments: readonly string[],
): void {
  const { container, next } = entry;
  const old = container.gapBefore(next);
  // The new comment takes the column of the old, which may be aligned with others.
  const space = /^,?([ \t]+)\//.exec(old.behind)?.[1] ?? " ";
  const behind = dropBehind(old.behind, hasComment).trimEnd() +
    trailing(comments, old.eol !== "").replace(" ", space);
  const gap = { ...old, behind };
  container.setGapBefore(transaction, next, next ? withCommaLast(gap) : gap);
}

/** New comments go above the closing bracket if that starts a line, and otherwise after the opening one. */
function writeInside(
  transaction: Transaction,
  container: Value,
  comments: readonly string[],
): void {
  const { list } = container;
  const { first, last } = list;
  for (const next of [...list.toArray(), undefined]) {
    const gap = container.gapBefore(next);
    container.setGapBefore(transaction, next, {
      ...gap,
      behind: next === first ? dropBehind(gap.behind, hasComment) : gap.behind,
      loose: dropFromLines(gap.loose, hasComment),
      lead: next ? gap.lead : dropLeadingComments(gap.lead),
    });
  }
  const end = container.gapBefore(undefined);
  if (end.eol) {
    const indent = last?.gapBefore.eol
      ? indentOf(last.gapBefore.lead)
      : indentOf(end.lead) + container.text.habits().unit;
    const loose = end.loose + onLines(comments, indent, end.eol);
    container.setGapBefore(transaction, undefined, { ...end, loose });
  } else if (comments.length > 0) {
    const gap = container.gapBefore(first);
    const behind = trailing(comments, gap.eol !== "");
    const lead = gap.eol ? gap.lead : " ";
    container.setGapBefore(transaction, first, { ...gap, behind, lead });
  }
}

function writeAroundRoot(
  transaction: Transaction,
  root: Value,
  place: CommentPlace,
  comments: readonly string[],
): void {
  let { head, tail } = root.surroundings;
  if (place === "before") {
    const mark = head.startsWith("\ufeff") ? "\ufeff" : "";
    head = mark + onLines(comments, "", root.text.habits().eol) +
      dropFromLines(head, hasComment);
  } else {
    const [first, ...rest] = linesOf(tail).map((line) => line.join(""));
    tail = trailing(comments, true) +
      dropBehind(first!, hasComment).replace(/^[ \t]+/, "") +
      dropFromLines(rest.join(""), hasComment);
  }
  transaction.set(root, "surroundings", { ...root.surroundings, head, tail });
}

/** Gives `value` the comments that stood around a root, after its own. */
export function addComments(
  transaction: Transaction,
  value: Value,
  { head, tail }: Surroundings,
): void {
  for (const [place, trivia] of [["before", head], ["after", tail]] as const) {
    if (!hasComment(trivia)) continue;
    writeComments(transaction, value, place, [
      ...readComments(value, place),
      ...commentsIn(trivia),
    ]);
  }
}

/** An entry's own comments, as the head and tail of a root. */
export function commentsAsSurroundings(entry: Entry): Surroundings {
  const value = entry.child;
  const { eol, lead } = entry.gapBefore;
  const before = readComments(value, "before").map((comment) =>
    reindent(comment, eol || "\n", (old) => old.slice(indentOf(lead).length))
  );
  return {
    head: onLines(before, "", eol || "\n"),
    tail: trailing(readComments(value, "after"), true),
  };
}
