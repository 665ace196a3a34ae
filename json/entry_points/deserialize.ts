/**
 * `deserialize` alone, for a program that reads whole JSON and should start
 * quickly.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize } from "@ferrule/core/json/deserialize";
 *
 * assert.deepEqual(deserialize("[9007199254740993]"), [9007199254740993n]);
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export { deserialize, type DeserializeOptions } from "../values/deserialize.ts";
