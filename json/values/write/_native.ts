// Plain data as text, from `JSON.stringify`. Callers have checked that it is plain.

import type { WriteSettings } from "../../writer/_settings.ts";
import { escapeText } from "../../writer/_strings.ts";

/** `JSON.stringify` cuts a longer indent short. */
const MAX_INDENT = 10;
/** Deeper than this, the wrapping that gets text indented is too much. */
const MAX_INDENTED_DEPTH = 16;

/**
 * An item that marks where something else than a comma belongs, so that one call
 * can write many lines or members. It is long so that it is quick to search for.
 */
export const JOINT = "~~~~~~~~~~~~";
const JOINTS = /,"~~~~~~~~~~~~",/g;
const JOINT_LENGTH = 16;

/** Whether `JSON.stringify` can follow the settings, inside `depth` containers. */
export function suitsNative(
  { quotedNumbers, sortKeys, indent }: WriteSettings,
  depth: number,
): boolean {
  return !quotedNumbers && !sortKeys &&
    (indent === "" ||
      indent.length <= MAX_INDENT && depth <= MAX_INDENTED_DEPTH);
}

/** The text of what is inside `wraps` levels of arrays, to stand inside `depth` containers. */
export function nativeText(
  value: unknown,
  settings: WriteSettings,
  depth: number,
  wraps: number,
): string {
  const { indent, newline, escape } = settings;
  if (indent === "") {
    // V8 leaves its fast path when it is given any indent, even an empty one.
    const text = JSON.stringify(value);
    return escapeText(wraps === 0 ? text : text.slice(1, -1), escape);
  }
  // Inside as many arrays as are open here, the text comes out indented for this place.
  for (; wraps < depth; wraps++) value = [value];
  const tail = 2 * wraps + indent.length * wraps * (wraps - 1) / 2;
  const wrapped = JSON.stringify(value, null, indent);
  const text = wrapped.slice(
    tail + indent.length * wraps,
    wrapped.length - tail,
  );
  return escapeText(
    newline === "\n" ? text : text.replaceAll("\n", newline),
    escape,
  );
}

/**
 * The text of `items`, with `separator` for each of the `count` joints among
 * them, or `undefined` if the data holds what looks like one more.
 */
export function joinedText(
  items: readonly unknown[],
  count: number,
  separator: string,
  { escape }: WriteSettings,
): string | undefined {
  const marked = JSON.stringify(items);
  const text = marked.replace(JOINTS, separator);
  return marked.length - text.length ===
      count * (JOINT_LENGTH - separator.length)
    ? escapeText(text.slice(1, -1), escape)
    : undefined;
}
