import { typeError } from "../../_internal/argument.ts";
import {
  type Allowance,
  deepIndentation,
  maxCopyBytesIn,
  withAllowance,
} from "./_allowance.ts";
import {
  equal,
  type NewValue,
  put,
  removeEntry,
  replace,
  rootToAttach,
  toNewValue,
} from "./_edits.ts";
import { copyRoot } from "./_text.ts";
import { Value } from "./_tree.ts";
import type { ApplyPatchOptions } from "./apply_patch.ts";
import { edit, JsonNode, newValueFor, valueOf } from "./json_node.ts";

/**
 * Applies a JSON Merge Patch (RFC 7396) in place, keeping comments and layout,
 * and returns the resulting root. `patch` is a plain value or a node, and is
 * left as it is. If this throws, so is the tree. Deep indentation counts against
 * `maxCopyBytes`, as it does for `applyPatch`.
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
export function mergePatch(
  root: JsonNode,
  patch: unknown,
  options?: ApplyPatchOptions,
): JsonNode {
  if (!(root instanceof JsonNode)) {
    throw typeError("merge patch", "root", root, "a JsonNode");
  }
  const most = maxCopyBytesIn("merge patch", options, arguments.length);
  const target = valueOf(root);
  const given = newValueFor(target, patch);
  const changes = given instanceof Value
    ? copyRoot(given)
    : rootToAttach(given, target);

  const attempt = (allowance: Allowance) =>
    mergeInto(target, changes, allowance);
  return withAllowance("merge patch", target, most, attempt);
}

function mergeInto(
  target: Value,
  changes: Value,
  allowance: Allowance,
): JsonNode {
  return edit((transaction) => {
    /** Where the value that is being written goes, for an error. */
    let place: [start: Value, path: string[]] = [target, []];
    transaction.onIndent = (gained, width) =>
      allowance.count(
        deepIndentation(gained, width),
        "deep indentation",
        ...place,
      );

    // The objects that are still to be merged, so that depth costs no call stack.
    const pending: [target: Value, patch: Value][] = [];

    /** Makes `old` what `change` asks for. `write` puts another value in its place. */
    const merge = (
      old: Value | undefined,
      change: Value,
      write: (value: NewValue) => Value,
    ): Value => {
      if (!change.isObject) {
        return old && equal(old, change) ? old : write(copyRoot(change));
      }
      const object = old?.isObject ? old : write(toNewValue({}, target));
      pending.push([object, change]);
      return object;
    };

    const result = merge(
      target,
      changes,
      (value) => replace(transaction, target, value),
    );
    for (const [object, members] of pending) {
      for (const { name, child: change } of members.entries()) {
        place = [object, [name!]];
        const entry = object.find(name!);
        const write = (value: NewValue) =>
          put(transaction, object, name!, value);
        if (change.kind !== "null") merge(entry?.child, change, write);
        else if (entry) removeEntry(transaction, entry);
      }
    }
    return result;
  });
}
