import {
  BOOLEANS,
  choice,
  type NumberRules,
  toSettings,
} from "../../_core/settings.ts";
import { setOwn } from "../../_core/set_own.ts";
import type { NumberOptions } from "../../options.ts";
import { codecOf } from "../_base_contract.ts";
import { nullIsAbsence } from "../object/_member.ts";
import { formatFor, override } from "../codec/_number_handling.ts";
import { tagOfVariant } from "../builders/_variant_tag.ts";
import type { Contract, ContractShape, LiteralValue } from "../contract.ts";
import type { JsonSchema, NumberHandling } from "../contract_options.ts";

/** Options for {@linkcode toJsonSchema}. The number options are those of the calls that it is to describe. */
export interface JsonSchemaOptions extends NumberOptions {
  /**
   * Whether a date has `format: "date-time"` beside its pattern. A strict
   * validator refuses a format that it has not been taught.
   *
   * @default {false}
   */
  formats?: boolean;
}

/** The number rules for reading and for writing. A schema allows what either does. */
type Scope = readonly [read: NumberRules, write: NumberRules];

/** More recursive contracts inside each other than this are taken to have no end. */
const MAX_OPEN_DEFINITIONS = 200;

const NUMBER_PATTERN = "^-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?$";
const INTEGER_PATTERN = "^-?(?:0|[1-9]\\d*)$";
const DATE_PATTERN =
  "^(?:\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d(?:[Tt ]\\d\\d:\\d\\d.*)?$";

function within(
  [read, write]: Scope,
  handling: NumberHandling | undefined,
): Scope {
  return [
    override(read, formatFor(handling, "read")),
    override(write, formatFor(handling, "write")),
  ];
}

function quotes(scope: Scope): boolean {
  return scope.some((rules) => rules.quotedNumbers);
}

function anyOf(schemas: JsonSchema[]): JsonSchema {
  return schemas.length === 1 ? schemas[0]! : { anyOf: schemas };
}

