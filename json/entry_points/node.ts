/**
 * `JsonNode`, which edits JSON and keeps its comments and layout, and the
 * functions for patches.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonNode } from "@ferrule/core/json/node";
 *
 * const config = JsonNode.parse('{"tries": 1} // at most');
 * config.setAt("/tries", 2);
 * assert.equal(config.toString(), '{"tries": 2} // at most');
 * ```
 *
 * @module
 */

export { JsonError } from "../json_error.ts";
export {
  applyPatch,
  type ApplyPatchOptions,
  type JsonPatchOperation,
} from "../node/apply_patch.ts";
export { createPatch } from "../node/create_patch.ts";
export { JsonNode } from "../node/json_node.ts";
export { mergePatch } from "../node/merge_patch.ts";
export type {
  CommentPlace,
  JsonNodeFormatOptions,
  JsonNodeFromOptions,
  JsonNodeOptions,
  JsonNodeSetOptions,
  JsonNodeValueOptions,
} from "../node/node_options.ts";
