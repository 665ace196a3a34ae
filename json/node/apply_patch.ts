import { describe, typeError } from "../../_internal/argument.ts";
import { errorAt, placeIn, restated, shorten } from "../_core/fault.ts";
import { parsePointer } from "../_core/pointer.ts";
import { JsonError } from "../json_error.ts";
import { removeEntry, renameEntry } from "./_edits.ts";
import { placeOf, requireKeys } from "./_errors.ts";
import { atomically } from "./_transaction.ts";
import { equal, incoming, insert, newKey, put, replace } from "./_put.ts";
import { copyRoot } from "./_roots.ts";
import { Value } from "./_tree.ts";
import { type JsonNode, nodeOf, unwrap } from "./json_node.ts";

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

/** An operation that has not been checked yet. */
type Unchecked = Readonly<Record<string, unknown>>;

const OPERATIONS = ["add", "remove", "replace", "move", "copy", "test"];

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
): JsonNode {
  const start = unwrap(root);
  if (!(start instanceof Value)) {
    throw typeError("apply patch", "root", root, "a JsonNode");
  }
  if (!Array.isArray(operations)) {
    throw typeError("apply patch", "operations", operations, "an array");
  }
  return nodeOf(atomically(() => {
    let top = start;
    for (const [index, operation] of operations.entries()) {
      try {
        top = apply(top, operation) ?? top;
      } catch (error) {
        if (!(error instanceof JsonError)) throw error;
        throw restated(
          error,
          placeIn(error),
          `apply patch operation ${index}`,
        );
      }
    }
    return top;
  }));
}

/** Applies one operation. If that is to the whole of `top`, returns what stands there now. */
function apply(top: Value, operation: Unchecked): Value | undefined {
  if (typeof operation !== "object" || operation === null) {
    throw malformed(`it is ${describe(operation)} but must be an object`);
  }
  const { op } = operation;
  if (!OPERATIONS.includes(op as string)) {
    throw malformed(
      `"op" is ${show(op)} but must be one of ${OPERATIONS.join(", ")}`,
    );
  }
  const path = keysIn(operation, "path");
  switch (op) {
    case "add":
      return add(top, path, valueIn(operation));
    case "remove":
      if (path.length === 0) {
        throw malformed("the root cannot be removed, only replaced");
      }
      return void removeEntry(requireKeys(top, path).entry!);
    case "replace": {
      const value = replace(requireKeys(top, path), valueIn(operation));
      return path.length === 0 ? value : undefined;
    }
    case "move":
      return move(top, keysIn(operation, "from"), path);
    case "copy":
      return add(
        top,
        path,
        copyRoot(requireKeys(top, keysIn(operation, "from"))),
      );
    default:
      return void test(requireKeys(top, path), valueIn(operation));
  }
}

function add(top: Value, path: string[], given: unknown): Value | undefined {
  if (path.length === 0) return replace(top, given);
  const container = requireKeys(top, path.slice(0, -1));
  const key = newKey(container, path.at(-1)!);
  if (typeof key === "string") put(container, key, given);
  else insert(container, key, undefined, given);
}

function move(top: Value, from: string[], path: string[]): Value | undefined {
  const value = requireKeys(top, from);
  if (from.every((key, i) => key === path[i])) {
    if (from.length === path.length) return;
    throw malformed(
      '"path" lies inside "from", and a value cannot move into itself',
    );
  }
  const entry = value.entry!;
  const name = path.at(-1)!;
  const renames = entry.name !== undefined && from.length === path.length &&
    path.slice(0, -1).every((key, i) => key === from[i]) &&
    entry.container.find(name) === undefined;
  if (renames) return void renameEntry(entry, name);
  removeEntry(entry);
  return add(top, path, value);
}

function test(found: Value, given: unknown): void {
  const expected = incoming(given, found);
  if (equal(found, expected)) return;
  const [wanted, actual] = [expected, found].map((value) =>
    shorten(nodeOf(copyRoot(value)).format({ indent: 0, comments: "skip" }))
  );
  const detail = `the test expected ${wanted} but found ${actual}`;
  throw errorAt({ code: "type", detail }, placeOf(found));
}

function keysIn(operation: Unchecked, member: "path" | "from"): string[] {
  try {
    return parsePointer(operation[member] as string);
  } catch {
    throw malformed(
      `"${member}" is ${
        show(operation[member])
      } but must be a JSON Pointer, such as "/rows/0"`,
    );
  }
}

/** An operation's value. A node is copied, so that a patch can be applied again. */
function valueIn({ op, value }: Unchecked): unknown {
  if (value === undefined) throw malformed(`"${op}" needs a "value"`);
  const given = unwrap(value);
  return given instanceof Value ? copyRoot(given) : given;
}

function show(member: unknown): string {
  return typeof member === "string"
    ? shorten(JSON.stringify(member))
    : describe(member);
}

function malformed(detail: string): JsonError {
  return errorAt({ code: "type", detail }, { pointer: "" });
}
