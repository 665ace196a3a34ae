import { choice, MAX_BYTES } from "../../_core/settings.ts";
import { ARRAY } from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import {
  copyTokens,
  sortedValues,
  writeTape,
} from "../../writer/_copy_tokens.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { emitText } from "../../writer/_scratch.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { indexedText } from "../_print.ts";
import type { Surroundings, Value } from "../_tree.ts";
import type { JsonNodeFormatOptions } from "../node_options.ts";
import { type Gap, NO_GAP, readGap, triviaBefore } from "./_gap.ts";
import { commentsIn, hasComment, linesOf } from "./_trivia.ts";

const COMMENT_CHOICES = ["keep", "skip"] as const;

/** A value, and the comments in `surroundings`, laid out afresh by the writer. */
export function format(
  value: Value,
  surroundings: Surroundings,
  options: JsonNodeFormatOptions,
): string {
  const [tape, token] = indexedText(value);
  const { unit, eol } = value.text.habits();
  const settings = {
    ...toWriteSettings(options),
    ...options.indent === undefined && { indent: unit || "  " },
    newline: options.newline ?? eol,
    nonFinite: options.nonFinite ?? tape.settings.nonFinite,
    maxDepth: options.maxDepth ?? MAX_BYTES,
  };
  const keep = choice("comments", options.comments, COMMENT_CHOICES) === "keep";
  return emitText(settings, (out) => {
    if (!keep) return writeTape(out, tape, token);
    copyComments(out, surroundings.head, false);
    if (tape.strict) writeTape(out, tape, token);
    else writeCommented(out, tape, token);
    linesOf(surroundings.tail).forEach((line, i) =>
      copyComments(out, line.join(""), i === 0)
    );
  }, undefined);
}

/**
 * Writes a value entry by entry, each with its own comments, so that those move
 * with it under `sortKeys`. The container's own comments stay at its start or
 * its end, and any between two entries stay above the second.
 */
function writeCommented(out: Emitter, tape: Tape, top: number): void {
  /** The open containers, each with the values that are left, the next one last. */
  const open: [container: number, values: number[]][] = [];

  const copyToken = (token: number): void =>
    void copyTokens(out, tape, token, token + TOKEN_WORDS, Infinity);
  // Unless members are sorted, each gap is asked for twice in a row.
  let gapToken = top;
  let gap = NO_GAP;
  const gapBefore = (token: number): Gap => {
    if (token === gapToken) return gap;
    gapToken = token;
    return gap = hasComment(triviaBefore(tape, token))
      ? readGap(tape, token)
      : NO_GAP;
  };
  const copyWithCommentsAbove = (container: number, token: number): void => {
    const { loose, above, lead } = gapBefore(token);
    const isFirst = token === container + TOKEN_WORDS;
    copyComments(out, (isFirst ? "" : loose) + above + lead, false);
    copyToken(token);
  };
  /** Follows a value's first token. */
  const enter = (value: number): void => {
    if (tape.tag(value) < ARRAY) return leave(value);
    const { behind, loose } = gapBefore(value + TOKEN_WORDS);
    copyComments(out, behind, true);
    copyComments(out, loose, false);
    const values = out.settings.sortKeys && tape.isObject(value)
      ? sortedValues(tape, value)
      : [...tape.children(value)];
    open.push([value, values.reverse()]);
  };
  /** Follows a value's last token. */
  const leave = (value: number): void => {
    if (value !== top) {
      copyComments(out, gapBefore(tape.next(value)).behind, true);
    }
  };

  copyToken(top);
  enter(top);
  while (open.length > 0) {
    const [container, values] = open.at(-1)!;
    const value = values.pop();
    if (value === undefined) {
      copyWithCommentsAbove(container, tape.closer(container));
      open.pop();
      leave(container);
      continue;
    }
    if (tape.isObject(container)) {
      copyWithCommentsAbove(container, value - TOKEN_WORDS);
      copyComments(out, triviaBefore(tape, value), false);
      copyToken(value);
    } else copyWithCommentsAbove(container, value);
    enter(value);
  }
}

function copyComments(out: Emitter, trivia: string, trailing: boolean): void {
  for (const comment of commentsIn(trivia)) out.copyComment(comment, trailing);
}
