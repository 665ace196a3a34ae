/**
 * `PartialJson`, which shows a JSON value while its text is still arriving.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { PartialJson } from "@ferrule/core/json/partial";
 *
 * const reply = new PartialJson();
 * reply.push('{"city": "Lis');
 * assert.deepEqual(reply.value, { city: "Lis" });
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export {
  PartialJson,
  type PartialJsonOptions,
} from "../stream/partial/partial_json.ts";
export type { PartialOf } from "../stream/partial/partial_json.ts";
