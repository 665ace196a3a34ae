// Schemas are built in JSON Schema 2020-12, and then respelled for older dialects.

import type { JsonSchema, JsonSchemaOptions } from "../contract_options.ts";
import { rewriteSchemas } from "./_subschemas.ts";

export type Dialect = NonNullable<JsonSchemaOptions["target"]>;

/** The values of the `target` option. The first is its default. */
export const DIALECTS = ["draft-2020-12", "draft-07", "openapi-3.0"] as const;

/** A whole schema, with its `$defs`, in `dialect`. */
export function inDialect(schema: JsonSchema, dialect: Dialect): JsonSchema {
  switch (dialect) {
    case "draft-2020-12":
      return {
        $schema: "https://json-schema.org/draft/2020-12/schema",
        ...schema,
      };
    case "draft-07":
      return {
        $schema: "http://json-schema.org/draft-07/schema#",
        ...rewriteSchemas(schema, toDraft7),
      };
    case "openapi-3.0":
      return rewriteSchemas(schema, (each) => toOpenApi(toDraft7(each)));
  }
}

function toDraft7(schema: JsonSchema): JsonSchema {
  const { $defs, $ref, prefixItems, ...rest } = schema;
  if ($defs !== undefined) rest.definitions = $defs;
  if (prefixItems !== undefined) {
    if (rest.items !== undefined) rest.additionalItems = rest.items;
    rest.items = prefixItems;
  }
  if (typeof $ref !== "string") return rest;
  const reference = { $ref: $ref.replaceAll("/$defs/", "/definitions/") };
  // Before 2019, whatever stood beside a reference was ignored.
  return Object.keys(rest).length === 0
    ? reference
    : { ...rest, allOf: [reference, ...listIn(rest.allOf)] };
}

/** From draft 7 to OpenAPI 3.0, which has no `const`, type `null`, tuples or `propertyNames`. */
function toOpenApi(draft7: JsonSchema): JsonSchema {
  const {
    additionalItems,
    contentEncoding,
    examples,
    propertyNames: _,
    const: constant,
    ...schema
  } = draft7;
  if (constant !== undefined) schema.enum = [constant];
  if (contentEncoding === "base64") schema.format = "byte";
  if (listIn(examples).length > 0) schema.example = listIn(examples)[0];
  if (Array.isArray(schema.items)) {
    if (additionalItems === false) schema.maxItems = schema.items.length;
    schema.items = additionalItems === false ? { anyOf: schema.items } : {};
  } else if (schema.items === false) {
    Object.assign(schema, { items: {}, maxItems: 0 });
  }
  toExclusiveFlag(schema, "exclusiveMinimum", "minimum", 1);
  toExclusiveFlag(schema, "exclusiveMaximum", "maximum", -1);
  return withNullable(schema);
}

/** OpenAPI has one bound at each end, and a flag that leaves it out. `inward` is the sign that makes a bound tighter. */
function toExclusiveFlag(
  schema: JsonSchema,
  exclusive: string,
  inclusive: string,
  inward: number,
): void {
  const bound = schema[exclusive];
  if (bound === undefined || typeof bound === "boolean") return;
  if (inward * (Number(schema[inclusive]) - Number(bound)) > 0) {
    delete schema[exclusive];
  } else Object.assign(schema, { [inclusive]: bound, [exclusive]: true });
}

/** `nullable` counts only beside a `type`, so null alone is a string that can only be null. */
function withNullable(schema: JsonSchema): JsonSchema {
  if (schema.type === "null") {
    return { ...schema, type: "string", nullable: true, enum: [null] };
  }
  const { anyOf, ...rest } = schema;
  const [inner, other, ...more] = listIn(anyOf) as JsonSchema[];
  const values = listIn(other?.enum);
  const isOrNull = values.length === 1 && values[0] === null &&
    more.length === 0;
  return isOrNull && inner!.type !== undefined && inner!.enum === undefined
    ? { ...inner, ...rest, nullable: true }
    : schema;
}

function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
