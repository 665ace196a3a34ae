import { checkContract } from "../_base_contract.ts";
import type { Contract } from "../contract.ts";
import type { JsonSchema, JsonSchemaOptions } from "../contract_options.ts";
import type defaultBuilder from "../t.ts";
import { buildSchema } from "./_schema_builder.ts";

/**
 * Describes a contract's JSON in JSON Schema 2020-12, or in the `target` dialect.
 *
 * The schema accepts all that the contract writes. It cannot see into the
 * functions of `map` and `refine`, and has names in their exact case only. It is
 * plain JSON: where no double spells a number, a bound is rounded outward, a
 * literal becomes a range, and a default, example or `multipleOf` is left out.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t, toJsonSchema } from "@ferrule/core/json";
 *
 * assert.deepEqual(toJsonSchema(t.object({ id: t.bigint({ min: 1 }), note: t.optional(t.string()) })), {
 *   $schema: "https://json-schema.org/draft/2020-12/schema",
 *   type: "object",
 *   properties: { id: { type: "integer", minimum: 1 }, note: { type: "string" } },
 *   required: ["id"],
 * });
 * ```
 */
export function toJsonSchema(
  contract: Contract,
  options?: JsonSchemaOptions,
): JsonSchema {
  return buildSchema(checkContract(contract, "contract"), "read", options);
}

/**
 * JSR writes declarations only for what it reaches from an entry point, and
 * `export * as t` does not count as reaching `t.default`. This mention does. It
 * exports nothing, and is merged with a public name only to be reached itself.
 *
 * @ignore
 */
export declare namespace toJsonSchema {
  type Reached = typeof defaultBuilder;
  export {};
}
