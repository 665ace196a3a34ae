// Shared parts and cycles as `$id` and `$ref`, in the form of
// System.Text.Json's `ReferenceHandler.Preserve`. Both directions copy plain
// objects and arrays, and know neither the reader nor the writer. They share
// one walk, `copyGraph`, which goes in the order that values are written and
// uses no call stack for depth.

import { describe } from "../../_internal/argument.ts";
import { appendPointer, type Key } from "../_core/place.ts";
import { isPlainContainer } from "../_core/plain_values.ts";
import { errorAt, type Fault, type JsonError, shorten } from "../json_error.ts";

/** A plain object or an array. */
type Container = Record<Key, unknown>;

/** A container where it occurs in the input, and the place in the copy that stands for it. */
interface Occurrence {
  readonly input: Container;
  /** The container of the copy that has it under `key`. */
  readonly holder: Container;
  readonly key: Key;
  readonly parent: Occurrence | undefined;
  readonly depth: number;
}

const RESERVED_NAMES = ["$id", "$ref", "$values"];

/**
 * Turns a graph of plain objects and arrays, with shared parts and cycles, into
 * a tree that JSON can hold, in the form of System.Text.Json's
 * `ReferenceHandler.Preserve`. `resolveReferences` turns it back.
 *
 * Where an object first occurs it gains an `$id`, and an array becomes
 * `{ $id, $values }`. Each later occurrence is `{ $ref }`. Anything else, such
 * as a `Date` or an instance of a class, is kept as it is and not looked into.
 * A discriminator such as `$type` moves up behind `$id`, where .NET needs it.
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
  return copyGraph(value, (occurrence) => {
    const { input, holder, key } = occurrence;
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
    const name = RESERVED_NAMES.find((name) => Object.hasOwn(input, name));
    if (name !== undefined) {
      throw errorIn(
        occurrence,
        name,
        reservedName(name),
        "preserve references",
      );
    }
    return holder[key] = withMetadataFirst({ $id, ...input });
  }).value;
}

/**
 * .NET refuses an `$id` that is not the first member, and a discriminator such as
 * `$type` that is not the next. It takes each name that starts with `$` for one.
 */
function withMetadataFirst(object: Container): Container {
  const names = Object.keys(object);
  const first = names.filter((name) => name.startsWith("$"));
  if (first.every((name, i) => name === names[i])) return object;
  const copy = {
    ...Object.fromEntries(first.map((name) => [name])),
    ...object,
  };
  if (Object.keys(copy)[0] === "$id") return copy;
  // JavaScript lists names such as "7" before all others. Only a proxy can list them in another order.
  const ownKeys = () => [...new Set([...first, ...Reflect.ownKeys(copy)])];
  return new Proxy(copy, { ownKeys });
}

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
  const references: [id: string, occurrence: Occurrence][] = [];
  const ancestors: Container[] = [];

  const top = copyGraph(value, (occurrence) => {
    const { input, holder, key, depth } = occurrence;
    // A walk round a cycle sooner or later meets the container from half its depth.
    ancestors[depth] = input;
    if (depth > 0 && ancestors[depth >> 1] === input) {
      throw errorIn(occurrence, undefined, CYCLE);
    }
    if (Array.isArray(input)) {
      return holder[key] = [...input] as unknown as Container;
    }
    if (Object.hasOwn(input, "$ref")) {
      refuseOtherMembers(occurrence, ["$ref"]);
      references.push([idIn(occurrence, "$ref"), occurrence]);
      return undefined;
    }
    const { $id: _, ...members } = input;
    const copy = Object.hasOwn(input, "$values")
      ? itemsIn(occurrence)
      : members;
    if (Object.hasOwn(input, "$id")) {
      const id = idIn(occurrence, "$id");
      if (targets.has(id)) throw errorIn(occurrence, "$id", repeatedId(id));
      targets.set(id, copy);
    }
    return holder[key] = copy;
  });

  for (const [id, occurrence] of references) {
    const target = targets.get(id);
    if (target === undefined) throw errorIn(occurrence, "$ref", danglingId(id));
    occurrence.holder[occurrence.key] = target;
  }
  return top.value;
}

function idIn(occurrence: Occurrence, name: "$id" | "$ref"): string {
  const id = occurrence.input[name];
  if (typeof id === "string") return id;
  throw errorIn(occurrence, name, wrongMember(name, id, "a string"));
}

/** A copy of the array that `{ $id, $values }` stands for. */
function itemsIn(occurrence: Occurrence): Container {
  refuseOtherMembers(occurrence, ["$values", "$id"]);
  const { $values } = occurrence.input;
  if (Array.isArray($values)) return [...$values] as unknown as Container;
  throw errorIn(
    occurrence,
    "$values",
    wrongMember("$values", $values, "an array"),
  );
}

function refuseOtherMembers(occurrence: Occurrence, allowed: string[]): void {
  for (const name of Object.keys(occurrence.input)) {
    if (allowed.includes(name)) continue;
    const detail = `a member beside "${allowed[0]}" would be lost`;
    throw errorIn(occurrence, name, { code: "type", detail });
  }
}

function wrongMember(name: string, value: unknown, expected: string): Fault {
  const detail = `"${name}" is ${describe(value)} but must be ${expected}`;
  return { code: "type", detail };
}

function reservedName(name: string): Fault {
  const detail = `the name "${name}" is kept for references`;
  return { code: "type", detail, remedy: "rename the member" };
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

const CYCLE: Fault = {
  code: "type",
  detail: "found a cycle",
  remedy: "pass the value as it was read, before its references were resolved",
};

/**
 * Copies `value`. `visit` puts something in the place of each occurrence, and
 * returns a shallow copy whose containers are to be visited in turn, if there
 * is one.
 */
function copyGraph(
  value: unknown,
  visit: (occurrence: Occurrence) => Container | undefined,
): Container {
  const top: Container = { value };
  const pending: Occurrence[] = [];
  const note = (holder: Container, key: Key, parent?: Occurrence): void => {
    const input = holder[key] as Container;
    if (!isPlainContainer(input)) return;
    const depth = parent ? parent.depth + 1 : 0;
    pending.push({ input, holder, key, parent, depth });
  };
  note(top, "value");
  for (let occurrence; (occurrence = pending.pop());) {
    const copy = visit(occurrence);
    if (Array.isArray(copy)) {
      for (let i = copy.length - 1; i >= 0; i--) note(copy, i, occurrence);
    } else if (copy) {
      for (const name of Object.keys(copy).reverse()) {
        note(copy, name, occurrence);
      }
    }
  }
  return top;
}

/** The error for a fault in an occurrence's input, or in its member `name`. */
function errorIn(
  occurrence: Occurrence,
  name: string | undefined,
  fault: Fault,
  action = "resolve references",
): JsonError {
  let pointer = name === undefined ? "" : appendPointer("", name);
  for (; occurrence.parent; occurrence = occurrence.parent) {
    const wrapped = typeof occurrence.key === "number" &&
      !Array.isArray(occurrence.parent.input);
    pointer = appendPointer(wrapped ? "/$values" : "", occurrence.key) +
      pointer;
  }
  return errorAt(fault, { pointer }, action);
}
