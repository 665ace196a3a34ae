import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { anyItem, assertItems, checkModel, failingAfter } from "./_testing.ts";
import { setCount } from "./marshal.ts";
import { List } from "./mod.ts";

function checkList<T>(
  item: fc.Arbitrary<T>,
  create: () => List<T>,
  blank: T,
): void {
  checkModel(item, () => {
    const list = create();
    let model: T[] = [];
    const gap = (i: number) => i % (model.length + 1);
    const wild = (i: number) => i % (model.length * 2 + 5) - model.length - 2;
    const byText = (a: T, b: T) => String(a).length - String(b).length;
    return {
      operations: {
        add: ({ item }) => assert.equal(list.push(item), model.push(item)),
        push: ({ items }) =>
          assert.equal(list.push(...items), model.push(...items)),
        pop: () => assert.equal(list.pop(), model.pop()),
        set: ({ i, item }) =>
          model.length &&
          list.set(i % model.length, model[i % model.length] = item),
        insert({ i, item }) {
          list.insert(gap(i), item);
          model.splice(gap(i), 0, item);
        },
        insertAll({ i, items }) {
          list.insertAll(gap(i), items);
          model.splice(gap(i), 0, ...items);
        },
        removeAt({ i }) {
          if (model.length === 0) return;
          assert.equal(list.removeAt(i %= model.length), model.splice(i, 1)[0]);
        },
        remove({ item }) {
          const index = model.findIndex((other) => [other].includes(item));
          assert.equal(list.remove(item), index >= 0);
          if (index >= 0) model.splice(index, 1);
        },
        removeRange({ i, j }) {
          const start = gap(i);
          list.removeRange(start, model.splice(start, j % 4).length);
        },
        removeAll({ i }) {
          const kept = model.filter((_, index) => index % 7 !== i % 7);
          assert.equal(
            list.removeAll((_, index) => index % 7 === i % 7),
            model.length - kept.length,
          );
          model = kept;
        },
        setCount({ i }) {
          const length = Math.max(model.length + i % 7 - 3, 0);
          setCount(list, length);
          model = Array.from(
            { length },
            (_, k) => k < model.length ? model[k]! : blank,
          );
        },
        search({ item, i }) {
          assert.equal(list.at(wild(i)), model.at(wild(i)));
          assert.equal(
            list.indexOf(item, wild(i)),
            model.indexOf(item, wild(i)),
          );
          assert.equal(
            list.lastIndexOf(item, wild(i)),
            model.lastIndexOf(item, wild(i)),
          );
          assert.equal(list.lastIndexOf(item), model.lastIndexOf(item));
          assert.equal(
            list.includes(item, wild(i)),
            model.includes(item, wild(i)),
          );
        },
        slice: ({ i, j }) =>
          assertItems(
            list.slice(wild(i), wild(j)),
            model.slice(wild(i), wild(j)),
          ),
        sort: () => assertItems(list.sort(byText), model.sort(byText)),
        reverse: () => assertItems(list.reverse(), model.reverse()),
        reserve({ i }) {
          list.ensureCapacity(i % 100);
          assert.ok(list.capacity >= i % 100);
        },
        trim() {
          list.trimCapacity();
          assert.equal(list.capacity, model.length);
        },
        clear() {
          list.clear();
          model = [];
        },
      },
      verify: () => assertItems(list, model),
    };
  });
}

test("List behaves as an array", () => {
  checkList(anyItem, () => new List(), undefined);
});

test("typed Lists behave as arrays", () => {
  const float = fc.oneof(fc.constantFrom(NaN, -0, 0, 0.5), fc.nat(200));
  checkList(float, () => List.typed(Float64Array), 0);
  checkList(
    fc.bigInt(-99n, 99n),
    () => List.typed(BigInt64Array, { capacity: 3 }),
    0n,
  );
});

