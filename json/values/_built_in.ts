// The two cases in which `JSON.parse` is quicker than the kernel and a search of
// the text shows that it gives the same: a tiny message, and the first input of
// a process, for which the kernel would have to be loaded and its script warmed up.

import { isBytes } from "../../_internal/bytes.ts";
import { hasEscapedName } from "../_core/engine.ts";
import { DEFAULT_SETTINGS } from "../_core/settings.ts";
import { decodeUtf8 } from "../_core/utf8.ts";
import type { JsonInput } from "../options.ts";

const TINY_INPUT = 256;

/** What `JSON.parse` would get wrong: a big integer, or bytes that were not UTF-8. */
const NEEDS_CARE = /(?<![\d.])\d{16}|\ufffd/;

/** How much more input counts as the first. `JSON.parse` reads this in the time that the kernel takes to start. */
let firstInputLeft = 0x40000;

/** The value of `input` under the default options, or `undefined` if the kernel is to read it. */
export function parseByBuiltIn(input: JsonInput): unknown {
  if (typeof input !== "string" && !isBytes(input)) return undefined;
  const { length } = input;
  if (length > TINY_INPUT && (firstInputLeft -= length) < 0) return undefined;
  const text = typeof input === "string" ? input : decodeUtf8(input, 0, length);
  if (NEEDS_CARE.test(text) || hasEscapedName(text) || mayNestTooDeep(text)) {
    return undefined;
  }
  try {
    return JSON.parse(text);
  } catch {
    // The tokenizer tells what is wrong, or reads past a byte-order mark.
    return undefined;
  }
}

function mayNestTooDeep(text: string): boolean {
  const { maxDepth } = DEFAULT_SETTINGS;
  return text.length > 2 * maxDepth &&
    (text.match(/[[{]/g)?.length ?? 0) > maxDepth;
}
