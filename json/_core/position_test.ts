import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { advance, START, toLocation } from "./position.ts";
import { utf8 } from "../_testing.ts";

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
