/**
 * The functions and transform streams that read and write JSON a chunk at a
 * time.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { readLines } from "@ferrule/core/json/stream";
 *
 * const rows: unknown[] = [];
 * for await (const row of readLines(new Response("1\n2\n"))) rows.push(row);
 * assert.deepEqual(rows, [1, 2]);
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export type { ItemOf, ItemOptions } from "../stream/read/item_options.ts";
export {
  queryStream,
  type QueryStreamOptions,
} from "../stream/read/query_stream.ts";
export {
  readEvents,
  type ReadEventsOptions,
  type ServerEvent,
} from "../stream/read/read_events.ts";
export {
  type EntryOf,
  readItems,
  type ReadItemsOptions,
} from "../stream/read/read_items.ts";
export { ReadItemsStream } from "../stream/read/read_items.ts";
export { readLines, type ReadLinesOptions } from "../stream/read/read_lines.ts";
export { ReadLinesStream } from "../stream/read/read_lines.ts";
export { readValues } from "../stream/read/read_values.ts";
export { select, type Selected } from "../stream/read/select.ts";
export { splitLines } from "../stream/read/split_lines.ts";
export { reformat, type ReformatOptions } from "../stream/write/reformat.ts";
export { ReformatStream } from "../stream/write/reformat.ts";
export {
  serializeToStream,
  type Streamable,
} from "../stream/write/serialize_to_stream.ts";
export {
  writeLines,
  type WriteLinesOptions,
} from "../stream/write/write_lines.ts";
export { WriteLinesStream } from "../stream/write/write_lines.ts";
export type { WriteStreamOptions } from "../stream/write/serialize_to_stream.ts";
