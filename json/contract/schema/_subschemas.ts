import type { JsonSchema } from "../contract_options.ts";

/** Keywords whose value is a schema, or a list of schemas. */
const HOLDS_SCHEMAS =
  /^(?:items|prefixItems|additionalItems|contains|additionalProperties|propertyNames|unevaluatedItems|unevaluatedProperties|allOf|anyOf|oneOf|not|if|then|else|contentSchema)$/;
/** Keywords whose value has a schema under each name. */
const NAMES_SCHEMAS =
  /^(?:properties|patternProperties|dependentSchemas|dependencies|\$defs|definitions)$/;

/** `object` with `change` applied to each of its values. */
export function mapValues(
  object: object,
  change: (value: unknown, name: string) => unknown,
): JsonSchema {
  return Object.fromEntries(
    Object.entries(object).map(([name, value]) => [name, change(value, name)]),
  );
}

/**
 * A schema with `change` applied to each schema in it, and last to itself.
 * Data that only looks like a schema, as under `const` or `default`, is left alone.
 */
export function rewriteSchemas(
  schema: JsonSchema,
  change: (schema: JsonSchema) => JsonSchema,
): JsonSchema {
  const rewrite = (part: unknown): unknown =>
    Array.isArray(part)
      ? part.map(rewrite)
      : typeof part === "object" && part !== null
      ? rewriteSchemas(part as JsonSchema, change)
      : part;
  return change(
    mapValues(
      schema,
      (value, keyword) =>
        HOLDS_SCHEMAS.test(keyword)
          ? rewrite(value)
          : NAMES_SCHEMAS.test(keyword)
          ? mapValues(Object(value), rewrite)
          : value,
    ),
  );
}
