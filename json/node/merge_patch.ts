import { typeError } from "../../_internal/argument.ts";
import { removeEntry } from "./_edits.ts";
import { atomically } from "./_transaction.ts";
import { equal, incoming, put, replace } from "./_put.ts";
import { copyRoot } from "./_roots.ts";
import { Value } from "./_tree.ts";
import { type JsonNode, nodeOf, unwrap } from "./json_node.ts";

/**
 * Applies a JSON Merge Patch (RFC 7386) in place, keeping comments and layout,
 * and returns the resulting root. `patch` is a plain value or a node, and is
 * left as it is. If this throws, so is the tree.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonNode, mergePatch } from "@ferrule/core/json";
 *
 * const root = JsonNode.parse('{\n  "debug": true,\n  "port": 80 // public\n}');
 * mergePatch(root, { debug: null, port: 443 });
 * assert.equal(root.toString(), '{\n  "port": 443 // public\n}');
 * ```
 */
export function mergePatch(root: JsonNode, patch: unknown): JsonNode {
  const target = unwrap(root);
  if (!(target instanceof Value)) {
    throw typeError("merge patch", "root", root, "a JsonNode");
  }
  const given = unwrap(patch);
  const changes = given instanceof Value
    ? copyRoot(given)
    : incoming(given, target);

  return nodeOf(atomically(() => {
    // The objects that are still to be merged, so that depth costs no call stack.
    const pending: [target: Value, patch: Value][] = [];

    /** Makes `old` what `change` asks for. `write` puts another value in its place. */
    const merge = (
      old: Value | undefined,
      change: Value,
      write: (value: unknown) => Value,
    ): Value => {
      if (!change.isObject) {
        return old && equal(old, change) ? old : write(copyRoot(change));
      }
      const object = old?.isObject ? old : write({});
      pending.push([object, change]);
      return object;
    };

    const result = merge(target, changes, (value) => replace(target, value));
    for (const [object, members] of pending) {
      for (const { name, child: change } of members.counted()) {
        const entry = object.find(name!);
        if (change.tape.kind(change.token) !== "null") {
          merge(entry?.child, change, (value) => put(object, name!, value));
        } else if (entry) removeEntry(entry);
      }
    }
    return result;
  }));
}
