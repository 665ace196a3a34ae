import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import {
  collect,
  collectAsync,
  Deque,
  Dictionary,
  HashSet,
  ImmutableArray,
  List,
  OrderedDictionary,
  OrderedSet,
  PriorityQueue,
  SortedDictionary,
  SortedSet,
  Stack,
  UpdatablePriorityQueue,
} from "./mod.ts";

const PAIRS: [string, number][] = [["c", 1], ["a", 1], ["b", 2]];

for (
  const Class of [
    Deque,
    Dictionary,
    HashSet,
    ImmutableArray,
    List,
    OrderedDictionary,
    OrderedSet,
    PriorityQueue,
    SortedDictionary,
    Stack,
    UpdatablePriorityQueue,
  ]
) {
  const from = Class.from as (items: Iterable<unknown>) => Iterable<unknown>;

  test(`${Class.name} survives from, collect and JSON in the same order`, async () => {
    const revived = from(JSON.parse(JSON.stringify(from(from(PAIRS)))));
    for (
      const collection of [
        revived,
        collect(PAIRS, Class),
        await collectAsync(PAIRS, Class),
      ]
    ) {
      assert.equal(collection.constructor, Class);
      assert.deepEqual(
        [...collection],
        Class === SortedDictionary ? PAIRS.toSorted() : PAIRS,
      );
    }
  });

  test(`${Class.name} names itself, and refuses items given to its constructor`, () => {
    const name = Class.prototype[Symbol.toStringTag];
    assert.ok(Class.name.endsWith(name));
    assert.ok(inspect(from(PAIRS)).startsWith(`${name}(3) `));
    assert.throws(
      () => Reflect.construct(Class, [PAIRS]),
      /pass items to .*from\(\)/,
    );
  });
}

test("collections read well in a log", () => {
  assert.equal(inspect(List.from([1, 2])), "List(2) [ 1, 2 ]");
  assert.equal(inspect(Dictionary.from([[1, 2]])), "Dictionary(1) { 1 => 2 }");
  assert.equal(inspect(new HashSet()), "HashSet(0) {}");
  assert.equal(inspect([new Deque()], { depth: 0 }), "[ [Deque] ]");
  const loop = new List();
  loop.push(loop);
  assert.equal(inspect(loop, { depth: null }), "List(1) [ [Circular] ]");
});

test("dictionaries and sets stand in for a ReadonlyMap and a set-like", () => {
  const maps: ReadonlyMap<string, number>[] = [
    Dictionary.from(PAIRS),
    SortedDictionary.from(PAIRS),
  ];
  for (const map of maps) assert.deepEqual(new Map(map), new Map(PAIRS));
  const sets: ReadonlySetLike<number>[] = [
    HashSet.from([1]),
    SortedSet.from([1]),
  ];
  for (const set of sets) assert.equal(set.keys().next().value, 1);
});
