// A contract for the strict mode of model APIs, which takes a subset of JSON
// Schema: the root is an object, every object is closed, every key is required,
// and `anyOf` is the only way to combine schemas.
//
// The contract is declared again with the ordinary builders, so that every way of
// reading and writing it follows. That closes each object, and makes each member
// that may be absent a union with null. Its objects carry `restrict`, which the
// schema builder calls to respell the finished schema.

import { appendPointer } from "../../_core/place.ts";
import { buildError } from "../_arguments.ts";
import {
  type BaseContract,
  type Change,
  checkContract,
} from "../_base_contract.ts";
import { coreOf, WIRE_TAG_KEY } from "../_shapes.ts";
import { literal } from "../builders/literals.ts";
import { object } from "../builders/object.ts";
import { optional } from "../builders/presence.ts";
import { union } from "../builders/union.ts";
import type { Contract, ObjectContract } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";
import { buildSchema, type StrictOptions } from "./_schema_builder.ts";
import { rewriteSchemas } from "./_schema_document.ts";

/** The options that each object is given. */
const STRICT: StrictOptions = {
  unknownMembers: "reject",
  omitNulls: false,
  "~restrict": restrict,
};

/** The kinds whose JSON has names, or items by position, that the subset cannot list. */
const OPEN_KIND = /^(record|map|tuple|unknown|element|raw)$/;

/**
 * A copy of an object contract for the strict mode of model APIs. In its JSON
 * Schema every object is closed and every key is required. So a member that may
 * be absent is written as null, and null reads as absent unless the field is
 * nullable itself.
 *
 * What that mode cannot express, such as `t.record`, is a `TypeError` with its
 * pointer. Each `t.lazy` is resolved at once, so its target must be declared.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { strictOutput, t, toJsonSchema } from "@ferrule/core/json";
 *
 * const Search = strictOutput(t.object({ site: t.optional(t.string()), limit: t.default(t.int32(), 10) }));
 * assert.deepEqual(toJsonSchema(Search).required, ["site", "limit"]);
 * assert.deepEqual(Search.deserialize('{"site": null, "limit": null}'), { limit: 10 });
 * assert.equal(Search.stringify({ limit: 5 }), '{"site":null,"limit":5}');
 * ```
 */
export function strictOutput<T>(contract: Contract<T>): Contract<T, unknown> {
  // This refuses a lazy contract that has no end, which could not be copied.
  buildSchema(checkContract(contract, "contract"), "read", undefined);
  if (coreOf(contract).kind !== "object") refuse("a root that is no object");
  // A recursive contract comes back to itself, and must then find its own copy.
  const copies = new Map<Contract, Contract>();
  const lazies: Contract[] = [];

  /** In `pointer`, `*` stands for any index. */
  function copyOf(part: Contract, pointer: string): Contract {
    let copy = copies.get(part);
    if (copy) return copy;
    const { shape } = part;
    const { kind } = shape;
    if (OPEN_KIND.test(kind)) refuse(`t.${kind}`, pointer);
    if (kind === "tagged" && shape.fallback) refuse("a fallback", pointer);
    if (kind === "custom" && !isScalar(shape.schema)) {
      refuse("t.custom with no scalar schema", pointer);
    }
    copy = rebuild(part, (inner) => {
      if (kind !== "object") {
        return copyOf(inner, "item" in shape ? `${pointer}/*` : pointer);
      }
      const { key, name, required } = shape.fields.find((field) =>
        field.contract === inner
      )!;
      const at = appendPointer(pointer, name ?? refuse("t.rest", pointer));
      return required || key === WIRE_TAG_KEY
        ? copyOf(inner, at)
        : nullForAbsent(inner, (each) => copyOf(each, at));
    });
    if (kind === "lazy") lazies.push(copy);
    if (kind === "object") {
      // What is derived from an object has no description of its own.
      copy = ((copy as ObjectContract<unknown>).extend({}, STRICT) as Contract)
        .describe(shape);
    }
    copies.set(part, copy);
    return copy;
  }

  const copy = copyOf(contract, "");
  // Resolving one copies and checks its target, which may add more to the list.
  for (const lazy of lazies) coreOf(lazy);
  return copy as Contract<T>;
}

function rebuild(contract: Contract, change: Change): Contract {
  return (contract as BaseContract<unknown>).rebuild(change);
}

function refuse(what: string, pointer?: string): never {
  const where = pointer ? ` at ${pointer}` : "";
  throw buildError(
    `strict mode cannot express ${what}${where}`,
  );
}

/** Whether a converter's schema is for one type of scalar, and has none of the conditions that the subset lacks. */
function isScalar(schema: JsonSchema = {}): boolean {
  return /^(string|number|integer|boolean)$/.test(`${schema.type}`) &&
    !(schema.allOf ?? schema.not ?? schema.if);
}

/**
 * The contract of a member that may be absent, with null standing for its absence.
 * It is a union, not a `map`, so that `PartialJson` shows the member while it
 * grows. The member's own contract comes first, and so keeps a null that it takes.
 */
function nullForAbsent(member: Contract, copyOf: Change): Contract {
  // A `map` around the absence converts that too, so the union goes inside it.
  if (member.shape.kind === "mapped") {
    return rebuild(member, (inner) => nullForAbsent(inner, copyOf));
  }
  // An object knows what the member's absence reads as.
  const holder = object({ member });
  const absent = optional(literal(null)).map(
    () => holder.deserialize("{}").member,
    // The literal refuses any other value, and the union reports the first variant's error.
    (value) => (value === undefined ? null : false) as null,
  );
  return union([present(copyOf(member)), absent]);
}

/** A contract without the layers that let its member be absent, which refuses to write `undefined`. */
function present(contract: Contract): Contract {
  const { shape } = contract;
  const { kind } = shape;
  if (kind === "optional" || kind === "default") {
    return present(shape.inner).describe(shape);
  }
  if (/^(nullable|refined|mapped|union|lazy)$/.test(kind)) {
    contract = rebuild(contract, present);
  }
  // A function of the user's may find a spelling for anything, as `String` does.
  return kind === "mapped" || kind === "custom"
    ? contract.map(
      (value) => value,
      (value) => value === undefined ? refuse("undefined") : value,
    )
    : contract;
}

/** A whole schema in the subset's spelling. What is dropped, the contract still checks. */
function restrict({ $ref: root, ...whole }: JsonSchema): JsonSchema {
  // The root must be an object itself, not a reference to one.
  if (root) {
    const name = (root as string).split("/").pop()!;
    return restrict({
      ...(whole.$defs as Record<string, JsonSchema>)[name],
      ...whole,
    });
  }
  return rewriteSchemas(whole, (each) => {
    const { oneOf, default: _, contentEncoding, $ref, ...schema } = each;
    if (oneOf) schema.anyOf = oneOf;
    if (schema.properties) schema.required = Object.keys(schema.properties);
    if (contentEncoding === "base64") schema.pattern ??= "^[A-Za-z0-9+/]*=*$";
    if (schema.format === "uri") delete schema.format;
    if (!$ref) return schema;
    // Nothing may stand beside a reference, not even a description.
    return Object.keys(schema).length > 0
      ? { ...schema, anyOf: [{ $ref }] }
      : { $ref };
  });
}
