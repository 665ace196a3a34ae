import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS } from "../../_tools/testing.ts";
import { Constants } from "../_core/engine.ts";
import { callsOf } from "../_testing.ts";
import { NameTable } from "./_name_table.ts";
import type { Contract } from "./contract.ts";
import * as t from "./t.ts";
import { warmUp } from "./warm_up.ts";

test(
  "a contract that is warmed up is compiled at once, and no more later",
  NEEDS_FAST_PATHS,
  () => {
    const Tree: Contract = t.object({
      leaf: t.object({ size: t.int32() }),
      kids: t.array(t.lazy(() => Tree)),
    });
    warmUp(Tree);
    const leaf = { leaf: { size: 1 }, kids: [] };
    const tree = { ...leaf, kids: Array(200).fill(leaf) };
    const useIt = () => {
      assert.deepEqual(Tree.deserialize(JSON.stringify(leaf)), leaf);
      assert.deepEqual(Tree.deserializeValue(tree), tree);
      assert.deepEqual(Tree.deserialize(Tree.serialize(tree)), tree);
    };
    let lookups = 0;
    const compiled = callsOf(Constants.prototype, "compile", () => {
      lookups = callsOf(NameTable.prototype, "find", useIt);
    });
    assert.deepEqual([compiled, lookups], [0, 0]);
  },
);

test("warmUp takes contracts only, and one that has no end", () => {
  assert.throws(() => warmUp({} as Contract), /"contracts" is .* a contract/);
  const endless = (): Contract =>
    t.object({ next: t.optional(t.lazy(endless)) });
  const Endless = endless();
  warmUp(Endless);
  assert.deepEqual(Endless.deserialize('{"next": {}}'), { next: {} });
});
