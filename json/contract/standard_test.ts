import assert from "node:assert/strict";
import { test } from "node:test";
import type {
  StandardJSONSchemaV1,
  StandardSchemaV1,
} from "@standard-schema/spec";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { toPointer } from "../_core/place.ts";
import { readItems } from "../stream/read/read_items.ts";
import { deserialize } from "../values/deserialize.ts";
import { stringify } from "../values/serialize.ts";
import { samples, testBothWays } from "./_testing.ts";
import type { Contract } from "./contract.ts";
import * as t from "./t.ts";

const validate = (contract: Contract, value: unknown) =>
  contract["~standard"].validate(value);

/** Each issue as its path and its rule. */
const broken = (contract: Contract, value: unknown): unknown[] | undefined =>
  validate(contract, value).issues?.map(({ path, rule }) => [...path, rule]);

test("a contract is a Standard Schema and a Standard JSON Schema", () => {
  const Order = t.object(
    { placedAt: t.date(), size: t.default(t.int32(), 1) },
    { naming: "snake" },
  );
  type Input = { placed_at: string; size?: number | undefined };
  type Output = { placedAt: Date; size: number };
  const schema:
    & StandardSchemaV1<Input, Output>
    & StandardJSONSchemaV1<Input, Output> = Order;
  const { version, vendor, validate, jsonSchema } = schema["~standard"];
  assert.deepEqual([version, vendor], [1, "ferrule"]);
  assert.deepEqual(validate({ placed_at: "1970-01-01", pin: 1 }), {
    value: { placedAt: new Date(0), size: 1 },
  });
  assert.deepEqual(validate({ size: 1 }), {
    issues: [{
      message: "is required",
      path: ["placed_at"],
      rule: "required",
      reason: "is required",
    }],
  });
  const target = "draft-07";
  assert.deepEqual(jsonSchema.input({ target }).required, ["placed_at"]);
  assert.deepEqual(jsonSchema.output({ target }).required, [
    "placed_at",
    "size",
  ]);
  assert.throws(() => jsonSchema.input({ target: "draft-04" }), /"target"/);
});

/** `data` with the value at its `index`th place replaced. */
function replaced(data: unknown, index: number, other: unknown): unknown {
  const visit = (value: unknown): unknown => {
    if (index-- === 0) return other;
    if (Array.isArray(value)) return value.map(visit);
    return typeof value !== "object" || value === null
      ? value
      : Object.fromEntries(
        Object.entries(value).map(([name, item]) => [name, visit(item)]),
      );
  };
  return visit(data);
}

testBothWays(
  "validate agrees with reading the value's text",
  () => {
    const others = fc.constantFrom<unknown>(
      null,
      true,
      0,
      -1,
      1.5,
      1e-7,
      "",
      "a",
      "7",
      "none",
      [],
      [1],
      {},
      { a: 1 },
    );
    fc.assert(
      fc.property(
        samples(),
        fc.nat(8),
        others,
        ([contract, value], index, other) => {
          const parsed = replaced(
            deserialize(contract.serialize(value)),
            index,
            other,
          );
          const read = contract.validate(stringify(parsed));
          const result = validate(contract, parsed);
          if (read.ok) return assert.deepEqual(result, { value: read.value });
          const { issues } = result;
          assert.deepEqual(
            issues?.map((
              { path, rule, message },
            ) => [toPointer(path), rule, message]),
            read.issues.map((
              { pointer, rule, reason },
            ) => [pointer, rule, reason]),
          );
        },
      ),
      { ...SEEDED, numRuns: 600 },
    );
  },
);

test("a path has indexes as numbers, and names as they are in JSON", () => {
  const Table = t.record(t.array(t.object({ "a/b": t.string() })));
  assert.deepEqual(broken(Table, { 0: [{}, { "a/b": 1 }] }), [[
    "0",
    0,
    "a/b",
    "required",
  ], ["0", 1, "a/b", "type"]]);
});

test("a number past 2^53 is refused where the exact integer is needed", () => {
  const Row = t.object({ id: t.bigint(), n: t.optional(t.number()) });
  const parsed = JSON.parse('{"id": 9007199254740993, "n": 9007199254740993}');
  assert.deepEqual(broken(Row, parsed), [["id", "rounded"]]);
  assert.match(validate(Row, parsed).issues![0]!.message, /2\^53.*rounded/);
  assert.deepEqual(broken(t.literal(2n ** 53n), 2 ** 53), [["rounded"]]);
  assert.deepEqual(broken(t.array(t.bigint()), [2n ** 53n, -1e21]), [[
    1,
    "rounded",
  ]]);
  assert.deepEqual(validate(Row, { id: 2 ** 53 - 1 }), {
    value: { id: 2n ** 53n - 1n },
  });
  assert.deepEqual(validate(t.union([t.bigint(), t.number()]), 2 ** 60), {
    value: 2 ** 60,
  });
  const libraryOptions = { quotedNumbers: true };
  assert.deepEqual(
    Row["~standard"].validate({ id: "9007199254740993" }, { libraryOptions }),
    { value: { id: 9007199254740993n } },
  );
});

