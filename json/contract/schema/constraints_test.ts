import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { compareDecimals } from "../../_core/numbers.ts";
import { JsonError } from "../../json_error.ts";
import { JsonNumber } from "../../json_number.ts";
import type { Contract } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";
import * as t from "../t.ts";
import { toJsonSchema } from "./to_json_schema.ts";

// Without a precision, ajv divides in binary, and refuses 19.99 as a multiple of 0.01.
const OPTIONS = {
  strict: true,
  formats: fullFormats,
  multipleOfPrecision: 9,
  code: { optimize: false },
};
const AJV = {
  "draft-2020-12": new Ajv2020(OPTIONS),
  "draft-07": new Ajv(OPTIONS),
};
const TARGETS = ["draft-2020-12", "draft-07"] as const;

function assertAgreement(
  contract: Contract,
  values: unknown[],
  target: typeof TARGETS[number],
): void {
  const schema = toJsonSchema(contract, { target });
  const accepts = AJV[target].compile(schema);
  for (const value of values) {
    const text = JSON.stringify(value);
    assert.equal(
      contract.validate(text).ok,
      accepts(value),
      `${text} under ${JSON.stringify(schema)}`,
    );
  }
}

/** What `make` gives for each of `options`, leaving out impossible bounds. */
function declared<O>(
  options: fc.Arbitrary<O>,
  make: (options: O) => Contract,
): fc.Arbitrary<Contract> {
  return options.map((each) => unless(RangeError, () => make(each)))
    .filter((contract) => contract !== undefined);
}

/** `action()`, or `undefined` if it throws a `Refusal`. */
function unless<T>(
  Refusal: new (...args: never[]) => Error,
  action: () => T,
): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

test("ajv and the contract agree on generated constraints", () => {
  const some = { requiredKeys: [] };
  const lengths = { minLength: fc.nat(4), maxLength: fc.nat(5) };
  const number = fc.oneof(
    fc.integer({ min: -6, max: 6 }),
    fc.integer({ min: -60, max: 60 }).map((n) => n / 10),
  );
  const bounds = fc.record({
    min: number,
    max: number,
    above: number,
    below: number,
    multipleOf: fc.constantFrom(2, 3, 0.5, 0.1, 0.01, 1.5),
  }, some);
  const pattern = fc.constantFrom<RegExp | string>(
    /^.{2}$/,
    /b/g,
    /^[a-b-]+$/i,
    /^[^-a]/i,
    /a.b/s,
    /^b$/m,
    /a\-|\ /,
    "^\\p{Ll}",
  );
  const text = fc.string({
    unit: fc.constantFrom(..."abAB- \n😀é"),
    maxLength: 6,
  });
  const distinct = fc.uniqueArray(fc.integer({ min: -6, max: 6 }), {
    maxLength: 6,
  });
  const kinds: [fc.Arbitrary<Contract>, fc.Arbitrary<unknown>][] = [
    [declared(fc.record({ ...lengths, pattern }, some), t.string), text],
    ...[t.number, t.integer, t.int32, t.float32, t.bigint, t.decimal].map((
      make,
    ): [fc.Arbitrary<Contract>, fc.Arbitrary<unknown>] => [
      declared(bounds, make),
      number,
    ]),
    [
      declared(
        fc.record(lengths, some),
        (options) => t.array(t.int32({ min: -4 }), options),
      ),
      distinct,
    ],
    [
      declared(
        fc.record(lengths, some),
        (options) => t.set(t.int32(), options),
      ),
      distinct,
    ],
    [
      declared(
        fc.record(lengths, some),
        (options) => t.map(t.string(options), t.null()),
      ),
      text.map((key) => ({ [key]: null })),
    ],
  ];
  for (const [contracts, values] of kinds) {
    fc.assert(
      fc.property(
        contracts,
        fc.array(values, { minLength: 30, maxLength: 30 }),
        fc.constantFrom(...TARGETS),
        assertAgreement,
      ),
      { ...SEEDED, numRuns: values === text ? 80 : 20 },
    );
  }
});

