import type { JsonPatchOperation } from "./apply_patch.ts";
import { Differ } from "./diff/_differ.ts";

/**
 * A small JSON Patch (RFC 6902) of `add`, `remove` and `replace` operations
 * that turns `from` into `to`. Each is an element, a node, or any value, which
 * counts as the JSON that `serialize` writes for it. `NaN` and the infinities
 * count as numbers, and are left for whatever writes the patch to allow or refuse.
 *
 * Numbers compare as exact decimals, and member order does not count. The items
 * of arrays are lined up, so that inserting one is one operation. Arrays with
 * very many differences take near-linear time, and may get more operations than
 * they need. The patch holds copies, as plain values, with a bigint or a
 * `JsonNumber` where a double would change a number.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { createPatch } from "@ferrule/core/json";
 *
 * assert.deepEqual(createPatch({ ports: [80, 443], debug: true }, { ports: [22, 80, 443] }), [
 *   { op: "add", path: "/ports/0", value: 22 },
 *   { op: "remove", path: "/debug" },
 * ]);
 * ```
 */
export function createPatch(from: unknown, to: unknown): JsonPatchOperation[] {
  return new Differ(from, to).run();
}
