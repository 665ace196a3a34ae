import { checkOptions, typeError } from "../../_internal/argument.ts";
import { limit } from "../_core/settings.ts";
import { readPatch } from "./_patch_operations.ts";
import { Patcher } from "./_patcher.ts";
import { sizeOf } from "./_print.ts";
import { JsonNode, nodeOf, valueOf } from "./json_node.ts";

/** One operation of a JSON Patch (RFC 6902). */
export type JsonPatchOperation =
  | {
    readonly op: "add" | "replace" | "test";
    readonly path: string;
    readonly value: unknown;
  }
  | { readonly op: "remove"; readonly path: string }
  | {
    readonly op: "move" | "copy";
    readonly from: string;
    readonly path: string;
  };

/** Options for {@linkcode applyPatch}. */
export interface ApplyPatchOptions {
  /**
   * The most bytes of text that the `copy` operations may add, in all. Each can
   * double the document, so thirty would fill any memory. Indentation past the
   * 128th column counts too, whichever operation adds it. The default is 16 MiB
   * plus four times the size of the document.
   */
  maxCopyBytes?: number;
}

/** 16 MiB. */
const FIXED_COPY_BYTES = 0x100_0000;
const COPIES_OF_DOCUMENT = 4;

/**
 * Applies a JSON Patch (RFC 6902) in place, keeping comments and layout, and
 * returns the resulting root. A moved value takes its comments along.
 *
 * An operation that is malformed or fails is a `JsonError` that gives its
 * index, and the tree is then as it was before the call.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { applyPatch, JsonNode } from "@ferrule/core/json";
 *
 * const root = JsonNode.parse('{ "ports": [80] } // public');
 * applyPatch(root, [
 *   { op: "test", path: "/ports/0", value: 80 },
 *   { op: "add", path: "/ports/-", value: 443 },
 * ]);
 * assert.equal(root.toString(), '{ "ports": [80, 443] } // public');
 * ```
 */
export function applyPatch(
  root: JsonNode,
  operations: readonly JsonPatchOperation[],
  options?: ApplyPatchOptions,
): JsonNode {
  if (!(root instanceof JsonNode)) {
    throw typeError("apply patch", "root", root, "a JsonNode");
  }
  if (!Array.isArray(operations)) {
    throw typeError("apply patch", "operations", operations, "an array");
  }
  // `patches.reduce(applyPatch, root)` passes an index here.
  if (typeof options !== "number" || arguments.length < 4) {
    checkOptions("apply patch", options, "{ maxCopyBytes: 1024 }");
  }
  const given = options?.maxCopyBytes;
  const fixedBytes = limit("maxCopyBytes", given, FIXED_COPY_BYTES);
  const top = valueOf(root);
  const patch = readPatch(operations, top);
  const patcherFor = (documentBytes: number): Patcher =>
    new Patcher(top, fixedBytes + COPIES_OF_DOCUMENT * documentBytes);

  if (given !== undefined) return nodeOf(patcherFor(0).apply(patch));
  if (top.edited) {
    // Measuring an edited document takes a pass over it, which is put off until
    // the fixed part of the default has proved too small.
    const patcher = patcherFor(0);
    try {
      return nodeOf(patcher.apply(patch));
    } catch (error) {
      if (!patcher.addedTooMuch) throw error;
    }
  }
  return nodeOf(patcherFor(sizeOf(top)).apply(patch));
}
