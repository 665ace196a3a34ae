import assert from "node:assert/strict";
import { test } from "node:test";
import {
  anyItem,
  assertItems,
  checkModel,
  mapLikeComparers,
} from "./_testing.ts";
import { comparers, HashSet, OrderedSet } from "./mod.ts";

for (const Class of [HashSet, OrderedSet]) {
  for (const [name, comparer] of Object.entries(mapLikeComparers)) {
    test(`${Class.name} behaves as a Set (${name} comparer)`, () => {
      checkModel(anyItem, () => {
        const set = new Class<unknown>({ comparer });
        const model = new Set<unknown>();
        return {
          operations: {
            add({ item }) {
              assert.equal(set.has(item), model.has(item));
              assert.equal(set.add(item).size, model.add(item).size);
            },
            delete({ items }) {
              for (const item of items) {
                assert.equal(set.delete(item), model.delete(item));
              }
            },
            algebra({ items, i }) {
              const theirs = new Set(items);
              const other = [
                items,
                theirs,
                HashSet.from(items, { comparer }),
              ][i % 3]!;
              const both = [...model].filter((item) => theirs.has(item));
              const onlyOurs = [...model].filter((item) => !theirs.has(item));
              const onlyTheirs = [...theirs].filter((item) => !model.has(item));
              assertItems(set.union(other), [...model, ...onlyTheirs]);
              assertItems(set.intersection(other), both);
              assertItems(set.difference(other), onlyOurs);
              assertItems(set.symmetricDifference(other), [
                ...onlyOurs,
                ...onlyTheirs,
              ]);
              assert.equal(set.isSubsetOf(other), onlyOurs.length === 0);
              assert.equal(set.isSupersetOf(other), onlyTheirs.length === 0);
              assert.equal(set.isDisjointFrom(other), both.length === 0);
            },
            clear() {
              set.clear();
              model.clear();
            },
          },
          verify: () => assertItems(set, model),
        };
      });
    });
  }

  test(`${Class.name} judges the other side by its own comparer`, () => {
    const set = new Class({ comparer: comparers.ignoreCase }).addAll([
      "a",
      "b",
    ]);
    const other = HashSet.from(["B", "c", "C"]);
    assert.deepEqual([...set.symmetricDifference(other)], ["a", "c"]);
    assert.ok(set.union(other) instanceof Class);
    assert.ok(set.intersection(other).has("B"));
    assert.ok(set.isSupersetOf(new Map([["A", 1]]) as never));
    assert.deepEqual([...set.entries()], [["a", "a"], ["b", "b"]]);
  });
}

test("HashSet.getOrAdd gives the stored value", () => {
  const first = [1];
  const set = new HashSet<number[]>({ comparer: comparers.structural });
  assert.equal(set.getOrAdd(first), first);
  assert.equal(set.getOrAdd([1]), first);
  assert.equal(new HashSet().getOrAdd(-0), 0);
});
