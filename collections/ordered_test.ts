import assert from "node:assert/strict";
import { test } from "node:test";
import {
  anyItem,
  assertItems,
  checkModel,
  mapLikeComparers,
} from "./_testing.ts";
import { OrderedDictionary, OrderedSet } from "./mod.ts";

for (const [name, comparer] of Object.entries(mapLikeComparers)) {
  test(`the ordered collections keep their indexes dense (${name} comparer)`, () => {
    checkModel(anyItem, () => {
      const set = new OrderedSet<unknown>({ comparer });
      const dictionary = new OrderedDictionary<unknown, number>({ comparer });
      const model: [unknown, number][] = [];
      const indexOf = (item: unknown) =>
        model.findIndex(([key]) => [key].includes(item));
      const stored = (item: unknown) => item === 0 ? 0 : item;
      return {
        operations: {
          add({ item, j }) {
            if (indexOf(item) < 0) model.push([stored(item), j]);
            assert.equal(set.getOrAdd(item), indexOf(item));
            dictionary.getOrAdd(item, () => j);
          },
          insert({ item, i, j }) {
            const index = i % (model.length + 1);
            if (indexOf(item) >= 0) {
              assert.throws(() => set.insert(index, item), /already at index/);
              assert.throws(
                () => dictionary.insert(index, [item, j]),
                TypeError,
              );
              return;
            }
            set.insert(index, item);
            dictionary.insert(index, [item, j]);
            model.splice(index, 0, [stored(item), j]);
          },
          removeAt({ i }) {
            if (model.length === 0) return;
            const entry = model.splice(i %= model.length, 1)[0]!;
            assert.equal(set.removeAt(i), entry[0]);
            assertItems(dictionary.removeAt(i), entry);
          },
          setAt({ i, j }) {
            if (model.length > 0) {
              dictionary.setAt(i %= model.length, model[i]![1] = j);
            }
          },
          at({ i }) {
            const index = i % 40 - 20;
            assert.equal(set.at(index), model.at(index)?.[0]);
            assert.deepEqual(dictionary.at(index), model.at(index));
          },
        },
        verify() {
          assertItems(set, model.map(([key]) => key));
          assertItems(dictionary.values(), model.map(([, value]) => value));
          model.forEach(([key], index) => {
            assert.equal(set.indexOf(key), index);
            assert.equal(dictionary.indexOf(key), index);
          });
        },
      };
    });
  });
}

test("the ordered collections refuse bad indexes", () => {
  const set = OrderedSet.from(["a"]);
  const dictionary = OrderedDictionary.from([["a", 1]]);
  for (const bad of [-1, 0.5, NaN, 2]) {
    assert.throws(() => set.insert(bad, "b"), RangeError);
    assert.throws(() => set.removeAt(bad), RangeError);
    assert.throws(() => dictionary.removeAt(bad), RangeError);
    assert.throws(() => dictionary.setAt(bad, 0), RangeError);
  }
  assert.deepEqual([set.indexOf("b"), dictionary.indexOf("b")], [-1, -1]);
});
