import assert from "node:assert/strict";
import { test } from "node:test";
import {
  anyItem,
  assertItems,
  checkModel,
  mapLikeComparers,
} from "./_testing.ts";
import { valueRef } from "./marshal.ts";
import { comparers, Dictionary, OrderedDictionary } from "./mod.ts";

for (const Class of [Dictionary, OrderedDictionary]) {
  for (const [name, comparer] of Object.entries(mapLikeComparers)) {
    test(`${Class.name} behaves as a Map (${name} comparer)`, () => {
      checkModel(anyItem, () => {
        const dictionary = new Class<unknown, unknown>({ comparer });
        const model = new Map<unknown, unknown>();
        return {
          operations: {
            add({ item, items }) {
              dictionary.set(item, items[0]);
              model.set(item, items[0]);
            },
            get({ item }) {
              assert.equal(dictionary.get(item), model.get(item));
              assert.equal(dictionary.has(item), model.has(item));
              assert.equal(valueRef(dictionary, item)?.value, model.get(item));
            },
            getOrAdd({ item, i }) {
              if (!model.has(item)) model.set(item, i);
              assert.equal(dictionary.getOrAdd(item, () => i), model.get(item));
            },
            reference({ item, i, j }) {
              const ref = valueRef(dictionary, item, { initial: i });
              assert.equal(ref.added, !model.has(item));
              assert.equal(ref.value, ref.added ? i : model.get(item));
              model.set(item, ref.value = j);
            },
            delete({ items }) {
              for (const key of items) {
                assert.equal(dictionary.delete(key), model.delete(key));
              }
            },
            clear() {
              dictionary.clear();
              model.clear();
            },
          },
          verify() {
            assert.equal(dictionary.size, model.size);
            assertItems(dictionary.keys(), model.keys());
            assertItems(dictionary.values(), model.values());
          },
        };
      });
    });
  }

  test(`${Class.name}.getOrAdd survives a factory that throws or re-enters`, () => {
    for (const comparer of Object.values(mapLikeComparers)) {
      const memo = new Class<number, number>({ comparer });
      assert.throws(
        () => memo.getOrAdd(1, () => assert.fail("failed")),
        /failed/,
      );
      assert.throws(() => memo.getOrAdd(1, 5 as never), /"create"/);
      assert.equal(memo.size, 0);
      const fibonacci = (n: number): number =>
        memo.getOrAdd(n, () => n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
      assert.equal(fibonacci(50), 12586269025);
      assert.equal(memo.getOrAdd(-1, (key) => memo.set(key, 0).size), 52);
      assert.deepEqual([memo.size, memo.get(-1)], [52, 52]);
    }
  });

  test(`${Class.name} hashes once for getOrAdd and for a reference`, () => {
    let hashes = 0;
    const counts = new Class<number, number>({
      comparer: { equals: Object.is, hash: (key) => (hashes++, key) },
    });
    for (let i = 0; i < 100; i++) {
      counts.getOrAdd(i % 30, () => 0);
      valueRef(counts, i % 70, { initial: 0 }).value++;
    }
    assert.equal(hashes, 200);
  });
}

test("Dictionary keeps the first of equal keys, and the last value", () => {
  const headers = Dictionary.from([["Host", 1], ["HOST", 2]], {
    comparer: comparers.ignoreCase,
  });
  assert.deepEqual([...headers], [["Host", 2]]);
});

test("Dictionary serves as a cache that evicts its oldest key", () => {
  const cache = new Dictionary<number[], number>({
    comparer: comparers.structural,
  });
  for (let i = 0; i < 5000; i++) {
    cache.set([i], i);
    if (cache.size > 100) cache.delete(cache.keys().next().value!);
  }
  assertItems(cache.values(), Array.from({ length: 100 }, (_, i) => 4900 + i));
  for (let i = 4800; i < 5000; i++) assert.equal(cache.has([i]), i >= 4900);
});

test("Dictionary keeps -0 for a comparer that tells the zeros apart", () => {
  const comparer = { equals: Object.is, hash: () => 0 };
  assertItems(Dictionary.from([[-0, 1], [0, 2]], { comparer }).keys(), [-0, 0]);
});

test("Dictionary refuses bad comparers and entries", () => {
  assert.throws(() => new Dictionary({ comparer: {} as never }), /"comparer"/);
  assert.throws(
    () => new Dictionary(comparers.structural as never),
    /"options"/,
  );
  assert.throws(() => Dictionary.from(["ab"] as never), /"entry"/);
  const comparer = { equals: Object.is, hash: String as never };
  assert.throws(
    () => new Dictionary({ comparer }).set(1, 1),
    /is a string but must be a number/,
  );
});

test("an equals that changes its dictionary is an error, and no other key is hit", () => {
  for (const Class of [Dictionary, OrderedDictionary]) {
    let meddle = false;
    const equals = (a: string, b: string) => {
      if (meddle) {
        meddle = false;
        map.delete("a");
      }
      return a === b;
    };
    const map = new Class<string, number>({
      comparer: { equals, hash: () => 0 },
    });
    map.set("a", 1).set("b", 2);
    meddle = true;
    assert.throws(() => map.set("a", 9), /^TypeError.*was changed/);
    assert.deepEqual([...map], [["b", 2]]);
  }
});
