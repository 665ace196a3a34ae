// Line breaks, indentation and the comments that stand between tokens.

import { SPACE } from "../_core/ascii.ts";
import type { Output } from "./_output.ts";
import type { WriteSettings } from "./_settings.ts";

/**
 * A comment that waits for the next token, so that the comma can go first. The
 * list is never changed, only added to, so a mark can keep it by reference.
 */
export interface WaitingComment {
  readonly text: string;
  /** Whether it stays on the line of what came before it. */
  readonly trailing: boolean;
  readonly previous: WaitingComment | undefined;
  /** The length of this one and all before it. */
  readonly total: number;
}

export function isLineComment(text: string): boolean {
  return text.startsWith("//");
}

/** Starts a new line, indented `depth` times. */
export function putLineBreak(
  output: Output,
  { newline, indent }: WriteSettings,
  depth: number,
): void {
  output.putAscii(newline);
  const width = indent.length;
  output.reserve(depth * width);
  const { bytes } = output;
  let { at } = output;
  for (let level = 0; level < depth; level++) {
    for (let i = 0; i < width; i++) bytes[at++] = indent.charCodeAt(i);
  }
  output.at = at;
}

/** Appends the comments up to `last`. In indented output, a line break must follow. */
export function putComments(
  output: Output,
  settings: WriteSettings,
  depth: number,
  last: WaitingComment,
): void {
  const comments = [last];
  while (last.previous !== undefined) comments.push(last = last.previous);
  const indented = settings.indent !== "";
  let inLineComment = false;
  for (const { text, trailing } of comments.reverse()) {
    if (indented) {
      if (trailing && !inLineComment) output.putByte(SPACE);
      else putLineBreak(output, settings, depth);
    }
    output.putText(text);
    inLineComment = isLineComment(text);
    if (inLineComment && !indented) putLineBreak(output, settings, 0);
  }
}
