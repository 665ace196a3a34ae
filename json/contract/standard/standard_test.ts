import assert from "node:assert/strict";
import { test } from "node:test";
import type {
  StandardJSONSchemaV1,
  StandardSchemaV1,
} from "@standard-schema/spec";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { toPointer } from "../../_core/place.ts";
import { readItems } from "../../stream/read/read_items.ts";
import { deserialize } from "../../values/deserialize.ts";
import { stringify } from "../../values/stringify.ts";
import { samples, testBothWays } from "../_testing.ts";
import { codecOf } from "../_base_contract.ts";
import { Converting, UNFIT } from "../codec/_parsed.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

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
  "validate agrees with reading the value's text, and needs the text only for issues",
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
    const rules = { quotedNumbers: false, nonFinite: "reject" } as const;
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
          const { issues } = validate(contract, parsed);
          const direct = codecOf(contract, "contract").convert(
            new Converting(rules),
            parsed,
          );
          if (read.ok) {
            return assert.deepEqual([direct, issues], [read.value, undefined]);
          }
          assert.equal(direct, UNFIT);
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

test("a deep value is read as text, with its limits", () => {
  const Deep: Contract = t.array(t.lazy(() => Deep));
  const nested = (depth: number): unknown =>
    JSON.parse("[".repeat(depth) + "]".repeat(depth));
  assert.equal(validate(Deep, nested(900)).issues, undefined);
  assert.equal(validate(Deep, nested(1100)).issues?.[0]?.rule, "limit");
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
