import assert from "node:assert/strict";
import { test } from "node:test";

test("hashing works where random values are forbidden, and stays the same once they are not", async () => {
  // The query gives a copy of the module that has no seed yet.
  const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
  const { seed } = await import(`./_hash${extension}?unseeded`);
  let asked = 0;
  crypto.getRandomValues = () => {
    asked++;
    throw new Error("Disallowed operation called within global scope");
  };
  let first;
  try {
    first = seed();
  } finally {
    Reflect.deleteProperty(crypto, "getRandomValues");
  }
  assert.equal(asked, 1);
  assert.equal(first, first | 0);
  assert.equal(seed(), first);
});
