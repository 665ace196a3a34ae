import assert from "node:assert/strict";
import { test } from "node:test";
import { serializeToStream } from "../../stream/write/serialize_to_stream.ts";
import { faultOf } from "../../_testing.ts";
import {
  issuesOf,
  refused,
  rulesBroken,
  testBothWays,
  written,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

/** Asserts which values a contract takes, and the rule that each other breaks, in all three ways in. */
function assertRules(
  contract: Contract,
  good: unknown[],
  bad: [value: unknown, rule: string][],
): void {
  // Inside an object, so that generated code has a part in it.
  const Holder = t.object({ it: contract });
  const text = (it: unknown): string => JSON.stringify({ it });
  for (const it of good) {
    assert.equal(written(Holder, Holder.deserialize(text(it))), text(it));
    assert.equal(Holder["~standard"].validate({ it }).issues, undefined);
  }
  for (const [it, rule] of bad) {
    assert.deepEqual(rulesBroken(Holder, text(it)), [`/it ${rule}`], text(it));
    assert.throws(() => Holder.deserialize(text(it)), { rule, pointer: "/it" });
    assert.throws(() => Holder.stringify({ it }), { rule, pointer: "/it" });
    assert.equal(Holder["~standard"].validate({ it }).issues?.[0]?.rule, rule);
  }
}

testBothWays("a string's length is in code points", () => {
  assertRules(
    t.string({ minLength: 2, maxLength: 3 }),
    ["ab", "😀😀", "😀😀😀", "\ud800\ud800", "e\u0301"],
    [["a", "minLength"], ["😀", "minLength"], ["abcd", "maxLength"], [
      "😀a😀a",
      "maxLength",
    ]],
  );
});

testBothWays("a pattern keeps no state, and matches code points", () => {
  assertRules(t.string({ pattern: /b/g }), ["ab", "ab", "b"], [[
    "a",
    "pattern",
  ]]);
  assertRules(t.string({ pattern: /b/y }), ["b", "b"], [["ab", "pattern"]]);
  assertRules(t.string({ pattern: /^.$/ }), ["😀"], [["ab", "pattern"]]);
  assertRules(t.string({ pattern: "^\\p{Lu}" }), ["É"], [["é", "pattern"]]);
  assertRules(t.string({ pattern: /^k\-$/i }), ["K-"], [[
    "\u212a-",
    "pattern",
  ]]);
});

testBothWays("numbers keep to their bounds", () => {
  for (const make of [t.number, t.integer, t.int32, t.float32]) {
    assertRules(make({ min: 1, max: 3 }), [1, 3], [[0, "min"], [4, "max"]]);
    assertRules(make({ above: 1, below: 3 }), [2], [[1, "above"], [
      3,
      "below",
    ]]);
    assertRules(make({ multipleOf: 5 }), [0, -15], [[7, "multipleOf"]]);
  }
  assertRules(t.float32({ max: 26.6, multipleOf: 0.1 }), [26.6], [
    [26.7, "max"],
    [0.15, "multipleOf"],
  ]);
  const Quoted = t.number({ min: 0, quotedNumbers: true, nonFinite: "quoted" });
  assert.deepEqual(
    ['"-1"', '"NaN"', '"Infinity"'].map((text) => rulesBroken(Quoted, text)),
    [["min"], ["min"], []],
  );
});

test("bigints and decimals are compared exactly", () => {
  const Id = t.bigint({ min: 1, max: 2n ** 63n - 1n, multipleOf: 7n });
  assert.equal(Id.deserialize("9223372036854775807"), 2n ** 63n - 1n);
  assert.deepEqual(rulesBroken(Id, "9223372036854775808"), [
    "max",
    "multipleOf",
  ]);
  assert.throws(() => Id.stringify(0n), { rule: "min" });
  const Price = t.decimal({
    above: 0,
    max: 100,
    below: Infinity,
    multipleOf: 0.05,
  });
  assert.equal(Price.deserialize("19.950"), "19.950");
  assert.deepEqual(rulesBroken(Price, "100.00000000000000000001"), [
    "max",
    "multipleOf",
  ]);
  assert.deepEqual(rulesBroken(Price, "1e999999999"), ["max"]);
  assert.throws(() => Price.stringify("-0.0"), { rule: "above" });
});

test("multipleOf goes by decimal digits", () => {
  const Cents = t.number({ multipleOf: 0.01 });
  for (let cents = -300; cents < 2100; cents++) {
    assert.ok(Cents.validate(`${cents}e-2`).ok, `${cents}`);
    assert.ok(!Cents.validate(`${cents}5e-3`).ok, `${cents}`);
  }
  const table: [step: number, text: string, fits: boolean][] = [
    [0.01, "0.30000000000000004", false],
    [0.01, "12345678901234.56", true],
    [0.01, "1e300", true],
    [3, "1e300", false],
    [0.125, "1e21", true],
    [1e-30, "3e-30", true],
    [1e-30, "3e-31", false],
    [1e21, "5", false],
  ];
  for (const [multipleOf, text, fits] of table) {
    assert.equal(t.number({ multipleOf }).validate(text).ok, fits, text);
  }
});

testBothWays("arrays and sets keep to their lengths", () => {
  const bounds = { minLength: 1, maxLength: 2 };
  assertRules(t.array(t.int32(), bounds), [[1], [1, 2]], [[[], "minLength"], [[
    1,
    2,
    3,
  ], "maxLength"]]);
  assertRules(t.collection(Array<number>, t.int32(), bounds), [[1]], [[
    [],
    "minLength",
  ]]);
  const Pair = t.set(t.int32(), { minLength: 2, maxLength: 2 });
  assert.deepEqual(Pair.deserialize("[1, 2, 1]"), new Set([1, 2]));
  assert.deepEqual(rulesBroken(Pair, "[1, 1]"), ["minLength"]);
  assert.deepEqual(rulesBroken(Pair, '["x"]'), ["/0 type", "minLength"]);
  assert.equal(refused(Pair, new Set([1, 2, 3])).code, "type");
});

test("a stream counts the items of a source as they come", async () => {
  const Few = t.array(t.int32(), { minLength: 2, maxLength: 3 });
  let closed = 0;
  async function* upTo(count: number) {
    try {
      for (let i = 0; i < count; i++) yield i;
    } finally {
      closed++;
    }
  }
  for (const rows of [Few, t.union([Few, t.array(t.string())])]) {
    const type: Contract = t.object({ rows });
    const text = (count: number) =>
      new Response(serializeToStream({ rows: upTo(count) }, { type })).text();
    assert.equal(await text(2), '{"rows":[0,1]}');
    await assert.rejects(text(1), { rule: "minLength", pointer: "/rows" });
    await assert.rejects(text(Infinity), {
      rule: "maxLength",
      pointer: "/rows",
    });
  }
  assert.equal(closed, 6);
});

test("validate reports every rule that a value breaks, and a length beside its items' faults", () => {
  const Password = t.string({ minLength: 12, pattern: /\d/ })
    .refine((text) => text !== text.toLowerCase(), "mixed case")
    .refine((text) => !text.includes("pass"), "hard to guess");
  assert.deepEqual(
    issuesOf(Password, '"password"').map(({ reason }) => reason),
    [
      "must have at least 12 characters",
      "must match the pattern \\d",
      "must be mixed case",
      "must be hard to guess",
    ],
  );
  assert.deepEqual(rulesBroken(Password, "7"), ["type"]);
  assert.deepEqual(
    rulesBroken(t.array(t.int32({ min: 0 }), { maxLength: 1 }), '[-1, "x"]'),
    ["maxLength", "/0 min", "/1 type"],
  );
});

test("a refinement that leans on a broken rule adds no issue by throwing, and map never sees such a value", () => {
  const First = t.array(t.string(), { minLength: 1 }).refine(
    ([first]) => first!.length > 0,
    "named",
  );
  assert.deepEqual(rulesBroken(First, "[]"), ["minLength"]);
  const Mapped = t.string({ minLength: 1 }).map(() => assert.fail("was mapped"))
    .refine(() => assert.fail("was tested"), "x");
  assert.deepEqual(issuesOf(Mapped, '""').map(({ cause }) => cause), [
    undefined,
  ]);
});

test("a failed constraint or refinement never shows a string", () => {
  const never = (contract: Contract) => contract.refine(() => false, "strong");
  const long = t.string({ minLength: 12 });
  for (
    const contract of [
      long,
      t.string({ maxLength: 1, pattern: /x/, format: "email" }),
      never(t.string()),
      never(t.unknown()),
      t.nullable(long),
      t.union([t.literal("none"), long]),
      t.union([t.literal("none"), never(t.string())]),
      t.union([t.null(), t.union([t.literal("none"), never(t.string())])]),
    ]
  ) {
    const shown = JSON.stringify([
      issuesOf(contract, '"hunter2"'),
      faultOf(() => contract.deserialize('"hunter2"')),
      refused(contract, "hunter2"),
      contract["~standard"].validate("hunter2"),
    ]);
    assert.doesNotMatch(shown, /hunter2/);
  }
});

test("bounds that nothing satisfies are refused at declaration", () => {
  const impossible = [
    () => t.string({ minLength: 3, maxLength: 2 }),
    () => t.string({ minLength: -1 }),
    () => t.array(t.null(), { maxLength: 1.5 }),
    () => t.set(t.null(), { minLength: 2, maxLength: 1 }),
    () => t.number({ min: 2, max: 1 }),
    () => t.number({ above: 1, max: 1 }),
    () => t.number({ min: NaN }),
    () => t.number({ min: Infinity }),
    () => t.number({ multipleOf: 0 }),
    () => t.number({ min: 0.11, max: 0.19, multipleOf: 0.1 }),
    () => t.integer({ above: 1, below: 2 }),
    () => t.integer({ min: -4, max: -1, multipleOf: 2.5 }),
    () => t.int32({ min: 2 ** 31 }),
    () => t.float32({ min: 1e39 }),
    () => t.bigint({ above: 2n ** 64n, max: 2n ** 64n }),
    () => t.default(t.int32({ min: 1 }), 0),
    () => t.default(t.array(t.null(), { minLength: 1 }), []),
  ];
  for (const declare of impossible) {
    assert.throws(declare, RangeError, `${declare}`);
  }
  t.number({ min: 1, max: 1 });
  t.number({ above: 0.1, max: 0.2, multipleOf: 0.1 });
  t.integer({ min: -5, max: -1, multipleOf: 2.5 });
  t.string({ maxLength: Infinity });
  for (
    const [declare, name] of [
      [() => t.number({ min: "1" as never }), /"min"/],
      [() => t.string({ pattern: 1 as never }), /"pattern"/],
      [() => t.string({ format: "ip" as never }), /"format"/],
      [() => t.string({ reason: 1 as never }), /"reason"/],
      [() => t.string("email" as never), /"options"/],
    ] as const
  ) assert.throws(declare, { name: "TypeError", message: name });
});

test("shape has the constraints that were declared, and no others", () => {
  assert.deepEqual(t.string().shape, { kind: "string" });
  assert.deepEqual(t.string({ minLength: 1, format: "uuid" }).shape, {
    kind: "string",
    minLength: 1,
    format: "uuid",
  });
  assert.deepEqual(t.int32({ above: 0 }).shape, {
    kind: "int32",
    numbers: undefined,
    above: 0,
  });
  const item = t.null();
  assert.deepEqual(t.set(item, { maxLength: 2 }).shape, {
    kind: "set",
    item,
    maxLength: 2,
  });
  // `map` passes an index where the options go.
  const Letter = t.union((["a", "b"] as const).map(t.literal));
  assert.equal(Letter.deserialize('"b"'), "b");
});

test("a constraint that a builder lacks is refused, not ignored", () => {
  const declarations = [
    () => t.string({ min: 3 } as never),
    () => t.array(t.string(), { minItems: 1 } as never),
    () => t.set(t.string(), { pattern: /a/ } as never),
    () => t.integer({ minimum: 1 } as never),
    () => t.decimal({ maxLength: 9 } as never),
  ];
  for (const declare of declarations) {
    assert.throws(declare, { name: "TypeError", message: /has no constraint/ });
  }
  const shared = { quotedNumbers: true, min: undefined, label: "Count" };
  assert.equal(t.int32(shared).deserialize('"1"'), 1);
});
