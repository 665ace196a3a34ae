import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { stringify } from "../../values/stringify.ts";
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
  return options.map((each) => {
    try {
      return make(each);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }).filter((contract) => contract !== undefined);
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
    [t.nullable(t.literal("a")), { anyOf: [{ enum: ["a"] }, NULL] }],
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

test("no bigint in a schema is rounded", () => {
  const id = 9007199254740993n;
  const Row = t.object({
    id: t.default(t.bigint({ max: id }), id),
    ids: t.default(t.array(t.bigint()), [id, 7n]),
    kind: t.tagged("k", [
      t.object({ k: t.literal(id) }),
      t.object({ k: t.literal(id - 1n) }),
    ]),
  });
  const text = stringify(toJsonSchema(Row));
  for (
    const part of [
      `"maximum":${id}`,
      `"default":${id}`,
      `"default":[${id},7]`,
      `"const":${id}`,
      `"const":${id - 1n}`,
    ]
  ) {
    assert.ok(text.includes(part), part);
  }
  const byBuiltIn = (): string => JSON.stringify(toJsonSchema(Row));
  if ("rawJSON" in JSON) assert.equal(byBuiltIn(), text);
  else assert.throws(byBuiltIn, /would round it/);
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
