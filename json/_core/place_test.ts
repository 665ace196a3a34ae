import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { utf8 } from "../_testing.ts";
import {
  advance,
  parsePointer,
  START,
  toLocation,
  toPointer,
} from "./place.ts";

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

test("lines and columns are those of the text, wherever counting pauses", () => {
  const unit = fc.constantFrom(
    "\n",
    "\r",
    "\r\n",
    "\t",
    "é",
    "€",
    "😀",
    "x",
    "plain text, long",
    "東京の天気",
  );
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 80, size: "max" }),
      fc.nat(),
      (text, seed) => {
        const bytes = utf8(text);
        const cut = seed % (bytes.length + 1);
        const lines = text.split(/\r\n|\r|\n/);
        assert.deepEqual(
          toLocation(
            advance(advance(START, bytes, 0, cut), bytes, cut, bytes.length),
          ),
          {
            offset: bytes.length,
            line: lines.length,
            column: [...lines.at(-1)!].length + 1,
          },
        );
      },
    ),
    { ...SEEDED, numRuns: 1000 },
  );
});
