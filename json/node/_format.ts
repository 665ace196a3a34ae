import { choice, MAX_BYTES } from "../_settings.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { Reformatter } from "../writer/_reformatter.ts";
import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { print } from "./_print.ts";
import type { Frame, Value } from "./_tree.ts";
import type { JsonNodeFormatOptions } from "./node_options.ts";

const COMMENT_CHOICES = ["keep", "strip"] as const;

/** A value, and the comments in `frame`, laid out afresh by the writer. */
export function format(
  value: Value,
  frame: Frame,
  options: JsonNodeFormatOptions,
): string {
  const { settings } = value.tape;
  const { unit, eol } = value.source.habits();
  const writing = {
    ...toWriteSettings(options),
    ...options.indent === undefined && { indent: unit || "  " },
    newline: options.newline ?? eol,
    nonFinite: options.nonFinite ?? settings.nonFinite,
    maxDepth: options.maxDepth ?? MAX_BYTES,
  };
  const keep = choice("comments", options.comments, COMMENT_CHOICES) === "keep";
  const tokenizer = new Tokenizer(
    { ...settings, comments: keep ? "emit" : "skip", maxDepth: MAX_BYTES },
    print(value, frame),
  );
  return emitText(
    writing,
    (out) => new Reformatter(tokenizer, out).copy(),
    undefined,
  );
}
