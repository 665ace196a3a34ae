import assert from "node:assert/strict";
import { test } from "node:test";
import { callsOf, chunked } from "../_testing.ts";
import { kernel } from "../kernel/_kernel.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { JsonReader } from "../reader/json_reader.ts";
import { JsonDocument } from "./json_document.ts";

test("a value that arrives in many chunks is not started again for each", () => {
  const text = JSON.stringify(
    Array.from({ length: 2000 }, (_, id) => ({ id })),
  );
  const scanned = (): number => kernel()?.scanned.index ?? 0;
  const before = scanned();
  let document: JsonDocument | undefined;
  const tokens = callsOf(Tokenizer.prototype, "next", () => {
    const reader = JsonReader.incremental();
    for (const chunk of chunked(text, 50)) {
      reader.push(chunk);
      document = JsonDocument.tryParseValue(reader);
    }
  });
  assert.equal(document?.root.length, 2000);
  const work = tokens + scanned() - before;
  assert.ok(work < 4 * text.length, `${work} tokens and bytes`);
});