test("List reads through Array's callback methods", () => {
  const list = List.from([5, 6, 7]);
  assert.deepEqual(list.map((n, i) => n * i), [0, 6, 14]);
  assert.deepEqual(list.filter((n) => n !== 6), [5, 7]);
  assert.equal(list.reduce((sum, n, i) => sum + n + i, 100), 121);
  assert.deepEqual([list.find((n) => n > 5), list.find((n) => n > 7)], [
    6,
    undefined,
  ]);
  assert.deepEqual([list.every((n) => n > 4), list.every((n) => n > 5)], [
    true,
    false,
  ]);
  assert.equal(list.join("-"), "5-6-7");
  assert.deepEqual([...list.keys()], [0, 1, 2]);
  assert.throws(
    () => Reflect.apply(list.reduce, list, [Math.max]),
    /"initial" is missing/,
  );
});

test("List sorts numbers by value, and finds the first of equal items", () => {
  const typed = List.typed(Int32Array, { capacity: 20 });
  for (const list of [new List<number>(), typed]) {
    list.push(100, 9, 20, 9, 9, -1);
    const sorted = list.sort().toArray();
    assert.deepEqual(sorted, [-1, 9, 9, 9, 20, 100]);
    for (let n = -2; n < 102; n++) {
      const below = sorted.filter((item) => item < n).length;
      assert.equal(list.binarySearch(n), sorted.includes(n) ? below : ~below);
    }
    assert.equal(list.reverse().binarySearch(20, (a, b) => b - a), 1);
  }
});

test("List is unchanged when a source or callback throws", () => {
  const list = List.from([3, 1, 2]);
  const failAtTwo = (n: number) => n === 2 ? assert.fail("failed") : -1;
  assert.throws(() => list.pushAll(failingAfter(8, 9)), /failed/);
  assert.throws(() => list.insertAll(1, failingAfter(8, 9)), /failed/);
  assert.throws(() => list.removeAll(failAtTwo), /failed/);
  assert.throws(() => list.sort(failAtTwo), /failed/);
  assert.deepEqual([...list], [3, 1, 2]);
});

test("List refuses a callback or source that changes it", () => {
  const list = List.from([3, 1, 2]);
  assert.throws(() => list.sort(() => list.push(0)), /was changed/);
  assert.throws(() => list.removeAll(() => list.pop()), /was changed/);
  function* popping(...after: number[]) {
    yield 1;
    list.pop();
    yield* after;
  }
  assert.throws(() => list.pushAll(popping()), /was changed/);
  assert.throws(() => list.pushAll(popping(2)), /was changed/);
});

test("List can be added to itself", () => {
  const list = List.from([1, 2]);
  list.insertAll(1, list);
  assert.deepEqual([...list], [1, 1, 2, 2]);
});

test("List refuses bad indexes and capacities", () => {
  const list = List.from([1, 2], { capacity: 10 });
  for (const bad of [-1, 0.5, NaN, 3]) {
    assert.throws(() => list.get(bad), RangeError);
    assert.throws(() => list.set(bad, 0), RangeError);
    assert.throws(() => list.insert(bad, 0), RangeError);
    assert.throws(() => list.insertAll(bad, [0]), RangeError);
    assert.throws(() => list.removeAt(bad), RangeError);
    assert.throws(() => list.removeRange(0, bad), RangeError);
  }
  assert.throws(
    () => list.get(2),
    /"index" is 2 but must be an integer from 0 to 1/,
  );
  assert.throws(() => new List({ capacity: -1 }), /"capacity"/);
  assert.throws(() => list.ensureCapacity(2 ** 31), /"capacity"/);
  assert.throws(() => List.typed(Array as never), /"Type"/);
  assert.deepEqual([...list], [1, 2]);
});

test("a typed List converts items as its array does", () => {
  const list = List.typed(Uint8Array);
  list.push(300);
  assert.throws(() => list.push(1n as never), TypeError);
  assert.throws(() => list.insert(0, 1n as never), TypeError);
  assert.deepEqual([...list], [44]);
});

test("a compare that changes the list ends a binary search", () => {
  const list = List.from([1, 2, 3]);
  assert.throws(
    () => list.binarySearch(3, (a, b) => (list.reverse(), a - b)),
    /^TypeError.*was changed/,
  );
});
