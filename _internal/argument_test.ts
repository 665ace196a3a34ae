import assert from "node:assert/strict";
import { test } from "node:test";
import { BufferPool, BufferWriter, StringSpan } from "../memory/mod.ts";
import { checkCount, checkIndex, checkWindow } from "./argument.ts";

test("a range error names the argument and its valid range", () => {
  assert.throws(() => checkWindow("slice span", 1, 9, 5), {
    name: "RangeError",
    message:
      'Cannot slice span: "length" is 9 but must be an integer from 0 to 4',
  });
  assert.throws(() => checkCount("rent", "size", -1), {
    message: 'Cannot rent: "size" is -1 but must be an integer of at least 0',
  });
  assert.throws(() => checkIndex("get", 0, 0), {
    message: 'Cannot get: "index" is 0 but the valid range is empty',
  });
});

test("only integers pass a range check", () => {
  for (const bad of [-1, 0.5, NaN, Infinity, "1", null, 1n, Symbol(), [1]]) {
    const value = bad as number;
    assert.throws(
      () => checkCount("x", "count", value),
      /^RangeError.*"count"/,
    );
    assert.throws(() => checkWindow("x", value, 0, 4), /^RangeError.*"start"/);
    assert.throws(() => checkWindow("x", 0, value, 4), /^RangeError.*"length"/);
  }
});

test("a window runs to the end by default, and may be empty there", () => {
  assert.equal(checkWindow("x", 1, undefined, 4), 3);
  assert.equal(checkWindow("x", 4, 0, 4), 0);
});

test("a bare value in place of options is refused", () => {
  for (const bare of [1024, true, "en", null, [], new Intl.Collator()]) {
    for (
      const use of [
        () => new BufferPool(bare as never),
        () => new BufferWriter(bare as never),
        () => StringSpan.of("a").equals("A", bare as never),
      ]
    ) {
      assert.throws(use, /^TypeError.*"options" is .* an object such as/);
    }
  }
});
