/**
 * The functions that write a whole value, without the code that reads one.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { stringify } from "@ferrule/core/json/serialize";
 *
 * assert.equal(stringify([9007199254740993n]), "[9007199254740993]");
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export { canonicalize } from "../values/canonicalize.ts";
export { serialize } from "../values/serialize.ts";
export type { SerializeOptions } from "../values/serialize.ts";
export { stringify } from "../values/serialize.ts";
