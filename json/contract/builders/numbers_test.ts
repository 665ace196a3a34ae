import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { faultOf } from "../../_testing.ts";
import { assertBothWays, refused, testBothWays } from "../_testing.ts";
import * as t from "../t.ts";

testBothWays("integer is any safe integer, in any exact spelling", () => {
  const Row = t.object({ n: t.integer() });
  for (const n of [0, 1775208600000, 2 ** 53 - 1, 1 - 2 ** 53]) {
    assertBothWays(Row, `{"n":${n}}`, { n });
  }
  assert.deepEqual(
    t.array(t.integer()).deserialize("[1.7e12, 5.0, -0, 0e-5]"),
    [1.7e12, 5, 0, 0],
  );
  const message = (text: string): string =>
    faultOf(() => t.integer().deserialize(text)).message;
  assert.match(message("9007199254740992"), /use t\.bigint/);
  assert.match(message("1e999999"), /use t\.bigint/);
  assert.match(message("9007199254740990.5"), /expected an integer but/);
  assert.match(message('"7"'), /quotedNumbers/);
  for (const n of [2 ** 53, 1.5, NaN, 1n]) {
    assert.equal(refused(Row, { n }).pointer, "/n");
  }
});

test("float32 is written with the fewest digits that read back", () => {
  const Float = t.float32();
  for (
    const text of [
      "26.6",
      "0.1",
      "16777216",
      "3.4028235e+38",
      "1e-45",
      "1.1754944e-38",
      "7.038531e-26",
      "-1.5",
    ]
  ) {
    assert.equal(Float.stringify(Float.deserialize(text)), text);
  }
  assert.equal(Float.deserialize("26.6"), Math.fround(26.6));
  assert.equal(Float.stringify(0.1), "0.1");
  fc.assert(
    fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), (float) => {
      assert.ok(Float.deserialize(Float.stringify(float)) === float);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test("float32 rounds once, and refuses what would overflow", () => {
  const Float = t.float32({ nonFinite: "quoted" });
  // The nearest double to each is halfway between the floats 16777216 and 16777218.
  assert.equal(Float.deserialize("16777217"), 16777216);
  assert.equal(Float.deserialize("16777217.0000000000001"), 16777218);
  assertBothWays(Float, '"-Infinity"', -Infinity);
  assert.match(
    faultOf(() => Float.deserialize("1e39")).message,
    /32-bit float/,
  );
  assert.match(refused(Float, 1e39).message, /32-bit float/);
});
