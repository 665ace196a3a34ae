import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  NEEDS_FAST_PATHS,
  SEEDED,
  seededRandom,
} from "../../_tools/testing.ts";
import { BTree, MAX_KEYS, MIN_KEYS, type TreeNode } from "./_b_tree.ts";

const keyOf = (key: number) => key;

/** Asserts what must hold of every node under `node`, and returns their depth. */
function checkInvariants(node: TreeNode<number>, fewest: number): number {
  const count = node.keys.length;
  assert.ok(count >= fewest && count <= MAX_KEYS);
  assert.equal(node.items!.length, count);
  assert.equal(node.size, node.isLeaf ? count : node.sizeBefore(count));
  if (node.isLeaf) return 1;
  const depths = new Set(node.keys.map((key, i) => {
    assert.equal(key, node.child(i).lastKey);
    return checkInvariants(node.child(i), MIN_KEYS);
  }));
  assert.equal(depths.size, 1);
  return [...depths][0]! + 1;
}

test("a tree keeps its invariants and its answers as it grows and shrinks", () => {
  const RANGE = 20_000;
  // A phase adds or removes keys that ascend, descend or are scattered.
  const phase = fc.record({
    add: fc.boolean(),
    start: fc.nat(RANGE),
    stride: fc.constantFrom(1, 2, RANGE - 1, 7919),
    count: fc.constantFrom(10, 100, 9000, 19_900, RANGE),
  });
  const depths = new Set<number>();
  fc.assert(
    fc.property(fc.array(phase, { minLength: 5 }), (phases) => {
      const tree = new BTree<number, number>({}, "entries");
      const present = new Uint8Array(RANGE);
      for (const { add, start, stride, count } of phases) {
        for (let i = 0; i < count; i++) {
          const key = (start + i * stride) % RANGE;
          if (add) tree.set(key, ~key);
          else assert.ok(tree.delete(key) === (present[key] === 1));
          present[key] = +add;
        }
        depths.add(checkInvariants(tree.root, tree.root.isLeaf ? 0 : 2));
        const model = [...present.keys()].filter((key) => present[key]);
        assert.equal([...tree.iterate(keyOf)].join(), model.join());
        assert.equal(
          [...tree.range({ from: start, reverse: true }, keyOf)].join(),
          model.filter((key) => key >= start).reverse().join(),
        );
        assert.ok(
          model.every((key, index) =>
            tree.get(key) === ~key && tree.indexOf(key) === index &&
            tree.at(index, keyOf) === key &&
            tree.floor(key - 0.5, keyOf) === model[index - 1] &&
            tree.ceiling(key + 0.5, keyOf) === model[index + 1]
          ),
        );
      }
    }),
    { ...SEEDED, numRuns: 6 },
  );
  assert.deepEqual([...depths].sort(), [1, 2, 3]);
});

test("each operation makes a logarithmic number of comparisons", () => {
  let comparisons = 0;
  const compare = (a: number, b: number) => (comparisons++, a - b);
  const tree = new BTree<number, number>({ compare }, "entries");
  const random = seededRandom(1);
  for (let i = 0; i < 2 ** 15; i++) tree.set(random(), i);
  for (
    const operation of [
      (key: number) => tree.set(key, 0),
      (key: number) => tree.get(key),
      (key: number) => tree.indexOf(key),
      (key: number) => tree.floor(key, keyOf),
      (key: number) => tree.range({ from: key }, keyOf).next(),
      (key: number) => tree.delete(key),
    ]
  ) {
    comparisons = 0;
    operation(0.5);
    assert.ok(comparisons > 0 && comparisons <= 20, `${operation}`);
  }
});

test(
  "ascending keys take one comparison each, and leave the leaves three quarters full",
  NEEDS_FAST_PATHS,
  () => {
    let comparisons = 0;
    const compare = (a: number, b: number) => (comparisons++, a - b);
    const tree = new BTree<number, undefined>({ compare }, "keys");
    for (let key = 0; key < 1000; key++) tree.set(key, undefined);
    assert.equal(comparisons, 999);
    assert.ok(tree.root.keys.length <= 1000 / (MAX_KEYS * 0.75) + 1);
  },
);
