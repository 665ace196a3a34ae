import { describe } from "../../_internal/argument.ts";
import { errorAt, type Fault, type JsonError, shorten } from "../json_error.ts";
import {
  type Container,
  copyGraph,
  errorInMember,
  pointerOf,
  type Slot,
} from "./_copy_graph.ts";

const ACTION = "resolve references";

/**
 * Turns plain values in the form of System.Text.Json's
 * `ReferenceHandler.Preserve` into the graph that they describe, with no `$id`,
 * `$ref` or `$values` left. It undoes `preserveReferences`.
 *
 * `value` is not changed. A `$ref` may come before its `$id`, as it can once
 * members have been sorted. One that leads nowhere is a `JsonError` with the
 * code `missing`, and an `$id` that is used twice has the code `duplicate`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize, resolveReferences } from "@ferrule/core/json";
 *
 * const json = '{"$id": "1", "$values": [{"$id": "2", "name": "Ada"}, {"$ref": "2"}]}';
 * const [author, reviewer] = resolveReferences(deserialize(json)) as object[];
 * assert.deepEqual(author, { name: "Ada" });
 * assert.equal(reviewer, author);
 * ```
 */
export function resolveReferences(value: unknown): unknown {
  const targets = new Map<string, Container>();
  const references: [id: string, slot: Slot][] = [];
  const ancestors: Container[] = [];

  const top = copyGraph(value, (slot) => {
    const { input, holder, key, depth } = slot;
    // A walk round a cycle sooner or later meets the container from half its depth.
    ancestors[depth] = input;
    if (depth > 0 && ancestors[depth >> 1] === input) throw cycleError(slot);
    if (Array.isArray(input)) {
      return holder[key] = [...input] as unknown as Container;
    }
    if (Object.hasOwn(input, "$ref")) {
      refuseOtherMembers(slot, ["$ref"]);
      references.push([idIn(slot, "$ref"), slot]);
      return undefined;
    }
    const { $id: _, ...members } = input;
    const copy = Object.hasOwn(input, "$values") ? itemsIn(slot) : members;
    if (Object.hasOwn(input, "$id")) {
      const id = idIn(slot, "$id");
      if (targets.has(id)) {
        throw errorInMember(ACTION, repeatedId(id), slot, "$id");
      }
      targets.set(id, copy);
    }
    return holder[key] = copy;
  });

  for (const [id, slot] of references) {
    const target = targets.get(id);
    if (target === undefined) {
      throw errorInMember(ACTION, danglingId(id), slot, "$ref");
    }
    slot.holder[slot.key] = target;
  }
  return top.value;
}

function idIn(slot: Slot, name: "$id" | "$ref"): string {
  const id = slot.input[name];
  if (typeof id === "string") return id;
  throw malformed(
    slot,
    name,
    `"${name}" is ${describe(id)} but must be a string`,
  );
}

/** A copy of the array that `{ $id, $values }` stands for. */
function itemsIn(slot: Slot): Container {
  refuseOtherMembers(slot, ["$values", "$id"]);
  const { $values } = slot.input;
  if (Array.isArray($values)) return [...$values] as unknown as Container;
  throw malformed(
    slot,
    "$values",
    `"$values" is ${describe($values)} but must be an array`,
  );
}

function refuseOtherMembers(slot: Slot, allowed: readonly string[]): void {
  const other = Object.keys(slot.input).find((name) => !allowed.includes(name));
  if (other === undefined) return;
  throw malformed(slot, other, `a member beside "${allowed[0]}" would be lost`);
}

function malformed(slot: Slot, name: string, detail: string): JsonError {
  return errorInMember(ACTION, { code: "type", detail }, slot, name);
}

function repeatedId(id: string): Fault {
  return {
    code: "duplicate",
    detail: `the $id ${shorten(JSON.stringify(id))} is used twice`,
    remedy: "give each object its own, and refer to one with $ref",
  };
}

function danglingId(id: string): Fault {
  return {
    code: "missing",
    detail: `no object has the $id ${shorten(JSON.stringify(id))}`,
    remedy: "pass the whole of what was written, not a part",
  };
}

function cycleError(slot: Slot): JsonError {
  const fault: Fault = {
    code: "type",
    detail: "found a cycle",
    remedy:
      "pass the value as it was read, before its references were resolved",
  };
  return errorAt(fault, { pointer: pointerOf(slot) }, ACTION);
}
