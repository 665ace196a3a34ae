import { describe } from "../../_internal/argument.ts";
import { appendPointer } from "../_core/place.ts";
import { isPlainContainer } from "../_core/plain_values.ts";
import { errorAt, type Fault, type JsonError, shorten } from "../json_error.ts";

const RESERVED_NAMES = ["$id", "$ref", "$values"];

/**
 * Turns a graph of plain objects and arrays, with shared parts and cycles, into
 * a tree that JSON can hold, in the form of System.Text.Json's
 * `ReferenceHandler.Preserve`. `resolveReferences` turns it back.
 *
 * Where an object first occurs it gains an `$id`, and an array becomes
 * `{ $id, $values }`. Each later occurrence is `{ $ref }`. Anything else, such
 * as a `Date` or an instance of a class, is kept as it is and not looked into.
 * `value` is not changed. A member with one of those three names would be read
 * back as something else, so it is a `JsonError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { preserveReferences, stringify } from "@ferrule/core/json";
 *
 * const team = { members: [] as object[] };
 * team.members.push({ name: "Ada", team });
 * assert.equal(
 *   stringify(preserveReferences(team)),
 *   '{"$id":"1","members":{"$id":"2","$values":[{"$id":"3","name":"Ada","team":{"$ref":"1"}}]}}',
 * );
 * ```
 */
export function preserveReferences(value: unknown): unknown {
  const ids = new Map<Container, string>();
  return copyGraph(value, (slot) => {
    const { input, holder, key } = slot;
    const $ref = ids.get(input);
    if ($ref !== undefined) {
      holder[key] = { $ref };
      return undefined;
    }
    const $id = `${ids.size + 1}`;
    ids.set(input, $id);
    if (Array.isArray(input)) {
      const $values = [...input];
      holder[key] = { $id, $values };
      return $values as unknown as Container;
    }
    refuseReservedNames(slot);
    const copy = { $id, ...input };
    holder[key] = withIdFirst(copy);
    return copy;
  }).value;
}

function refuseReservedNames(slot: Slot): void {
  const name = RESERVED_NAMES.find((name) => Object.hasOwn(slot.input, name));
  if (name === undefined) return;
  const fault = {
    code: "type",
    detail: `the name "${name}" is kept for references`,
    remedy: "rename the member",
  } as const;
  throw errorInMember("preserve references", fault, slot, name);
}

/**
 * .NET refuses an `$id` that is not the first member, but JavaScript lists names
 * such as `"7"` before all others. Only a proxy can list them in another order.
 */
function withIdFirst(object: Container): Container {
  if (Object.keys(object)[0] === "$id") return object;
  return new Proxy(object, {
    ownKeys: (
      target,
    ) => ["$id", ...Reflect.ownKeys(target).filter((name) => name !== "$id")],
  });
}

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

// What both directions share: a copy of plain objects and arrays, in the order
// that they are written, which uses no call stack.

/** A plain object or an array. */
type Container = Record<string | number, unknown>;

/** A container of the input, and the place in the copy that stands for it. */
interface Slot {
  readonly input: Container;
  /** The container of the copy that has it under `key`. */
  readonly holder: Container;
  readonly key: string | number;
  readonly parent: Slot | undefined;
  readonly depth: number;
}

/**
 * Copies `value`. `visit` puts something in each slot, and returns a shallow
 * copy whose containers are to be visited in turn, if there is one.
 */
function copyGraph(
  value: unknown,
  visit: (slot: Slot) => Container | undefined,
): Container {
  const top: Container = { value };
  const pending: Slot[] = [];
  const note = (
    holder: Container,
    key: string | number,
    parent?: Slot,
  ): void => {
    const input = holder[key] as Container;
    if (!isPlainContainer(input)) return;
    pending.push({
      input,
      holder,
      key,
      parent,
      depth: parent ? parent.depth + 1 : 0,
    });
  };
  note(top, "value");
  for (let slot; (slot = pending.pop());) {
    const copy = visit(slot);
    if (Array.isArray(copy)) {
      for (let i = copy.length - 1; i >= 0; i--) note(copy, i, slot);
    } else if (copy) {
      for (const name of Object.keys(copy).reverse()) note(copy, name, slot);
    }
  }
  return top;
}

/** The pointer of a slot in the input. */
function pointerOf(slot: Slot): string {
  let pointer = "";
  for (; slot.parent; slot = slot.parent) {
    const wrapped = typeof slot.key === "number" &&
      !Array.isArray(slot.parent.input);
    pointer = appendPointer(wrapped ? "/$values" : "", slot.key) + pointer;
  }
  return pointer;
}

/** The error for a fault in the member `name` of a slot's input. */
function errorInMember(
  action: string,
  fault: Fault,
  slot: Slot,
  name: string,
): JsonError {
  return errorAt(
    fault,
    { pointer: appendPointer(pointerOf(slot), name) },
    action,
  );
}
