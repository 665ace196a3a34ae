// Checks on the arguments of a node's methods, and on the kind of node that they need.

import {
  checkCount,
  checkOptions,
  typeError,
} from "../../_internal/argument.ts";
import { BOOLEANS, choice } from "../_core/settings.ts";
import { errorAt, shorten } from "../json_error.ts";
import { EDIT, kindError, placeOf } from "./_errors.ts";
import type { Value } from "./_tree.ts";
import type { CommentPlace, JsonNodeSetOptions } from "./node_options.ts";

const PLACES = ["before", "after", "inside"] as const;

export function checkKey(
  action: string,
  key: string | number,
): string | number {
  if (typeof key === "number") checkCount(action, "key", key);
  else if (typeof key !== "string") {
    throw typeError(action, "key", key, "a name or an index");
  }
  return key;
}

export function checkNewName(
  object: Value,
  argument: string,
  name: string,
): void {
  if (typeof name !== "string") {
    throw typeError("name member", argument, name, "a string");
  }
  const taken = object.find(name);
  if (taken === undefined) return;
  const detail = `the object has a member ${
    shorten(JSON.stringify(name))
  } already; set it, or delete it first`;
  throw errorAt({ code: "duplicate", detail }, placeOf(taken.child), EDIT);
}

export function checkPlace(value: Value, place: CommentPlace): CommentPlace {
  if (choice("place", place, PLACES) === "inside") {
    requireKind(value, "container");
  }
  return place;
}

/** Returns `value`, or throws a `type` error if it is not of the kind. */
export function requireKind(
  value: Value,
  kind: "object" | "array" | "container",
  action?: string,
): Value {
  if (kind === "container") {
    if (!value.isContainer) {
      throw kindError(value, "an array or an object", action);
    }
  } else if (value.tape.kind(value.token) !== kind) {
    throw kindError(value, `an ${kind}`, action);
  }
  return value;
}

export function sortedOption(options: JsonNodeSetOptions | undefined): boolean {
  checkOptions("set child", options, "{ sorted: true }");
  return choice("sorted", options?.sorted, BOOLEANS);
}

/** The new member's name in the options of `insert`, or `undefined` for an array's item. */
export function nameToInsert(
  container: Value,
  options: { name?: string } | undefined,
): string | undefined {
  checkOptions("insert child", options, "{ name }");
  const name = options?.name;
  if (name !== undefined) {
    checkNewName(requireKind(container, "object", EDIT), "name", name);
  } else if (!container.isArray) {
    const hint = container.isObject
      ? "to add a member, use set(name, value) or insert(index, value, { name })"
      : undefined;
    throw kindError(container, "an array", EDIT, hint);
  }
  return name;
}
