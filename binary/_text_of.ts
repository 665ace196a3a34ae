import { typeError } from "../_internal/argument.ts";
import type { StringSpan } from "../memory/string_span.ts";

/**
 * The argument `text` as a string, which for a span is a slice and no copy. A
 * span is known by its members, so that a bundle need not carry its class.
 */
export function textOf(action: string, text: string | StringSpan): string {
  if (typeof text === "string") return text;
  if (
    typeof text?.sameMemory === "function" && typeof text.trim === "function"
  ) return text.toString();
  throw typeError(action, "text", text, "a string or a StringSpan");
}
