import type { ByteSource } from "../../../memory/byte_source.ts";
import { BOOLEANS, choice, toSettings } from "../../_core/settings.ts";
import { checkStreamable } from "../../query/_streaming.ts";
import { type JsonPath, toPath } from "../../query/json_path.ts";
import type { QueryLimits } from "../../query/query_options.ts";
import { pathMatcher } from "./_path_matcher.ts";
import { selectMatches } from "./_select_matches.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";
import type { Selected } from "./select.ts";

/** Options for {@linkcode queryStream}. */
export interface QueryStreamOptions extends ItemOptions, QueryLimits {
  /**
   * Whether the input is any number of top-level values, as `readValues` takes
   * them. They count as the items of one array, in the path and in pointers.
   *
   * @default {false}
   */
  multipleValues?: boolean;
}

/**
 * Streams the values that a JSONPath (RFC 9535) selects, from input of any size.
 *
 * Each comes once, in document order, and before the matches inside it. Only a
 * match, or one candidate of a filter, is held at a time. Errors and cancelling
 * are as for `readItems`.
 *
 * Text that is not a path is a `SyntaxError`. A path that cannot stream, with
 * `$` in a filter or with a negative index, bound or step outside one, is a
 * `TypeError`. Both are thrown at once, with the source untouched.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { queryStream } from "@ferrule/core/json";
 *
 * const log = new Blob(['{"level": "info"}\n{"level": "error", "msg": "full"}\n']);
 * const path = '$[?@.level == "error"].msg';
 * const found = [];
 * for await (const match of queryStream(log, path, { multipleValues: true })) {
 *   found.push(match);
 * }
 * assert.deepEqual(found, [{ pointer: "/1/msg", value: "full" }]);
 * ```
 */
export function queryStream<
  const Options extends QueryStreamOptions = QueryStreamOptions,
>(
  source: ByteSource,
  path: string | JsonPath,
  options?: Options,
): AsyncIterableIterator<Selected<ItemOf<Options>>> {
  const parsed = toPath(path);
  const multipleValues = choice(
    "multipleValues",
    options?.multipleValues,
    BOOLEANS,
  );
  const settings = {
    ...toSettings(options),
    multipleValues,
    records: multipleValues,
  };
  checkStreamable(parsed, multipleValues);
  const matcher = pathMatcher(parsed.segments, options?.maxSteps);
  return selectMatches(source, matcher, settings, options);
}
