import assert from "node:assert/strict";
import { test } from "node:test";
import { deserialize } from "../mod.ts";

test("names that share a place in the cache stay distinct", () => {
  // The hash looks at the length, and at the first, middle and last characters.
  const names = ["abcde", "axcde", "abcxe", "abcde", "", "abcd", "é", "a\n"];
  const objects = names.map((name, i) => ({ [name]: i }));
  // This option builds from the index, which decodes names through the cache.
  const options = { duplicates: "first" } as const;
  assert.deepEqual(deserialize(JSON.stringify(objects), options), objects);
});