test("ajv and the contract agree on formats, tuples, tags and recursion, in each draft", () => {
  const Tree: Contract = t.object({
    kids: t.array(t.lazy(() => Tree).describe("A branch")),
  });
  const Strict = t.object({ n: t.int32() }, { unknownMembers: "reject" });
  const tags = [
    { $type: "a", n: 1 },
    { $type: "a", n: 1, m: 1 },
    { $type: "b", n: 1 },
    { n: 1 },
    {},
  ];
  const table: [Contract, unknown[]][] = [
    [t.string({ format: "url" }), ["https://example.com", "example.com"]],
    [t.string({ format: "email" }), ["a@b.co", "a"]],
    [t.integer(), [2 ** 53 - 1, 2 ** 53]],
    [t.tuple([t.string(), t.null()]), [["", null], [""], ["", null, 1], [
      null,
      "",
    ]]],
    [Tree, [{ kids: [{ kids: [] }] }, { kids: [{}] }]],
    [t.tagged("$type", { a: Strict }), tags],
    [
      t.tagged("$type", { a: Strict }, {
        fallback: t.object({ n: t.int32() }),
      }),
      tags,
    ],
  ];
  for (const target of TARGETS) {
    for (const [contract, values] of table) {
      assertAgreement(contract, values, target);
    }
  }
});

