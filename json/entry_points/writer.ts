/**
 * `JsonWriter`, which writes JSON one token at a time, and the values that are
 * JSON text already.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonRaw } from "@ferrule/core/json/writer";
 *
 * assert.equal(String(new JsonRaw("1.50")), "1.50");
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export { JsonWriter, type JsonWriterOptions } from "../values/json_writer.ts";
export { JsonEncodedText } from "../writer/json_encoded_text.ts";
export { JsonRaw } from "../writer/json_raw.ts";
export type { ValidateOptions, WriteOptions } from "../writer/write_options.ts";
