import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import {
  assertBothWays,
  assertFault,
  refused,
  testBothWays,
  written,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

test("nothing is coerced", () => {
  const wrong: [Contract, string, RegExp][] = [
    [t.string(), "7", /expected a string but found the number 7/],
    [t.string(), "null", /found null/],
    [t.boolean(), '"true"', /expected a boolean/],
    [t.boolean(), "0", /expected a boolean/],
    [t.number(), '"1"', /pass quotedNumbers: true/],
    [t.number(), '"NaN"', /pass nonFinite: "quoted"/],
    [t.number(), "[1]", /found an array/],
    [t.int32(), "1.5", /expected an integer from/],
    [t.int32(), "2147483648", /expected an integer from/],
    [t.bigint(), "1e-1", /expected an integer/],
    [t.decimal(), "true", /expected a finite number/],
    [t.null(), "false", /expected null but found false/],
    [t.date(), '"03/04/2026"', /"03\/04\/2026".*not guessed/],
    [t.date(), '"2026-02-30T00:00:00Z"', /ISO 8601/],
    [t.date(), "1700000000", /ISO 8601/],
    [t.bytes(), '"a$=="', /base64/],
  ];
  for (const [contract, text, message] of wrong) {
    assertFault(faultOf(() => contract.deserialize(text)), "type", "", message);
  }
});

testBothWays("writing checks each field, at its pointer", () => {
  const wrong: [Contract, unknown, RegExp][] = [
    [t.int32(), null, /expected an integer .* but found null/],
    [t.int32(), 1.5, /the number 1.5/],
    [t.int32(), 2 ** 31, /the number 2147483648/],
    [t.number(), "1", /expected a number but found the string "1"/],
    [t.number(), NaN, /JSON has no NaN/],
    [t.bigint(), 1, /expected a bigint/],
    [t.decimal(), "1,5", /a number as text/],
    [t.string(), 1n, /the bigint 1/],
    [t.boolean(), 0, /expected a boolean/],
    [t.date(), "2026-01-01", /expected a Date/],
    [t.date(), new Date(NaN), /invalid/],
    [t.bytes(), [1], /expected a Uint8Array but found an array/],
    [t.enum(["a", "b"]), true, /expected "a" or "b" but found true/],
    [t.element(), {}, /expected a JsonElement/],
    [t.raw(), "1", /expected a Uint8Array/],
  ];
  for (const [contract, value, message] of wrong) {
    const Outer = t.object({
      ok: t.string(),
      rows: t.array(t.object({ n: contract })),
    });
    assertFault(
      refused(Outer, { ok: "", rows: [{ n: value }] }),
      "type",
      "/rows/0/n",
      message,
    );
  }
});

test("integers take any exact spelling, and long ones meet a limit", () => {
  assert.deepEqual(
    t.array(t.int32()).deserialize("[12.0, 1e2, -2147483648, -0]"),
    [12, 100, -(2 ** 31), 0],
  );
  assert.equal(t.bigint().deserialize("1.5e30"), 15n * 10n ** 29n);
  const Either = t.union([t.bigint(), t.decimal()]);
  assert.equal(faultOf(() => Either.deserialize("1e999999999")).code, "limit");
});

test("a number is refused if a double would make it another", () => {
  for (
    const text of [
      "9007199254740993",
      "-12345678901234567891",
      "1e999",
      "1".repeat(400),
    ]
  ) {
    assertFault(
      faultOf(() => t.number().deserialize(text)),
      "type",
      "",
      /t\.bigint\(\) or t\.decimal\(\)/,
    );
    assert.equal(
      t.number().deserialize(text, { numbers: "float" }),
      JSON.parse(text),
    );
  }
  const fine = [
    "9007199254740992",
    "1152921504606846976",
    "1152921504606847000",
    `1${"0".repeat(24)}`,
    `0.${"3".repeat(80)}`,
  ];
  for (const text of fine) {
    assert.equal(t.number().deserialize(text), JSON.parse(text));
  }
});

test("a quoted number follows JSON's grammar after unescaping", () => {
  const quoted = { quotedNumbers: true };
  for (
    const contract of [
      t.number(),
      t.int32(),
      t.bigint(),
      t.decimal(),
    ] as Contract[]
  ) {
    assert.equal(String(contract.deserialize('"1\\u0032"', quoted)), "12");
    for (
      const text of [" 12", "12 ", "1,200", "0x10", "", "+1", "01", "1.", "NaN"]
    ) {
      assert.equal(
        faultOf(() => contract.deserialize(`"${text}"`, quoted)).code,
        "type",
      );
    }
  }
});

testBothWays(
  "the nearest number handling wins, and reaches nullables, items and map values",
  () => {
    const Report = t.object({
      call: t.int32(),
      inner: t.object({
        maybe: t.nullable(t.bigint()),
        list: t.array(t.number()),
        table: t.map(t.string(), t.decimal()),
        below: t.object({ n: t.int32() }),
        bare: t.field(t.array(t.int32()), { quotedNumbers: false }),
        own: t.field(t.int32({ quotedNumbers: true }), {
          quotedNumbers: false,
        }),
      }, { quotedNumbers: true }),
      after: t.int32(),
    });
    const inner = {
      maybe: 2n,
      list: [3.5],
      table: new Map([["k", "4.0"]]),
      below: { n: 5 },
      bare: [6],
      own: 7,
    };
    const text =
      '{"call":1,"inner":{"maybe":"2","list":["3.5"],"table":{"k":"4.0"},"below":{"n":"5"},"bare":[6],"own":"7"},"after":8}';
    const value = { call: 1, inner, after: 8 };
    assertBothWays(Report, text, value);
    assert.equal(
      written(Report, value, { quotedNumbers: true }),
      text.replace(":1,", ':"1",').replace(":8", ':"8"'),
    );
    assert.equal(
      faultOf(() =>
        Report.deserialize(text.replace("[6]", '["6"]'), {
          quotedNumbers: true,
        })
      ).pointer,
      "/inner/bare/0",
    );
    assert.equal(
      faultOf(() => Report.deserialize(text.replace(":8", ':"8"'))).pointer,
      "/after",
    );
  },
);

testBothWays("reading and writing have their own number handling", () => {
  const Lenient = t.object({ n: t.number() }, {
    read: { quotedNumbers: true, nonFinite: "quoted" },
  });
  assert.deepEqual(Lenient.deserialize('{"n":"-Infinity"}'), { n: -Infinity });
  assert.equal(written(Lenient, Lenient.deserialize('{"n":"1"}')), '{"n":1}');
  assert.equal(refused(Lenient, { n: NaN }).pointer, "/n");
  const Quoting = t.object({
    n: t.field(t.bigint(), { write: { quotedNumbers: true } }),
  });
  assert.equal(written(Quoting, { n: 1n }), '{"n":"1"}');
  assert.equal(faultOf(() => Quoting.deserialize('{"n":"1"}')).code, "type");
});

testBothWays(
  "a call may allow bare NaN, and a field may still refuse it",
  () => {
    const Pair = t.object({
      a: t.number(),
      b: t.number({ nonFinite: "reject" }),
    });
    const bare = { nonFinite: "bare" } as const;
    assert.deepEqual(Pair.deserialize('{"a":NaN,"b":1}', bare), {
      a: NaN,
      b: 1,
    });
    assert.equal(
      written(Pair, { a: Infinity, b: 1 }, bare),
      '{"a":Infinity,"b":1}',
    );
    assert.equal(
      faultOf(() => Pair.deserialize('{"a":1,"b":NaN}', bare)).pointer,
      "/b",
    );
    assert.equal(refused(Pair, { a: 1, b: NaN }, bare).pointer, "/b");
    assert.throws(() => t.number(bare as never), {
      name: "TypeError",
      message: /"nonFinite"/,
    });
  },
);

test("literals and enums match by value, however they are spelled", () => {
  const Mixed = t.enum(["a", 10, 9007199254740993n, false, null]);
  assert.deepEqual(
    t.array(Mixed).deserialize(
      '["\\u0061", 1e1, 9007199254740993, false, null]',
    ),
    ["a", 10, 9007199254740993n, false, null],
  );
  for (
    const text of [
      '"A"',
      '"10"',
      "9007199254740992",
      "10.000000000000000001",
      "true",
      "[]",
    ]
  ) {
    assertFault(
      faultOf(() => Mixed.deserialize(text)),
      "type",
      "",
      /expected "a", 10, 9007199254740993, false or null/,
    );
  }
  const Many = t.enum([..."abcdefghij"]);
  assertBothWays(Many, '"j"', "j");
  assert.equal(faultOf(() => Many.deserialize('"k"')).code, "type");
});

test("an enum object gives its values, without TypeScript's reverse entries", () => {
  const compiled = { 0: "Low", 1: "High", Low: 0, High: 1, Other: "other" };
  assert.deepEqual(t.enum(compiled).shape, {
    kind: "enum",
    values: [0, 1, "other"],
  });
});