test("no input at all is an absent value", () => {
  assert.deepEqual(validate(t.optional(t.string()), undefined), {
    value: undefined,
  });
  assert.deepEqual(validate(t.default(t.int32(), 5), undefined), { value: 5 });
  assert.deepEqual(broken(t.unknown(), undefined), [["required"]]);
});

testBothWays(
  "a value that no parser made gives issues, or what its text would",
  () => {
    const Tree: Contract = t.object({ kids: t.array(t.lazy(() => Tree)) });
    const cycle = { kids: [] as unknown[] };
    cycle.kids.push(cycle, cycle);
    assert.equal(validate(Tree, cycle).issues?.length, 1);
    const Row = t.object({
      n: t.nullable(t.number()),
      at: t.optional(t.date()),
    }, { unknownMembers: "reject" });
    assert.deepEqual(broken(Row, { n: NaN, at: 1 }), [["n", "type"], [
      "at",
      "type",
    ]]);
    assert.deepEqual(broken(Row, { n: 1, other: 1 }), [[
      "other",
      "unknownMember",
    ]]);
    assert.deepEqual(broken(Row, () => {}), [["type"]]);
    assert.deepEqual(
      validate(Row, { n: 1, at: new Date(0), gone: undefined, f() {} }),
      { value: { n: 1, at: new Date(0) } },
    );
    const Odd = t.object({
      name: t.field(t.optional(t.string()), { name: "constructor" }),
    });
    assert.deepEqual(validate(Odd, {}), { value: {} });
  },
);

test("a deep value meets the limit of a recursive contract", () => {
  const Deep: Contract = t.array(t.lazy(() => Deep));
  const nested = (depth: number): unknown =>
    JSON.parse("[".repeat(depth) + "]".repeat(depth));
  assert.equal(validate(Deep, nested(900)).issues, undefined);
  assert.equal(validate(Deep, nested(3000)).issues?.[0]?.rule, "limit");
});

test("unions inside unions do not take exponential time", () => {
  let visits = 0;
  const next = t.nullable(t.lazy((): Contract => Chain));
  const n = t.null().refine(() => ++visits > 0, "counted");
  const Chain = t.union([
    t.object({ n, next, a: t.null() }),
    t.object({ n, next }),
  ]);
  const parsed = JSON.parse(
    '{"n":null,"next":'.repeat(18) + "null" + "}".repeat(18),
  );
  assert.deepEqual(validate(Chain, parsed), { value: parsed });
  assert.ok(visits < 100, `${visits} visits`);
});

test("a stream still reads a contract from the bytes", async () => {
  const rows = readItems(new Response("[19.90]"), { type: t.decimal() });
  assert.equal((await rows.next()).value, "19.90");
});

const Line = t.object({
  itemName: t.string({ minLength: 2, pattern: /^a/, reason: { pattern: "a" } }),
  count: t.default(t.int32({ min: 1, multipleOf: 2 }), 2),
}, { naming: "snake", unknownMembers: "reject", reason: "must be a line" });
const Order = t.object({
  lines: t.array(Line, { minLength: 1, maxLength: 2, reason: "one or two" }),
  total: t.nullable(t.number({ above: 0, reason: { required: "is due" } })),
  id: t.optional(t.bigint({ max: 5 })),
  note: t.optional(t.string().refine((note) => note !== "", "a note")),
  constructor: t.optional(t.enum(["x"])),
});

const often = (...values: unknown[]) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...values) },
    fc.constantFrom(null, undefined, "3", 1.5, 2 ** 60, NaN, [], {}),
  );
const line = fc.record({
  item_name: often("ab", "b", "\ud800", undefined),
  count: often(2, -1, -0, undefined),
  other: often(undefined),
});
const order = fc.record({
  lines: fc.array(line, { maxLength: 3 }),
  total: often(1, 0, null, undefined),
  id: often(1, 6, 6n, undefined),
  note: often(undefined, undefined, undefined, ""),
});

test("issues found in a parsed value are those of reading its text", () => {
  const { validate } = Order["~standard"];
  fc.assert(
    fc.property(order, (value) => {
      const options = { nonFinite: "bare" } as const;
      const read = Order.validate(stringify(value, options), options);
      const issues = validate(value).issues ?? [];
      // Only a value can have been rounded, and only its text may spell NaN.
      fc.pre(value.id !== 2 ** 60 && !Number.isNaN(value.total));
      assert.deepEqual(
        issues.map(({ path, rule }) => [toPointer(path), rule]),
        read.ok ? [] : read.issues.map(({ pointer, rule }) => [pointer, rule]),
      );
    }),
    { seed: 17, numRuns: 1000 },
  );
});

test("a value that only breaks constraints is not written out", () => {
  let reads = 0;
  const value = {
    lines: [],
    skipped: {
      get inner() {
        return ++reads;
      },
    },
  };
  const { issues } = Order["~standard"].validate(value);
  assert.deepEqual(issues?.map(({ path, reason }) => [path, reason]), [
    [["lines"], "one or two"],
    [["total"], "is due"],
  ]);
  assert.equal(reads, 0);
});
