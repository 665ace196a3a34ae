import type { ByteSource } from "../../../memory/byte_source.ts";
import { toSettings } from "../../_core/settings.ts";
import type { JsonError } from "../../json_error.ts";
import { checkCallback } from "../../reader/_utf8_chunks.ts";
import { readBatches } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { LineParser } from "./_line_parser.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/** Options for {@linkcode readLines}. */
export interface ReadLinesOptions extends ItemOptions {
  /**
   * Called for each bad line, in its turn, and awaited if it returns a promise.
   * Then reading goes on. Without it the error is thrown.
   */
  onError?: (error: JsonError) => void;
}

/**
 * Streams JSON Lines: one value on each line.
 *
 * LF, CRLF and CR end a line, blank lines are passed over, and the last line
 * needs no line end. An error's `line` and `offset` count from the start of the
 * source, and its `pointer` from the line's value. Memory and cancelling are as
 * for `readItems`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readLines } from "@ferrule/core/json";
 *
 * const log = new Blob(['{"n": 1}\r\n{"n": oops}\r\n\r\n{"n": 3}']);
 * const seen: unknown[] = [];
 * for await (const row of readLines(log, { onError: (error) => seen.push(error.line) })) {
 *   seen.push(row);
 * }
 * assert.deepEqual(seen, [{ n: 1 }, 2, { n: 3 }]);
 * ```
 */
export function readLines<
  const Options extends ReadLinesOptions = ReadLinesOptions,
>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<ItemOf<Options>> {
  const settings = toSettings(options);
  const onError = checkCallback("onError", options?.onError);
  const parser = new LineParser(
    settings,
    new ItemDecoder(settings, options),
    onError,
  );
  return readBatches(
    source,
    parser,
    settings,
    options,
  ) as AsyncIterableIterator<ItemOf<Options>>;
}
