import type { ByteSource } from "../../../memory/byte_source.ts";
import { parsePointer } from "../../_core/place.ts";
import { toSettings } from "../../_core/settings.ts";
import { PatternMatcher } from "./_pattern_matcher.ts";
import { selectMatches } from "./_select_matches.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/** A value that {@linkcode select} found. */
export interface Selected<T = unknown> {
  /** Where it was, such as `"/rows/0"`. */
  pointer: string;
  /** The value. */
  value: T;
}

/**
 * Streams the values at several places in one pass, in document order.
 *
 * A pattern is a JSON Pointer in which the key `*` matches every item or
 * member. A value is given once, however many patterns match it, and before the
 * matches inside it. A pattern that matches nothing gives nothing. Memory,
 * errors and cancelling are as for `readItems`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { select } from "@ferrule/core/json";
 *
 * const reply = new Response('{"unit":"kg","rows":[4,5],"next":"p2"}');
 * const found = [];
 * for await (const { pointer, value } of select(reply, ["/rows/*", "/next"])) {
 *   found.push(`${pointer}=${value}`);
 * }
 * assert.deepEqual(found, ["/rows/0=4", "/rows/1=5", "/next=p2"]);
 * ```
 */
export function select<const Options extends ItemOptions = ItemOptions>(
  source: ByteSource,
  patterns: readonly string[],
  options?: Options,
): AsyncIterableIterator<Selected<ItemOf<Options>>> {
  const settings = toSettings(options);
  if (!Array.isArray(patterns)) {
    throw new TypeError(
      'Cannot select: "patterns" must be an array of JSON Pointers',
    );
  }
  const matcher = new PatternMatcher(
    patterns.map((pattern) =>
      parsePointer(pattern, "patterns").map((key) =>
        key === "*" ? undefined : key
      )
    ),
  );
  return selectMatches(source, matcher, settings, options);
}
