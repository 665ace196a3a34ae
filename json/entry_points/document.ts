/**
 * `JsonDocument`, which validates JSON at once and builds only the values that
 * are asked for.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonDocument } from "@ferrule/core/json/document";
 *
 * const { root } = JsonDocument.parse('{"ids": [7, 8]}');
 * assert.equal(root.at("/ids/1")?.getNumber(), 8);
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export type { JsonKind } from "../document/_tape.ts";
export { JsonDocument } from "../document/json_document.ts";
export { JsonElement } from "../document/json_element.ts";
