// JSON Patch (RFC 6902) on a tree. All the operations are first checked and
// their values serialized, since that runs the user's code. A `Patcher` then
// applies them in one transaction, and counts what they add against
// `maxCopyBytes`.

import { describe, typeError } from "../../_internal/argument.ts";
import { parsePointer } from "../_core/place.ts";
import { isPlainContainer } from "../_core/plain_values.ts";
import {
  errorAt,
  JsonError,
  placeIn,
  restated,
  shorten,
} from "../json_error.ts";
import {
  type Allowance,
  deepIndentation,
  maxCopyBytesIn,
  withAllowance,
} from "./_allowance.ts";
import {
  equal,
  insert,
  newKey,
  type NewValue,
  put,
  removeEntry,
  renameEntry,
  replace,
  rootToAttach,
} from "./_edits.ts";
import { copyRoot, sizeOf } from "./_text.ts";
import { placeOf, requireKeys, Transaction, Value } from "./_tree.ts";
import { JsonNode, newValueFor, nodeOf, valueOf } from "./json_node.ts";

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

/** Options for {@linkcode applyPatch} and `mergePatch`. */
export interface ApplyPatchOptions {
  /**
   * The most bytes of text that the `copy` operations may add, in all. Each can
   * double the document, so thirty would fill any memory. Indentation past the
   * 128th column counts too, whichever operation adds it. The default is 16 MiB
   * plus four times the size of the document.
   */
  maxCopyBytes?: number;
}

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
  const most = maxCopyBytesIn("apply patch", options, arguments.length);
  const top = valueOf(root);
  const patch = readPatch(operations, top);
  const attempt = (allowance: Allowance) =>
    new Patcher(top, allowance).apply(patch);
  return nodeOf(withAllowance("apply patch", top, most, attempt));
}

/** An operation with its pointers as keys. One that is malformed is its error, to be thrown in its turn. */
type Operation =
  | {
    op: "add" | "replace" | "test";
    path: string[];
    value: NewValue;
    given: unknown;
  }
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
function readPatch(patch: readonly Unchecked[], tree: Value): Operation[] {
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
    throw wrongMember(operation, "op", `one of ${OPERATIONS.join(", ")}`);
  }
  const path = keysIn(operation, "path");
  if (op === "remove") return { op, path };
  if (op === "move" || op === "copy") {
    return { op, path, from: keysIn(operation, "from") };
  }
  const { value } = operation;
  if (value === undefined) throw malformed(`"${op}" needs a "value"`);
  return { op, path, value: newValueFor(tree, value), given: value };
}

function keysIn(operation: Unchecked, member: "path" | "from"): string[] {
  try {
    return parsePointer(operation[member] as string);
  } catch {
    throw wrongMember(operation, member, 'a JSON Pointer, such as "/rows/0"');
  }
}

function wrongMember(
  operation: Unchecked,
  name: string,
  expected: string,
): JsonError {
  const value = operation[name];
  const shown = typeof value === "string"
    ? shorten(JSON.stringify(value))
    : describe(value);
  return malformed(`"${name}" is ${shown} but must be ${expected}`);
}

/** The error for an operation that is wrong whatever the document. */
function malformed(detail: string): JsonError {
  return errorAt({ code: "type", detail }, { pointer: "" });
}

/** One attempt to apply a JSON Patch. */
class Patcher {
  readonly #transaction = new Transaction();
  readonly #allowance: Allowance;
  /** What the pointers start from. An operation on `""` may put another value in its place. */
  #top: Value;

  constructor(top: Value, allowance: Allowance) {
    this.#top = top;
    this.#allowance = allowance;
  }

  /** Applies every operation or none, and returns what then stands at `""`. */
  apply(patch: readonly Operation[]): Value {
    for (const [index, operation] of patch.entries()) {
      try {
        this.#applyOne(operation);
      } catch (error) {
        this.#transaction.rollBack();
        if (!(error instanceof JsonError)) throw error;
        throw restated(error, placeIn(error), `apply patch operation ${index}`);
      }
    }
    return this.#top;
  }

