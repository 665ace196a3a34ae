import assert from "node:assert/strict";
import { test } from "node:test";
import { BufferPool, BufferWriter, StringSpan } from "../memory/mod.ts";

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
