// The operations of a JSON Patch, checked and serialized before any is applied.

import { describe } from "../../_internal/argument.ts";
import { parsePointer } from "../_core/place.ts";
import { errorAt, JsonError, shorten } from "../json_error.ts";
import type { NewValue } from "./_new_value.ts";
import type { Value } from "./_tree.ts";
import { newValueFor } from "./json_node.ts";

/** An operation with its pointers as keys. One that is malformed is its error, to be thrown in its turn. */
export type Operation =
  | { op: "add" | "replace" | "test"; path: string[]; value: NewValue }
  | { op: "remove"; path: string[] }
  | { op: "move" | "copy"; path: string[]; from: string[] }
  | { op: "malformed"; error: JsonError };

type Unchecked = Readonly<Record<string, unknown>>;

const OPERATIONS = [
  "add",
  "remove",
  "replace",
  "move",
  "copy",
  "test",
] as const;

/** The operations of a patch for `tree`, up to the first that is malformed. */
export function readPatch(
  patch: readonly Unchecked[],
  tree: Value,
): Operation[] {
  const operations: Operation[] = [];
  try {
    for (const operation of patch) {
      operations.push(readOperation(operation, tree));
    }
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    operations.push({ op: "malformed", error });
  }
  return operations;
}

function readOperation(operation: Unchecked, tree: Value): Operation {
  if (typeof operation !== "object" || operation === null) {
    throw malformed(`it is ${describe(operation)} but must be an object`);
  }
  const op = OPERATIONS.find((name) => name === operation.op);
  if (op === undefined) {
    throw malformed(
      `"op" is ${show(operation.op)} but must be one of ${
        OPERATIONS.join(", ")
      }`,
    );
  }
  const path = keysIn(operation, "path");
  if (op === "remove") return { op, path };
  if (op === "move" || op === "copy") {
    return { op, path, from: keysIn(operation, "from") };
  }
  const { value } = operation;
  if (value === undefined) throw malformed(`"${op}" needs a "value"`);
  return { op, path, value: newValueFor(tree, value) };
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

function show(member: unknown): string {
  return typeof member === "string"
    ? shorten(JSON.stringify(member))
    : describe(member);
}

/** The error for an operation that is wrong whatever the document. */
export function malformed(detail: string): JsonError {
  return errorAt({ code: "type", detail }, { pointer: "" });
}
