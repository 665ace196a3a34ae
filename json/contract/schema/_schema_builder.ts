// From a contract's shape to its JSON Schema, which accepts all that the contract
// writes. One walk over the shapes builds it in JSON Schema 2020-12, and carries
// down the number rules that fields and objects set. The target of a lazy
// contract becomes a definition, once for each set of rules that it is met under.
//
// Every contract bundles this file through `~standard`. So what only
// `strictOutput` needs stays in its own file, and arrives as a function.

import { setOwn } from "../../_core/plain_values.ts";
import { BOOLEANS, choice, toSettings } from "../../_core/settings.ts";
import {
  describePlace,
  faultIn,
  JsonError,
  placeIn,
  reasonOf,
} from "../../json_error.ts";
import { deserialize } from "../../values/deserialize.ts";
import { optionalString } from "../_arguments.ts";
import {
  coreOf,
  formatFor,
  hasDefault,
  nullIsAbsence,
  type ObjectShape,
  override,
  type TaggedShape,
  tagOfVariant,
  WIRE_TAG_KEY,
} from "../_shapes.ts";
import type { Contract, ContractShape, FieldShape } from "../contract.ts";
import type {
  JsonSchema,
  JsonSchemaOptions,
  NumberHandling,
  ObjectOptions,
} from "../contract_options.ts";
import {
  anyOf,
  type BothRules,
  defined,
  enumSchema,
  numberSchema,
  stringSchema,
  toPlain,
} from "./_scalar_schemas.ts";
import { Definitions, DIALECTS, inDialect } from "./_schema_document.ts";

/** The options of an object that `strictOutput` has made. They stay with it when it is described or rebuilt. */
export interface StrictOptions extends ObjectOptions {
  /** Rewrites a whole schema whose root is this object. */
  "~restrict"?: (schema: JsonSchema) => JsonSchema;
}

/** More recursive contracts inside each other than this are taken to have no end. */
const MAX_OPEN_DEFINITIONS = 200;

const DATE_PATTERN =
  "^(?:\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d(?:[Tt ]\\d\\d:\\d\\d.*)?$";

/**
 * The schema of the JSON that a contract reads, or of what it writes. They differ
 * in a member with a default, which is always written.
 */
export function buildSchema(
  contract: Contract,
  direction: "read" | "write",
  options: JsonSchemaOptions | undefined,
): JsonSchema {
  const { quotedNumbers, nonFinite } = toSettings(options);
  const rules = { quotedNumbers, nonFinite };
  const dialect = choice("target", options?.target, DIALECTS);
  const formats = choice("formats", options?.formats, BOOLEANS);
  const prefix = optionalString("refPrefix", options?.refPrefix);
  const build = (suffix?: string): JsonSchema => {
    const definitions = new Definitions(prefix, suffix);
    const schemaOf = schemaMaker(definitions, direction === "write", formats);
    return definitions.addTo(schemaOf(contract, [rules, rules]));
  };
  let schema = build();
  // The definitions will stand among those of other schemas, so their names must tell them apart.
  if (prefix !== undefined && schema.$defs) {
    schema = build(`_${hashOf(schema.$defs)}`);
  }
  const root = coreOf(contract) as { options?: StrictOptions };
  return inDialect(root.options?.["~restrict"]?.(schema) ?? schema, dialect);
}

/** A 32-bit hash of some JSON, in base 36. */
function hashOf(data: unknown): string {
  let hash = 0;
  for (const character of JSON.stringify(data)) {
    hash = (hash * 65599 + character.charCodeAt(0)) >>> 0;
  }
  return hash.toString(36);
}

function within(
  [read, write]: BothRules,
  handling: NumberHandling | undefined,
): BothRules {
  return [
    override(read, formatFor(handling, "read")),
    override(write, formatFor(handling, "write")),
  ];
}

/**
 * A value as its contract writes it, or `undefined` if the contract only reads or
 * no double spells one of its numbers. An example must fit. A default need not: a
 * `map` may have no spelling for it.
 */
function asJson(
  contract: Contract,
  value: unknown,
  rules: BothRules,
  role: "example" | "default",
): unknown {
  try {
    const options = { ...rules[1], nonFinite: "quoted" } as const;
    const text = contract.stringify(value, options);
    return toPlain(deserialize(text, { numbers: "exact" }));
  } catch (cause) {
    if (role === "default" || !(cause instanceof JsonError)) return undefined;
    throw new TypeError(
      `Cannot describe "contract": one of its "examples" does not fit it${
        describePlace(placeIn(cause))
      }: ${reasonOf(faultIn(cause))}`,
      { cause },
    );
  }
}

