import { WINDOW_BYTES } from "./_protocol.ts";
import { advanceByKernel } from "./_text.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { advance, START } from "../_core/place.ts";
import { utf8 } from "../_testing.ts";

test("the kernel counts lines and columns as JavaScript does", () => {
  const piece = fc.constantFrom(
    "\n",
    "\r",
    "\r\n",
    "\t",
    "é",
    "😀",
    "\ufeff",
    "x",
    "x".repeat(61),
    "x".repeat(300),
  );
  fc.assert(
    fc.property(
      fc.array(piece, { minLength: 40, maxLength: 80 }),
      fc.nat(40),
      (pieces, start) => {
        const bytes = utf8(pieces.join(""));
        const from = advance(START, bytes, 0, start);
        assert.deepEqual(
          advanceByKernel(from, bytes, start, bytes.length),
          advance(START, bytes, 0, bytes.length),
        );
      },
    ),
    SEEDED,
  );
});

test("a window may end inside a CRLF", () => {
  for (let length = WINDOW_BYTES - 3; length < WINDOW_BYTES + 6; length++) {
    const bytes = utf8(`${"x".repeat(length)}\r\né`);
    const { line, column } = advanceByKernel(START, bytes, 0, bytes.length);
    assert.deepEqual([line, column], [2, 2]);
  }
});
