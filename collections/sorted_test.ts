import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { assertItems, checkModel } from "./_testing.ts";
import {
  collect,
  comparers,
  HashSet,
  SortedDictionary,
  SortedSet,
} from "./mod.ts";

const ascending = <K>(a: K, b: K) => a < b ? -1 : a > b ? 1 : 0;
const small = fc.integer({ min: -40, max: 40 });

/** Keys, how the model orders them, and whether the collection is told so. */
const ORDERS: Record<
  string,
  [fc.Arbitrary<unknown>, (a: never, b: never) => number, boolean]
> = {
  numbers: [
    fc.oneof(small, small.map(BigInt), fc.constantFrom(0.5, 1 / 0, -1 / 0)),
    ascending,
    false,
  ],
  strings: [fc.string({ unit: fc.constantFrom(..."aB😀￿") }), ascending, false],
  dates: [small.map((time) => new Date(time)), ascending, false],
  "descending, with ties": [
    small,
    (a: number, b: number) => (b >> 1) - (a >> 1),
    true,
  ],
};

for (const [name, [keys, order, told]] of Object.entries(ORDERS)) {
  const compare = order as (a: unknown, b: unknown) => number;
  const options = told ? { compare } : {};

  test(`the sorted collections behave as a sorted array (${name})`, () => {
    checkModel(keys, () => {
      const map = new SortedDictionary<unknown, number>(options);
      const set = new SortedSet(options);
      let model: [unknown, number][] = [];
      const indexOf = (key: unknown) =>
        model.findIndex(([other]) => compare(other, key) === 0);
      const put = (key: unknown, value: number) => {
        const entry = model[indexOf(key)];
        if (entry) entry[1] = value;
        else model.push([key, value]);
        model.sort((a, b) => compare(a[0], b[0]));
        set.add(key);
      };
      return {
        operations: {
          add({ item, i }) {
            map.set(item, i);
            put(item, i);
          },
          getOrAdd({ item, i }) {
            const expected = model[indexOf(item)]?.[1] ?? i;
            assert.equal(map.getOrAdd(item, () => i), expected);
            put(item, expected);
          },
          delete({ item, i }) {
            const key = model[i % (model.length * 2)]?.[0] ?? item;
            const index = indexOf(key);
            assert.equal(map.delete(key), index >= 0);
            assert.equal(set.delete(key), index >= 0);
            if (index >= 0) model.splice(index, 1);
          },
          find({ item }) {
            const index = indexOf(item);
            assert.equal(map.get(item), model[index]?.[1]);
            for (const sorted of [map, set]) {
              assert.equal(sorted.indexOf(item), index);
              assert.equal(sorted.has(item), index >= 0);
            }
          },
          neighbours({ item }) {
            const floor = model.findLast(([key]) => compare(key, item) <= 0);
            const ceiling = model.find(([key]) => compare(key, item) >= 0);
            assert.deepEqual(map.floor(item), floor);
            assert.deepEqual(map.ceiling(item), ceiling);
            assert.equal(set.floor(item), floor?.[0]);
            assert.equal(set.ceiling(item), ceiling?.[0]);
          },
          at({ i }) {
            const index = i % (model.length * 2 + 3) - model.length - 1;
            assert.deepEqual(map.at(index), model.at(index));
            assert.equal(set.at(index), model.at(index)?.[0]);
          },
          range({ items, i }) {
            const [from, to] = i & 2 ? items : [undefined, items[0]];
            const range = { from, to, reverse: i % 2 === 1 };
            const expected = model.filter(([key]) =>
              (from === undefined || compare(key, from) >= 0) &&
              (to === undefined || compare(key, to) < 0)
            );
            if (range.reverse) expected.reverse();
            assertItems([...map.range(range)].flat(), expected.flat());
            assertItems(set.range(range), expected.map(([key]) => key));
          },
          clear() {
            map.clear();
            set.clear();
            model = [];
          },
        },
        verify() {
          assert.equal(map.size, model.length);
          assertItems([...map].flat(), model.flat());
          assertItems(set, model.map(([key]) => key));
        },
      };
    }, 15);
  });
}

