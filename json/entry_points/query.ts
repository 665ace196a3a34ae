/**
 * JSONPath (RFC 9535) on whole input. `queryStream` is among the streams.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { query } from "@ferrule/core/json/query";
 *
 * const [name] = query('[{"name": "Ada"}]', "$..name");
 * assert.equal(name?.getString(), "Ada");
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export { JsonPath } from "../query/json_path.ts";
export { query } from "../query/query.ts";
export type { QueryLimits, QueryOptions } from "../query/query_options.ts";
