import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { setCount, valueRef } from "./marshal.ts";
import {
  comparers,
  Deque,
  Dictionary,
  HashSet,
  List,
  OrderedDictionary,
  PriorityQueue,
  SortedDictionary,
  SortedSet,
  Stack,
  UpdatablePriorityQueue,
} from "./mod.ts";

function collectGarbage(): void {
  const bun = Reflect.get(globalThis, "Bun");
  if (bun) return bun.gc(true);
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

const COUNT = 100;
const structural = { comparer: comparers.structural };
const pairsOf = (items: object[]) => items.map((item, i) => [item, i] as const);

/** Calls `remove` once for each item, and returns the collection. */
function emptied<C>(collection: C, remove: (collection: C) => unknown): C {
  for (let i = 0; i < COUNT; i++) remove(collection);
  return collection;
}

const byId = (a: object, b: object) =>
  Reflect.get(a, "id") - Reflect.get(b, "id");

const scenarios: ((items: object[]) => object)[] = [
  (items) =>
    emptied(
      SortedSet.from(items, { compare: byId }),
      (set) => set.delete(items.pop()!),
    ),
  (items) =>
    emptied(
      SortedDictionary.from(items.entries()),
      (map) => map.delete(map.at(0)![0]),
    ),
  (items) => emptied(List.from(items), (list) => list.removeAt(0)),
  (items) => emptied(List.from(items), (list) => list.removeAll(() => true)),
  (items) => emptied(List.from(items), (list) => list.clear()),
  (items) => emptied(Stack.from(items), (stack) => stack.pop()),
  (items) => emptied(Stack.from(items), (stack) => setCount(stack, 0)),
  (items) => emptied(Deque.from(items), (deque) => deque.shift()),
  (items) => emptied(Deque.from(items), (deque) => deque.pop()),
  (items) =>
    emptied(PriorityQueue.from(pairsOf(items)), (queue) => queue.pop()),
  (items) =>
    emptied(PriorityQueue.from(pairsOf(items)), (queue) => queue.clear()),
  (items) =>
    emptied(
      UpdatablePriorityQueue.from(pairsOf(items)),
      (queue) => queue.pop(),
    ),
  (items) =>
    emptied(HashSet.from(items, structural), (set) => set.delete(items.pop()!)),
  (items) =>
    emptied(OrderedDictionary.from(items.entries()), (map) => map.removeAt(0)),
  (items) =>
    emptied(
      Dictionary.from(items.entries(), structural),
      (map) => map.delete(map.size - 1),
    ),
  (items) =>
    emptied(
      Dictionary.from(items.entries()),
      (map) => valueRef(map, map.size - 1) && map.delete(map.size - 1),
    ),
];

test("collections let go of what was removed", async () => {
  const trials = scenarios.map((scenario) => {
    const items = Array.from({ length: COUNT }, (_, id) => ({ id }));
    const refs = items.map((item) => new WeakRef(item));
    return { scenario, refs, collection: scenario(items) };
  });
  // A WeakRef holds its target until the end of the task that made it.
  await setTimeout(0);
  collectGarbage();
  for (const { scenario, refs } of trials) {
    // An engine that scans its stack conservatively may keep a stray one or two.
    assert.ok(refs.filter((ref) => ref.deref()).length <= 2, `${scenario}`);
  }
});