test("set algebra keeps this set's order and its idea of equality", () => {
  const compare = (a: string, b: string) =>
    ascending(b.toLowerCase(), a.toLowerCase());
  const set = SortedSet.from(["a", "B", "c"], { compare });
  for (const Other of [Array, Set, HashSet, SortedSet] as ArrayConstructor[]) {
    const other = collect(["b", "D"], Other);
    assert.deepEqual([...set.union(other)], ["D", "c", "B", "a"]);
    assert.deepEqual([...set.intersection(other)], ["B"]);
    assert.deepEqual([...set.difference(other)], ["c", "a"]);
    assert.deepEqual([...set.symmetricDifference(other)], ["D", "c", "a"]);
  }
  assert.ok(set.isSubsetOf("CBAx") && set.isSupersetOf("Ab"));
});

test("a key with no place in the default order is refused, or is absent", () => {
  const set = SortedSet.from<unknown>([1, -0]);
  const refusals: [unknown, RegExp][] = [
    [NaN, /RangeError: .* is NaN, which has no order/],
    [new Date(NaN), /RangeError: .* is Invalid Date, which has no order/],
    ["1", /TypeError: .* is a string but the keys are numbers/],
    [
      {},
      /TypeError: .* an Object but must be a number, bigint, string or Date/,
    ],
    [null, /TypeError: .* is null/],
  ];
  for (const [key, error] of refusals) {
    assert.throws(() => set.add(key), error);
    assert.throws(() => set.floor(key), error);
    assert.throws(() => set.ceiling(key), error);
    assert.throws(() => set.range({ to: key }), error);
    assert.ok(!set.has(key) && !set.delete(key) && set.indexOf(key) === -1);
  }
  assertItems(set, [0, 1]);
  assert.ok(set.delete(0) && set.delete(1));
  assert.equal(set.add(runInNewContext("new Date(1)")).has(new Date(1)), true);
});

test("a compare that is no order, throws or changes the set loses nothing", () => {
  let misbehave: (() => unknown) | undefined;
  const set = SortedSet.from([...Array(200).keys(), Infinity], {
    compare: (a, b) => (misbehave ? misbehave() : a - b) as number,
  });
  assert.ok(set.has(Infinity));
  const faults: [() => unknown, RegExp][] = [
    [() => NaN, /"compare" gave NaN/],
    [() => false, /is a boolean but must be a number/],
    [() => assert.fail("no order"), /no order/],
    [() => (misbehave = undefined, set.add(-1).delete(-1)), /was changed/],
  ];
  for (const [fault, error] of faults) {
    for (const change of ["add", "delete"] as const) {
      misbehave = fault;
      assert.throws(() => set[change](0.5), error);
    }
  }
  assertItems(set, [...Array(200).keys(), Infinity]);
});

test("getOrAdd adds nothing if create throws, and survives one that adds", () => {
  const map = new SortedDictionary<number, number | undefined>();
  assert.throws(() => map.getOrAdd(1, () => assert.fail("no value")));
  assert.equal(map.size, 0);
  map.getOrAdd(1, () => map.set(1, 7).set(0, undefined).size);
  assert.equal(map.getOrAdd(0, () => 9), undefined);
  assert.deepEqual([...map], [[0, undefined], [1, 2]]);
});

test("options that would be ignored are refused", () => {
  const create = (options: unknown) => () => new SortedSet(options as never);
  assert.throws(create(ascending), /"options" is a function/);
  assert.throws(create({ compare: "desc" }), /must be a function/);
  assert.throws(create({ comparer: comparers.ignoreCase }), /pass "compare"/);
  assert.throws(() => new SortedSet().range(1 as never), /\{ from, to \}/);
  assert.throws(
    () => new SortedSet().range({ reverse: 1 as never }),
    /boolean/,
  );
});

test("collect gives the key's type to compare", () => {
  const map: SortedDictionary<string, number> = collect(
    new Map([["bb", 1], ["a", 2]]),
    SortedDictionary,
    { compare: (a, b) => a.length - b.length },
  );
  assert.deepEqual([...map.keys()], ["a", "bb"]);
});

test("set algebra only refuses a value with no order if it would add it", () => {
  const set = SortedSet.from<unknown>([1, 2]);
  const other = [2, "a", NaN, null];
  assert.deepEqual([...set.intersection(other)], [2]);
  assert.deepEqual([...set.difference(other)], [1]);
  assert.ok(set.isSubsetOf([...other, 1]) && !set.isSubsetOf(other));
  assert.throws(() => set.union(other), TypeError);
  assert.throws(() => set.symmetricDifference(other), TypeError);
});
