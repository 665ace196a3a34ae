import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { toSettings } from "../../_core/settings.ts";
import { codecOf } from "../_base_contract.ts";
import { Converting } from "../codec/_parsed.ts";
import * as t from "../t.ts";
import { issueFinder } from "./_common_issues.ts";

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
  const find = issueFinder(Order, codecOf);
  let direct = 0;
  fc.assert(
    fc.property(order, (value) => {
      // A call with options always reads the text.
      assert.deepEqual(
        validate(value),
        validate(value, { libraryOptions: {} }),
      );
      const call = new Converting(toSettings(undefined));
      if (find({ call, path: [], found: [] }, value)) direct++;
    }),
    { seed: 17, numRuns: 1000 },
  );
  assert.ok(direct > 100 && direct < 900, `${direct} were found directly`);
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