/** The function that gives a contract's schema, and adds to `definitions` what that refers to. */
function schemaMaker(
  definitions: Definitions,
  written: boolean,
  formats: boolean,
): (contract: Contract, rules: BothRules) => JsonSchema {
  /** The name in `$defs` of each recursive contract, under each set of rules that it is met in. */
  const namesOf = new Map<Contract, Map<string, string>>();
  let count = 0;
  let open = 0;

  function schemaOf(contract: Contract, rules: BothRules): JsonSchema {
    const { title, description, deprecated } = contract.shape;
    const keywords = keywordsOf(contract.shape, rules);
    const examples = contract.shape.examples
      ?.map((example) => asJson(contract, example, rules, "example"))
      .filter((json) => json !== undefined);
    const notes = defined({ title, description, examples, deprecated });
    return { ...keywords, ...notes };
  }

  function keywordsOf(shape: ContractShape, rules: BothRules): JsonSchema {
    const of = (part: Contract): JsonSchema => schemaOf(part, rules);
    if ("numbers" in shape) {
      return numberSchema(shape, within(rules, shape.numbers));
    }
    switch (shape.kind) {
      case "string":
        return stringSchema(shape);
      case "boolean":
        return { type: "boolean" };
      case "date":
        return {
          type: "string",
          ...formats && { format: "date-time" },
          pattern: DATE_PATTERN,
        };
      case "bytes":
        return { type: "string", contentEncoding: "base64" };
      case "enum":
        return enumSchema(shape.values, rules);
      case "array":
      case "set":
      case "collection":
        return defined({
          type: "array",
          items: of(shape.item),
          minItems: shape.minLength,
          maxItems: shape.maxLength,
        });
      case "tuple":
        return {
          type: "array",
          ...shape.items.length > 0 && { prefixItems: shape.items.map(of) },
          items: false,
          minItems: shape.items.length,
        };
      case "record":
      case "map":
        return defined({
          type: "object",
          propertyNames: keySchema(shape.key, rules),
          additionalProperties: of(shape.value),
        });
      case "object":
        return objectSchema(shape, within(rules, shape.options));
      case "nullable":
        return anyOf([of(shape.inner), { type: "null" }]);
      case "default":
        return defined({
          ...of(shape.inner),
          default: typeof shape.value === "function"
            ? undefined
            : asJson(shape.inner, shape.value, rules, "default"),
        });
      case "optional":
      case "mapped":
      case "refined":
        return of(shape.inner);
      case "union":
        return anyOf(shape.variants.map(of));
      case "tagged":
        return taggedSchema(shape, rules);
      case "lazy":
        return referenceTo(shape.resolve(), rules);
      case "custom":
        return shape.schema ? definitions.embed(shape.schema) : {};
      case "unknown":
      case "element":
      case "raw":
        return {};
    }
  }

  /** What the keys of a map must be, unless that is any string. */
  function keySchema(key: Contract, rules: BothRules): JsonSchema | undefined {
    const schema = schemaOf(key, within(rules, { quotedNumbers: true }));
    return key.shape.kind === "string" && Object.keys(schema).length === 1
      ? undefined
      : onlyStrings(schema);
  }

  function objectSchema(
    { fields, options }: ObjectShape,
    rules: BothRules,
  ): JsonSchema {
    const properties = {};
    const required: string[] = [];
    let others: unknown = options.unknownMembers === "reject"
      ? false
      : undefined;
    for (const field of fields) {
      const schema = fieldSchema(field, rules);
      if (field.name === undefined) others = schema.additionalProperties;
      else setOwn(properties, field.name, schema);
      if (isRequired(field, options)) required.push(field.name!);
    }
    return {
      type: "object",
      properties,
      ...required.length > 0 && { required },
      ...others !== undefined && { additionalProperties: others },
    };
  }

  function fieldSchema(
    { contract, numbers }: FieldShape,
    rules: BothRules,
  ): JsonSchema {
    return schemaOf(contract, within(rules, numbers));
  }

  function isRequired(field: FieldShape, options: ObjectOptions): boolean {
    if (field.required) return !nullIsAbsence(field, options);
    return field.key === WIRE_TAG_KEY ||
      written && !options.omitDefaults && hasDefault(field.contract);
  }

  function taggedSchema(shape: TaggedShape, rules: BothRules): JsonSchema {
    const { tag, wireOnly, variants, fallback } = shape;
    const key = wireOnly ? WIRE_TAG_KEY : tag;
    const tags = variants.map((variant) => tagOfVariant(variant, key)!);
    const branches = variants.map((variant) => schemaOf(variant, rules));
    const other = fallback && schemaOf(fallback, rules);
    // A tag that no double spells has a range for its schema, so the branches may overlap.
    if (!tags.every((each) => toPlain(each?.values))) {
      return anyOf(other ? [...branches, other] : branches);
    }
    if (other === undefined) return { oneOf: branches };
    const name = tags[0]!.field.name!;
    const known = tags.map(({ field, options }) =>
      fieldSchema(field, within(rules, options))
    );
    const unknown = {
      type: "object",
      properties: { [name]: { not: anyOf(known) } },
      ...!wireOnly && { required: [name] },
    };
    return { oneOf: [...branches, { allOf: [unknown, other] }] };
  }

  function referenceTo(target: Contract, rules: BothRules): JsonSchema {
    const names = namesOf.get(target) ?? new Map<string, string>();
    namesOf.set(target, names);
    const key = rules.map(({ quotedNumbers, nonFinite }) =>
      `${quotedNumbers} ${nonFinite}`
    ).join();
    if (names.has(key)) return definitions.referenceTo(names.get(key)!);
    const { title } = target.shape;
    const name = definitions.reserve(`recursive${++count}`, title);
    names.set(key, name);
    if (++open > MAX_OPEN_DEFINITIONS) {
      throw new RangeError(
        'Cannot describe "contract": t.lazy makes a new contract at each level; have it return one that is declared once',
      );
    }
    const schema = schemaOf(target, rules);
    open--;
    return definitions.define(name, schema);
  }

  return schemaOf;
}

/** A key's schema without the branches for bare numbers, which a name cannot be. */
function onlyStrings(schema: JsonSchema): JsonSchema {
  if (!Array.isArray(schema.anyOf)) return schema;
  const branches = schema.anyOf.map(onlyStrings)
    .filter(({ type }) => type === undefined || type === "string");
  return branches.length > 0 ? anyOf(branches) : { not: {} };
}