test("a pattern that JSON Schema cannot spell is left out, not changed", () => {
  for (const pattern of [/é/i, /(a)\1/i, /a{/]) {
    assert.equal(toJsonSchema(t.string({ pattern })).pattern, undefined);
  }
});

test("descriptions reach the schema, with examples as JSON", () => {
  const At = t.object({ atTime: t.date().describe("When") }, {
    naming: "snake",
  })
    .describe({
      title: "At",
      examples: [{ atTime: new Date(0) }],
      deprecated: true,
    });
  const { title, examples, deprecated, properties } = toJsonSchema(At);
  assert.deepEqual([title, examples, deprecated], ["At", [{
    at_time: "1970-01-01T00:00:00.000Z",
  }], true]);
  assert.equal(
    (properties as Record<string, JsonSchema>).at_time!.description,
    "When",
  );
});

test("an example that does not fit is refused", () => {
  assert.throws(
    () =>
      toJsonSchema(t.array(t.int32({ min: 1 })).describe({ examples: [[0]] })),
    /"examples" does not fit it at \/0: .* at least 1/,
  );
});

test("OpenAPI 3.0 gets only its own keywords", () => {
  const schema = (contract: Contract) =>
    toJsonSchema(contract, { target: "openapi-3.0" });
  const NULL = { type: "string", nullable: true, enum: [null] };
  const table: [Contract, JsonSchema][] = [
    [t.nullable(t.string()).describe({ examples: ["a"] }), {
      type: "string",
      nullable: true,
      example: "a",
    }],
    [t.nullable(t.literal("a")), {
      anyOf: [{ type: "string", enum: ["a"] }, NULL],
    }],
    [t.number({ above: 0, max: 5, below: 9 }), {
      type: "number",
      minimum: 0,
      exclusiveMinimum: true,
      maximum: 5,
    }],
    [t.tuple([t.boolean()]), {
      type: "array",
      items: { anyOf: [{ type: "boolean" }] },
      minItems: 1,
      maxItems: 1,
    }],
    [t.tuple([]), { type: "array", items: {}, minItems: 0, maxItems: 0 }],
    [t.map(t.int32(), t.bytes()), {
      type: "object",
      additionalProperties: { type: "string", format: "byte" },
    }],
    // Data is not a schema, whatever it looks like.
    [t.default(t.unknown(), { const: 1 }), { default: { const: 1 } }],
    [t.object({ const: t.null() }), {
      type: "object",
      properties: { const: NULL },
      required: ["const"],
    }],
  ];
  for (const [contract, expected] of table) {
    assert.deepEqual(schema(contract), expected);
  }
});

test("a schema is plain JSON, and rounds no number that would then be false", () => {
  const id = 2n ** 53n + 1n;
  const custom = t.custom({
    read: () => 0,
    write() {},
    schema: { maximum: new JsonNumber(`${id}`), default: id, examples: [7n] },
  });
  const integer = (rest: JsonSchema) => ({ type: "integer", ...rest });
  const table: [Contract, JsonSchema][] = [
    [
      t.bigint({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      integer({ minimum: -(2 ** 63), maximum: 2 ** 63 }),
    ],
    [
      t.bigint({ min: id, max: id }),
      integer({ minimum: 2 ** 53, maximum: 2 ** 53 + 2 }),
    ],
    [
      t.bigint({ above: 0n, max: 10n ** 400n, multipleOf: id }),
      integer({ exclusiveMinimum: 0 }),
    ],
    [
      t.default(t.bigint({ multipleOf: 5n }), 10n ** 18n),
      integer({ multipleOf: 5, default: 1e18 }),
    ],
    [t.default(t.array(t.bigint()), [id, 7n]), {
      type: "array",
      items: integer({}),
    }],
    [t.bigint().describe({ examples: [id, 7n] }), integer({ examples: [7] })],
    [t.default(t.decimal(), "0.12345678901234567890"), { type: "number" }],
    [t.literal(id), integer({ minimum: 2 ** 53, maximum: 2 ** 53 + 2 })],
    [t.float32({ min: 0.1, max: 99999999 }), {
      type: "number",
      minimum: 0.1,
      maximum: 1e8,
    }],
    [custom, { maximum: 2 ** 53 + 2, examples: [7] }],
  ];
  for (const [contract, expected] of table) {
    const { $schema: _, ...schema } = toJsonSchema(contract);
    assert.deepEqual(schema, expected);
    assert.deepEqual(JSON.parse(JSON.stringify(schema)), expected);
    assert.deepEqual(structuredClone(schema), expected);
  }
});

test("tags that no double tells apart are all accepted", () => {
  const id = 2n ** 53n + 1n;
  const Row = t.tagged("k", [
    t.object({ k: t.literal(id) }),
    t.object({ k: t.literal(id - 1n) }),
  ], { fallback: t.object({ k: t.bigint() }) });
  const accepts = AJV["draft-2020-12"].compile(toJsonSchema(Row));
  for (const k of [id - 1n, id, id + 1n]) {
    assert.ok(accepts(JSON.parse(Row.stringify({ k }))));
  }
  assert.ok(!accepts({ k: "a" }));
});

test("a schema accepts the numbers that are written at its bounds", () => {
  const bounds = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
    fc.integer(),
    fc.bigInt(-(2n ** 70n), 2n ** 70n),
    fc.constantFrom(99999999, 16777217, 1e-50, 2 ** 63, 2n ** 53n, 2n ** 63n),
  );
  const doubles = (bound: number | bigint) =>
    [0, 2e-16, -2e-16, 1e-7, -1e-7].map((by) => Number(bound) * (1 + by));
  const integers = (bound: number | bigint) =>
    [-1n, 0n, 1n].map((by) =>
      by + BigInt(typeof bound === "bigint" ? bound : Math.round(bound))
    );
  const kinds = [
    [t.number, doubles],
    [t.float32, doubles],
    [t.integer, doubles],
    [t.bigint, integers],
    [
      t.decimal,
      (bound: number | bigint) => [...integers(bound), bound].map(String),
    ],
  ] as const;
  const rules = [
    ["min", "minimum", 1],
    ["above", "exclusiveMinimum", 1],
    ["max", "maximum", -1],
    ["below", "exclusiveMaximum", -1],
  ] as const;
  let written = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...kinds),
      fc.constantFrom(...rules),
      bounds,
      ([make, near], [rule, keyword, inward], bound) => {
        const contract = unless(
          RangeError,
          (): Contract => make({ [rule]: bound }),
        );
        fc.pre(contract !== undefined);
        const schema = toJsonSchema(contract);
        const accepts = AJV["draft-2020-12"].compile(schema);
        for (const value of near(bound)) {
          const text = unless(JsonError, () => contract.stringify(value));
          if (text === undefined) continue;
          written++;
          const message = `${text} under ${JSON.stringify(schema)}`;
          assert.ok(accepts(JSON.parse(text)), message);
          // A validator may also compare the digits themselves.
          if (keyword in schema) {
            assert.ok(
              inward * compareDecimals(text, `${schema[keyword]}`) >= 0,
              message,
            );
          }
        }
      },
    ),
    { ...SEEDED, numRuns: 500 },
  );
  assert.ok(written > 500);
});

