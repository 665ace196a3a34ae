import type { ByteSource } from "../../../memory/byte_source.ts";
import { toSettings } from "../../_core/settings.ts";
import { BatchIterator } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { eachEntry, WHOLE_VALUE } from "./_matcher.ts";
import { Walk } from "./_walk.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/**
 * Streams top-level values that have white space or nothing between them, as jq
 * and kubectl print them, or that form a JSON text sequence (RFC 7464). It is
 * looser than the RFC: a record may hold several values, and `true`, `false` and
 * `null` need no white space after them.
 *
 * A fault ends the stream, after the values before it. An error's `pointer`
 * counts from the value that it is in. Memory and cancelling are as for
 * `readItems`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readValues } from "@ferrule/core/json";
 *
 * const values = [];
 * for await (const value of readValues(new Blob(['{"a":1}{"a":2}\n[\n  3\n]']))) values.push(value);
 * assert.deepEqual(values, [{ a: 1 }, { a: 2 }, [3]]);
 * ```
 */
export function readValues<const Options extends ItemOptions = ItemOptions>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<ItemOf<Options>> {
  const settings = {
    ...toSettings(options),
    multipleValues: true,
    records: true,
  };
  const walk = new Walk({
    top: eachEntry(WHOLE_VALUE),
    decoder: new ItemDecoder(settings, options),
    present: (values) => values as ItemOf<Options>[],
  }, settings);
  return new BatchIterator(source, walk, settings, options);
}
