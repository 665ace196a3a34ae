// What is done to a schema as a whole, with no knowledge of contracts: walking
// its subschemas, collecting its definitions, and respelling it for an older
// dialect. Everything before that last step is in JSON Schema 2020-12.
//
// All definitions are at the root, including those of a converter's own schema,
// and no two parts of a finished schema share an object.

import type { JsonSchema, JsonSchemaOptions } from "../contract_options.ts";
import {
  defined,
  mapValues,
  roundOutward,
  toPlain,
} from "./_scalar_schemas.ts";

/** Keywords whose value is a schema, or a list of schemas. */
const HOLDS_SCHEMAS =
  /^(?:items|prefixItems|additionalItems|contains|additionalProperties|propertyNames|unevaluatedItems|unevaluatedProperties|allOf|anyOf|oneOf|not|if|then|else|contentSchema)$/;
/** Keywords whose value has a schema under each name. */
const NAMES_SCHEMAS =
  /^(?:properties|patternProperties|dependentSchemas|dependencies|\$defs|definitions)$/;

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
  return change(mapValues(schema, (value, keyword) => {
    if (NAMES_SCHEMAS.test(keyword)) return mapValues(Object(value), rewrite);
    return HOLDS_SCHEMAS.test(keyword) ? rewrite(value) : value;
  }));
}

/** A reference to a definition. The groups are the keyword, the name as a URI spells it, and the rest of the pointer. */
const INTO_DEFINITIONS = /^#\/(\$defs|definitions)\/([^/]*)(.*)$/;

/** The `$defs` of the schema that is being built. */
export class Definitions {
  readonly #schemas = new Map<string, unknown>();
  /** What stands for each custom schema that has been taken in. */
  readonly #embedded = new Map<JsonSchema, JsonSchema>();
  readonly #prefix: string;
  readonly #suffix: string;

  /** `prefix` is what a reference has before a name, and `suffix` ends each name that is not a title. */
  constructor(prefix = "#/$defs/", suffix = "") {
    this.#prefix = prefix;
    this.#suffix = suffix;
  }

  referenceTo(name: string): JsonSchema {
    return { $ref: this.#prefix + name };
  }

  /** Claims a name that is like `wanted`, and safe in a reference. Only names that are shared with other schemas follow a `title`. */
  reserve(wanted: string, title?: string): string {
    const chosen = this.#suffix && title || wanted + this.#suffix;
    const base = chosen.replace(/[^\w.-]/g, "_");
    let name = base;
    for (let n = 2; this.#schemas.has(name); n++) name = `${base}_${n}`;
    this.#schemas.set(name, {});
    return name;
  }

  /** Gives a name that was reserved its schema, and returns a reference to that. */
  define(name: string, schema: unknown): JsonSchema {
    this.#schemas.set(name, schema);
    return this.referenceTo(name);
  }

  /** `root` with the definitions, if there are any. */
  addTo(root: JsonSchema): JsonSchema {
    return this.#schemas.size === 0
      ? root
      : { ...root, $defs: Object.fromEntries(this.#schemas) };
  }

  /** A copy of a user's own schema that means the same as a part of this one. */
  embed(schema: JsonSchema): JsonSchema {
    const embedded = this.#embedded.get(schema) ?? this.#takeIn(schema);
    this.#embedded.set(schema, embedded);
    return toPlain(embedded) as JsonSchema;
  }

  /** Its references start from its own root, so its definitions move here and they are pointed anew. */
  #takeIn(custom: JsonSchema): JsonSchema {
    const { $schema: _, ...schema } = rewriteSchemas(custom, plainKeywords);
    // With an `$id`, it is a document of its own, which may occur only once.
    if (schema.$id !== undefined) {
      return this.define(this.reserve("custom"), schema);
    }

    const names = new Map<string, string>();
    const nameOf = (keyword: string, own: string): string => {
      const key = `${keyword}/${own}`;
      if (!names.has(key)) names.set(key, this.reserve(own));
      return names.get(key)!;
    };
    let rootName: string | undefined;
    const repoint = ($ref: string): string => {
      const [, keyword, name, rest] = INTO_DEFINITIONS.exec($ref) ?? [];
      if (keyword === undefined) {
        return this.#prefix + (rootName ??= this.reserve("custom")) +
          $ref.slice(1);
      }
      const own = decodeURIComponent(name!).replaceAll("~1", "/")
        .replaceAll("~0", "~");
      return this.#prefix + nameOf(keyword, own) + rest;
    };
    const { $defs, definitions, ...root } = rewriteSchemas(
      schema,
      (each) =>
        typeof each.$ref === "string" && /^#(?:$|\/)/.test(each.$ref)
          ? { ...each, $ref: repoint(each.$ref) }
          : each,
    );
    for (const [keyword, group] of Object.entries({ $defs, definitions })) {
      for (const [own, definition] of Object.entries(Object(group))) {
        this.define(nameOf(keyword, own), definition);
      }
    }
    return rootName === undefined ? root : this.define(rootName, root);
  }
}

/** A user's own schema may have bigints and `JsonNumber`s, which are treated as a contract's are. */
function plainKeywords(schema: JsonSchema): JsonSchema {
  return defined(mapValues(schema, (value, keyword) => {
    const isBound = /m(?:in|ax)imum$/i.test(keyword);
    return isBound ? roundOutward(value, keyword) : toPlain(value);
  }));
}

type Dialect = NonNullable<JsonSchemaOptions["target"]>;

/** The values of the `target` option. The first is its default. */
export const DIALECTS = ["draft-2020-12", "draft-07", "openapi-3.0"] as const;

/** A whole schema, with its `$defs`, in `dialect`. */
export function inDialect(schema: JsonSchema, dialect: Dialect): JsonSchema {
  if (dialect === "openapi-3.0") {
    return rewriteSchemas(schema, (each) => toOpenApi(toDraft7(each)));
  }
  if (dialect === "draft-07") {
    const $schema = "http://json-schema.org/draft-07/schema#";
    return { $schema, ...rewriteSchemas(schema, toDraft7) };
  }
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...schema };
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
