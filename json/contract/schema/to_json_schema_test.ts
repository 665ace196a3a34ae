import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { samples } from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";
import type { JsonSchemaOptions } from "../contract_options.ts";
import { toJsonSchema } from "./to_json_schema.ts";

const ajv = new Ajv2020({ strict: true, ownProperties: true });

function validator(
  contract: Contract,
  options?: JsonSchemaOptions,
): (text: string) => boolean {
  const validate = ajv.compile(
    JSON.parse(JSON.stringify(toJsonSchema(contract, options))),
  );
  return (text) => validate(JSON.parse(text));
}

test("ajv accepts what generated contracts write", () => {
  fc.assert(
    fc.property(samples(), fc.boolean(), ([contract, value], quotedNumbers) => {
      // ajv passes over a property of this name, on purpose.
      fc.pre(!JSON.stringify(toJsonSchema(contract)).includes("__proto__"));
      const text = contract.stringify(value, { quotedNumbers });
      assert.ok(validator(contract, { quotedNumbers })(text), text);
    }),
    SEEDED,
  );
});

test("ajv and the contract agree on what is wrong", () => {
  const Tree: Contract = t.object({ kids: t.array(t.lazy(() => Tree)) });
  const tagged = [
    t.object({ k: t.literal("a"), n: t.int32() }),
    t.object({ k: t.literal("b") }),
  ];
  const table: [Contract, good: string, ...bad: string[]][] = [
    [t.int32(), "1", "1.5", "2147483648", '"1"'],
    [t.bigint({ quotedNumbers: true }), '"1"', '"1.5"', '" 1"'],
    [t.number({ nonFinite: "quoted" }), '"NaN"', '"1"'],
    [t.date(), '"2026-04-03"', '"03/04/2026"'],
    [t.null(), "null", "0"],
    [t.nullable(t.enum(["a", 1])), "null", '"b"'],
    [t.tuple([t.string()]), '[""]', "[]", '["",""]', "[1]"],
    [t.tuple([]), "[]", "[1]"],
    [t.map(t.int32(), t.boolean()), '{"1":true}', '{"x":true}', '{"1":1}'],
    [
      t.object({ aB: t.string() }, {
        naming: "snake",
        unknownMembers: "reject",
      }),
      '{"a_b":""}',
      "{}",
      '{"a_b":"","c":1}',
    ],
    [
      t.object({ a: t.nullable(t.int32()), b: t.int32() }, { omitNulls: true }),
      '{"b":1}',
      '{"a":1}',
    ],
    [t.object({ rest: t.rest(t.int32()) }), '{"x":1}', '{"x":""}'],
    [t.tagged("k", tagged), '{"k":"b"}', '{"k":"a"}', '{"k":"c"}'],
    [
      t.tagged("k", tagged, { fallback: t.raw() }),
      '{"k":"c"}',
      '{"k":"a"}',
      "{}",
      "1",
    ],
    [Tree, '{"kids":[{"kids":[]}]}', '{"kids":[{"kids":[{}]}]}'],
    [
      t.custom({
        read: (reader) => reader.getString(),
        write: () => {},
        schema: { type: "string" },
      }),
      '""',
      "1",
    ],
  ];
  for (const [contract, good, ...bad] of table) {
    const accepts = validator(contract);
    for (const text of [good, ...bad]) {
      assert.deepEqual([accepts(text), contract.validate(text).ok], [
        text === good,
        text === good,
      ], text);
    }
  }
});

test("defaults and formats are stated", () => {
  const { properties } = toJsonSchema(
    t.object({ at: t.default(t.date(), new Date(0)) }),
    { formats: true },
  );
  const { at } = properties as Record<string, Record<string, unknown>>;
  assert.deepEqual([at!.format, at!.default], [
    "date-time",
    "1970-01-01T00:00:00.000Z",
  ]);
  assert.throws(() => toJsonSchema({} as never), /"contract"/);
});

test("a contract that never repeats itself is refused", () => {
  const endless = (): Contract => t.array(t.lazy(endless));
  assert.throws(() => toJsonSchema(endless()), /declared once/);
});
