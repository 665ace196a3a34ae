// `t.object` and its fields. The contract itself is in `_object_contract.ts`.

import { checkOptions } from "../../../_internal/argument.ts";
import type { JsonElement } from "../../document/json_element.ts";
import { optionalString } from "../_arguments.ts";
import { codecOf } from "../_base_contract.ts";
import type { MembersOf, Overlooked } from "../_input_types.ts";
import { toHandling } from "../_shapes.ts";
import type {
  Contract,
  Field,
  Fields,
  ObjectContract,
  ObjectOf,
} from "../contract.ts";
import type { FieldOptions, ObjectOptions } from "../contract_options.ts";
import { DerivableContract, toEntries } from "./_object_contract.ts";
import { map } from "./maps.ts";
import { string } from "./scalars.ts";
import { element } from "./untyped.ts";

/** @internal What `t.field` and `t.rest` tell the compiler: the member's own name, or `false` for none. */
type Named<Name> = { readonly "~name"?: [Overlooked<Name>] };

/**
 * An object with these fields. Reading builds no other member, and writing
 * takes no other property.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const User = t.object({ userId: t.bigint(), note: t.optional(t.string()) }, { naming: "snake" });
 * assert.deepEqual(User.deserialize('{"user_id": 7, "other": [1]}'), { userId: 7n });
 * assert.equal(User.stringify({ userId: 7n }), '{"user_id":7}');
 * ```
 */
export function object<
  F extends Fields,
  Naming extends ObjectOptions["naming"] = undefined,
>(
  fields: F,
  options?: ObjectOptions | ObjectOptions & { naming?: Naming },
): ObjectContract<ObjectOf<F>, MembersOf<F>, Naming> {
  checkOptions("build a contract", options, '{ naming: "snake" }');
  return new DerivableContract(toEntries(fields), { ...options }) as never;
}

/**
 * A field of an object with its own name in JSON, or its own number handling.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Page = t.object({ ids: t.field(t.array(t.bigint()), { name: "@ids", quotedNumbers: true }) });
 * assert.equal(Page.stringify({ ids: [7n] }), '{"@ids":["7"]}');
 * ```
 */
export function field<
  C extends Contract,
  Name extends string | undefined = undefined,
>(
  contract: C,
  options: FieldOptions | FieldOptions & { name?: Name },
): Field<C> & Named<Name> {
  codecOf(contract, "contract");
  return Object.freeze({
    contract,
    numbers: toHandling(options),
    name: optionalString("name", options?.name),
  });
}

/**
 * A field that keeps the members that no other field names, in a `Map`, and
 * writes them back after the others. They are elements unless `value` is given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Item = t.object({ id: t.int32(), extra: t.rest() });
 * const item = Item.deserialize('{"kg": 81.0, "id": 1}');
 * assert.equal(Item.stringify({ ...item, id: 2 }), '{"id":2,"kg":81.0}');
 * ```
 */
export function rest<T = JsonElement>(
  value?: Contract<T>,
): Field<Contract<Map<string, T>, unknown>> & Named<false> {
  return Object.freeze({
    contract: map(string(), value ?? element() as Contract as Contract<T>),
    rest: true,
  });
}