function numberSchema(kind: string, scope: Scope): JsonSchema {
  const whole = kind === "int32" || kind === "bigint";
  const schemas: JsonSchema[] = [{
    type: whole ? "integer" : "number",
    ...kind === "int32" && { minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  }];
  if (quotes(scope)) {
    schemas.push({
      type: "string",
      pattern: whole ? INTEGER_PATTERN : NUMBER_PATTERN,
    });
  }
  if (
    kind === "number" && scope.some((rules) => rules.nonFinite === "quoted")
  ) {
    schemas.push({ enum: ["NaN", "Infinity", "-Infinity"] });
  }
  return anyOf(schemas);
}

function enumSchema(
  literals: readonly LiteralValue[],
  scope: Scope,
): JsonSchema {
  // Validators compare doubles, and a schema must pass through JSON.stringify.
  const values = new Set(
    literals.flatMap((value): unknown[] =>
      typeof value !== "number" && typeof value !== "bigint"
        ? [value]
        : quotes(scope)
        ? [Number(value), `${value}`]
        : [Number(value)]
    ),
  );
  const [only] = values;
  return values.size > 1
    ? { enum: [...values] }
    : only === null
    ? { type: "null" }
    : { const: only };
}

class SchemaBuilder {
  readonly definitions: JsonSchema = {};
  readonly #formats: boolean;
  /** The name in `$defs` of each recursive contract, under each scope that it is met in. */
  readonly #names = new Map<Contract, Map<string, string>>();
  #count = 0;
  #open = 0;

  constructor(formats: boolean) {
    this.#formats = formats;
  }

  schemaOf({ shape }: Contract, scope: Scope): JsonSchema {
    const of = (part: Contract): JsonSchema => this.schemaOf(part, scope);
    switch (shape.kind) {
      case "string":
      case "boolean":
        return { type: shape.kind };
      case "number":
      case "int32":
      case "bigint":
      case "decimal":
        return numberSchema(shape.kind, within(scope, shape.numbers));
      case "date":
        return {
          type: "string",
          ...this.#formats && { format: "date-time" },
          pattern: DATE_PATTERN,
        };
      case "bytes":
        return { type: "string", contentEncoding: "base64" };
      case "enum":
        return enumSchema(shape.values, scope);
      case "array":
      case "set":
      case "collection":
        return { type: "array", items: of(shape.item) };
      case "tuple":
        return {
          type: "array",
          ...shape.items.length > 0 && { prefixItems: shape.items.map(of) },
          items: false,
          minItems: shape.items.length,
        };
      case "record":
      case "map":
        return {
          type: "object",
          ...shape.key.shape.kind !== "string" &&
            {
              propertyNames: onlyStrings(
                this.schemaOf(
                  shape.key,
                  within(scope, { quotedNumbers: true }),
                ),
              ),
            },
          additionalProperties: of(shape.value),
        };
      case "object":
        return this.#object(shape, within(scope, shape.options));
      case "nullable":
        return anyOf([of(shape.inner), { type: "null" }]);
      case "default":
        if (typeof shape.value === "function") return of(shape.inner);
        return {
          ...of(shape.inner),
          default: JSON.parse(
            shape.inner.stringify(shape.value, {
              ...scope[1],
              nonFinite: "quoted",
            }),
          ),
        };
      case "optional":
      case "mapped":
      case "refined":
        return of(shape.inner);
      case "union":
        return anyOf(shape.variants.map(of));
      case "tagged":
        return {
          oneOf: [...shape.variants.map(of), ...this.#fallback(shape, scope)],
        };
      case "lazy":
        return this.#reference(shape.resolve(), scope);
      case "custom":
        return structuredClone(shape.schema ?? {});
      case "unknown":
      case "element":
      case "raw":
        return {};
    }
  }

  #object(
    { fields, options }: Extract<ContractShape, { kind: "object" }>,
    scope: Scope,
  ): JsonSchema {
    const properties = {};
    const required: string[] = [];
    let others: unknown = options.unknownMembers === "reject"
      ? false
      : undefined;
    for (const field of fields) {
      const schema = this.schemaOf(
        field.contract,
        within(scope, field.numbers),
      );
      if (field.name === undefined) others = schema.additionalProperties;
      else setOwn(properties, field.name, schema);
      if (field.required && !nullIsAbsence(field, options)) {
        required.push(field.name!);
      }
    }
    return {
      type: "object",
      properties,
      ...required.length > 0 && { required },
      ...others !== undefined && { additionalProperties: others },
    };
  }

  /** The branch, if there is one, for an object whose tag is none of the variants'. */
  #fallback(
    { tag, variants, fallback }: Extract<ContractShape, { kind: "tagged" }>,
    scope: Scope,
  ): JsonSchema[] {
    if (fallback === undefined) return [];
    const tags = variants.map((variant) => tagOfVariant(variant, tag)!);
    const name = tags[0]!.field.name!;
    const known = tags.map(({ field, options }) =>
      this.schemaOf(
        field.contract,
        within(within(scope, options), field.numbers),
      )
    );
    const unknown = {
      type: "object",
      properties: { [name]: { not: anyOf(known) } },
      required: [name],
    };
    return [{ allOf: [unknown, this.schemaOf(fallback, scope)] }];
  }

  #reference(target: Contract, scope: Scope): JsonSchema {
    const names = this.#names.get(target) ?? new Map<string, string>();
    this.#names.set(target, names);
    const rules = scope.map(({ quotedNumbers, nonFinite }) =>
      `${quotedNumbers} ${nonFinite}`
    ).join();
    let name = names.get(rules);
    if (name === undefined) {
      names.set(rules, name = `recursive${++this.#count}`);
      if (++this.#open > MAX_OPEN_DEFINITIONS) {
        throw new RangeError(
          'Cannot describe "contract": t.lazy makes a new contract at each level; have it return one that is declared once',
        );
      }
      this.definitions[name] = this.schemaOf(target, scope);
      this.#open--;
    }
    return { $ref: `#/$defs/${name}` };
  }
}

/** A key's schema without the branches for bare numbers, which a name cannot be. */
function onlyStrings(schema: JsonSchema): JsonSchema {
  if (!Array.isArray(schema.anyOf)) return schema;
  const branches = schema.anyOf.map(onlyStrings)
    .filter(({ type }) => type === undefined || type === "string");
  return branches.length > 0 ? anyOf(branches) : { not: {} };
}

/**
 * Describes a contract's JSON in JSON Schema 2020-12.
 *
 * The schema accepts all that the contract writes. It cannot see into the
 * functions of `map` and `refine`, and has names in their exact case only.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t, toJsonSchema } from "@ferrule/core/json";
 *
 * assert.deepEqual(toJsonSchema(t.object({ id: t.bigint(), note: t.optional(t.string()) })), {
 *   $schema: "https://json-schema.org/draft/2020-12/schema",
 *   type: "object",
 *   properties: { id: { type: "integer" }, note: { type: "string" } },
 *   required: ["id"],
 * });
 * ```
 */
export function toJsonSchema(
  contract: Contract,
  options?: JsonSchemaOptions,
): JsonSchema {
  codecOf(contract, "contract");
  const { quotedNumbers, nonFinite } = toSettings(options);
  const rules = { quotedNumbers, nonFinite };
  const builder = new SchemaBuilder(
    choice("formats", options?.formats, BOOLEANS),
  );
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...builder.schemaOf(contract, [rules, rules]),
    ...Object.keys(builder.definitions).length > 0 &&
      { $defs: builder.definitions },
  };
}
