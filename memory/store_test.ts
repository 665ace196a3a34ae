import assert from "node:assert/strict";
import { test } from "node:test";
import { holdsReferences } from "./store.ts";

test("arrays can hold references and typed arrays cannot", () => {
  assert.equal(holdsReferences([]), true);
  assert.equal(holdsReferences(new BigInt64Array(1)), false);
  assert.throws(() => holdsReferences({ length: 0 }), /^TypeError.*"store"/);
});