  #applyOne(operation: Operation): void {
    if (operation.op === "malformed") throw operation.error;
    const { op, path } = operation;
    // Indentation is counted, since a deep place can multiply the size of what is put there.
    this.#transaction.onIndent = (gained, width) => {
      const excess = deepIndentation(gained, width);
      if (op === "copy") this.#count(gained, "the copies", path);
      else if (excess > 0) {
        this.#count(excess, "deep indentation and copies", path);
      }
    };
    switch (op) {
      case "add":
        return this.#add(path, unshared(operation.value));
      case "remove":
        return this.#remove(path);
      case "replace":
        return this.#replace(path, unshared(operation.value));
      case "move":
        return this.#move(operation.from, path);
      case "copy":
        return this.#copy(operation.from, path);
      case "test":
        return this.#test(path, unshared(operation.value), operation.given);
    }
  }

  #at(path: string[]): Value {
    return requireKeys(this.#top, path);
  }

  #add(path: string[], given: NewValue): void {
    if (path.length === 0) return this.#replace(path, given);
    const container = this.#at(path.slice(0, -1));
    const key = newKey(container, path.at(-1)!);
    if (typeof key === "string") put(this.#transaction, container, key, given);
    else {insert(
        this.#transaction,
        container,
        container.list.at(key),
        key,
        given,
      );}
  }

  #remove(path: string[]): void {
    if (path.length === 0) {
      throw malformed("the root cannot be removed, only replaced");
    }
    removeEntry(this.#transaction, this.#at(path).entry!);
  }

  #replace(path: string[], given: NewValue): void {
    const value = replace(this.#transaction, this.#at(path), given);
    if (path.length === 0) this.#top = value;
  }

  #move(from: string[], path: string[]): void {
    const value = this.#at(from);
    if (from.every((key, i) => key === path[i])) {
      if (from.length === path.length) return;
      throw malformed(
        '"path" lies inside "from", and a value cannot move into itself',
      );
    }
    const entry = value.entry!;
    const name = path.at(-1)!;
    // A move to a new name in the same object keeps the member in its place.
    const renames = entry.name !== undefined && from.length === path.length &&
      path.slice(0, -1).every((key, i) => key === from[i]) &&
      entry.container.find(name) === undefined;
    if (renames) return renameEntry(this.#transaction, entry, name);
    removeEntry(this.#transaction, entry);
    this.#add(path, value);
  }

  #copy(from: string[], path: string[]): void {
    const value = this.#at(from);
    const { head, tail } = value.surroundings;
    // Counted first, since a copy with its index takes many times its text.
    this.#count(head.length + sizeOf(value) + tail.length, "the copies", path);
    this.#add(path, copyRoot(value));
  }

  #count(bytes: number, cause: string, path: string[]): void {
    this.#allowance.count(bytes, cause, this.#top, path);
  }

  #test(path: string[], value: NewValue, given: unknown): void {
    const found = this.#at(path);
    const expected = rootToAttach(value, found);
    if (equal(found, expected) || readsAs(found, given)) return;
    const [wanted, actual] = [expected, found].map((value) =>
      shorten(nodeOf(copyRoot(value)).format({ indent: 0, comments: "skip" }))
    );
    const detail = `the test expected ${wanted} but found ${actual}`;
    throw errorAt({ code: "type", detail }, placeOf(found));
  }
}

/** A node in a patch is copied, so that the patch can be applied again. */
function unshared(given: NewValue): NewValue {
  return given instanceof Value ? copyRoot(given) : given;
}

/** Whether `given` is plain data, and is what `value` reads as once its numbers are rounded to doubles. It runs no getter. */
function readsAs(value: Value, given: unknown): boolean {
  let pairs: unknown[][];
  try {
    pairs = [[nodeOf(value).toValue(), given]];
  } catch {
    // An integer with too many digits has no plain value.
    return false;
  }
  for (const [a, b] of pairs) {
    if (a === b) continue;
    if (
      !isPlainContainer(a) || !isPlainContainer(b) ||
      Array.isArray(a) !== Array.isArray(b) ||
      Object.keys(a).length !== Object.keys(b).length
    ) return false;
    for (const [key, entry] of Object.entries(a)) {
      pairs.push([entry, Object.getOwnPropertyDescriptor(b, key)?.value]);
    }
  }
  return true;
}
