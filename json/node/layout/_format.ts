import { choice, MAX_BYTES } from "../../_core/settings.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import {
  copyTokens,
  type Emitter,
  emitText,
  EXPECT,
  toWriteSettings,
  writeTape,
} from "../../writer/_door.ts";
import { readGap, triviaBefore } from "./_gap.ts";
import { indexedText } from "../_print.ts";
import type { Surroundings, Value } from "../_tree.ts";
import { commentsIn, hasComment, linesOf } from "./_trivia.ts";
import type { JsonNodeFormatOptions } from "../node_options.ts";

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

/** The streaming reformatter cannot see what follows a comment. Here its owner is known, and keeps it. */
function writeCommented(out: Emitter, tape: Tape, value: number): void {
  for (let token = value, end = tape.next(value); token < end;) {
    const trivia = token === value ? "" : triviaBefore(tape, token);
    if (out.expects === EXPECT.MEMBER_VALUE) copyComments(out, trivia, false);
    else if (hasComment(trivia)) {
      const { behind, loose, above, lead } = readGap(tape, token);
      copyComments(out, behind, true);
      copyComments(out, loose + above + lead, false);
    }
    token = copyTokens(out, tape, token, token + TOKEN_WORDS, Infinity);
  }
}

function copyComments(out: Emitter, trivia: string, trailing: boolean): void {
  for (const comment of commentsIn(trivia)) out.copyComment(comment, trailing);
}
