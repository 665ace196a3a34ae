/**
 * `JsonReader`, which reads JSON one token at a time.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonReader } from "@ferrule/core/json/reader";
 *
 * const reader = new JsonReader("7");
 * reader.read();
 * assert.equal(reader.getNumber(), 7);
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export type { JsonGetters } from "../reader/json_getters.ts";
export {
  JsonReader,
  type JsonReaderBookmark,
  type JsonReaderOptions,
  type JsonToken,
} from "../reader/json_reader.ts";