test("enums and literals have their type", () => {
  const table: [Contract, JsonSchema][] = [
    [t.literal(true), { type: "boolean", const: true }],
    [t.enum(["a", "b"]), { type: "string", enum: ["a", "b"] }],
    [t.enum([1, 2n]), { type: "integer", enum: [1, 2] }],
    [t.enum([1, "a", 1.5, null]), {
      anyOf: [{ type: "string", const: "a" }, {
        type: "number",
        enum: [1, 1.5],
      }, { type: "null" }],
    }],
  ];
  for (const [contract, expected] of table) {
    const { $schema: _, ...schema } = toJsonSchema(contract);
    assert.deepEqual(schema, expected);
  }
});

test("with refPrefix, the definitions of several contracts share one document", () => {
  const Tree: Contract = t.object({ kids: t.array(t.lazy(() => Tree)) })
    .describe({ title: "Tree" });
  const Link: Contract = t.object({ next: t.optional(t.lazy(() => Link)) });
  const Nest: Contract = t.array(t.lazy(() => Nest));
  const schemas: JsonSchema = {};
  const properties = Object.fromEntries(
    Object.entries({ Tree, Link, Nest, Again: Link }).map(
      ([name, contract]) => {
        const { definitions, ...schema } = toJsonSchema(contract, {
          target: "openapi-3.0",
          refPrefix: "#/components/schemas/",
        });
        Object.assign(schemas, definitions);
        return [name, schema];
      },
    ),
  );
  assert.match(Object.keys(schemas).join(), /^Tree(,recursive1_\w+){2}$/);
  const accepts = new Ajv({ strict: false }).compile({
    properties,
    components: { schemas },
  });
  assert.ok(
    accepts({
      Tree: { kids: [{ kids: [] }] },
      Link: { next: { next: {} } },
      Nest: [[[]]],
    }),
  );
  for (
    const bad of [{ Tree: { kids: [{}] } }, { Link: { next: [] } }, {
      Nest: [{}],
    }]
  ) {
    assert.ok(!accepts(bad));
  }
  assert.throws(
    () => toJsonSchema(Tree, { refPrefix: 1 as never }),
    /"refPrefix"/,
  );
});

test("a custom schema's references still lead to its own parts", () => {
  const custom = (schema: JsonSchema) =>
    t.custom({ read: () => 0, write() {}, schema });
  const listOf = (type: string) => ({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "array",
    items: { $ref: "#/$defs/a~1b" },
    $defs: { "a/b": { type } },
  });
  const Strings = custom(listOf("string"));
  const contract = t.object({
    a: Strings,
    b: custom(listOf("integer")),
    c: t.lazy(() => Strings),
    d: custom({ type: "array", items: { $ref: "#" }, default: { $ref: "#" } }),
  }).partial();
  for (const target of TARGETS) {
    const schema = toJsonSchema(contract, { target });
    assert.match(JSON.stringify(schema), /"default":{"\$ref":"#"}/);
    const accepts = AJV[target].compile(schema);
    assert.ok(accepts({ a: ["x"], b: [1], c: ["x"], d: [[[]]] }));
    for (const bad of [{ a: [1] }, { b: ["x"] }, { c: [1] }, { d: [{}] }]) {
      assert.ok(!accepts(bad));
    }
  }
});
