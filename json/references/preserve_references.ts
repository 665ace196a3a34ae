import {
  type Container,
  copyGraph,
  errorInMember,
  type Slot,
} from "./_copy_graph.ts";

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
