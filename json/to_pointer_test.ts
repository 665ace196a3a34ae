import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { parsePointer } from "./_core/pointer.ts";
import { toPointer } from "./to_pointer.ts";

test("keys are escaped, and read back as they were", () => {
  assert.equal(toPointer([]), "");
  assert.equal(toPointer(["", "a/b", "~1", 0]), "//a~1b/~01/0");
  const key = fc.string({ unit: fc.constantFrom("~", "/", "0", "1", "é") });
  fc.assert(
    fc.property(fc.array(key), (keys) => {
      assert.deepEqual(parsePointer(toPointer(keys)), keys);
    }),
    SEEDED,
  );
});

test("what is no name or index is refused", () => {
  assert.throws(
    () => toPointer("a/b" as never),
    /"keys" is a string but must be an array/,
  );
  assert.throws(
    () => toPointer(["a", undefined as never]),
    /"keys\[1\]" is undefined/,
  );
  for (const index of [-1, 0.5, NaN]) {
    assert.throws(() => toPointer([index]), RangeError);
  }
});
