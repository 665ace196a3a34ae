import assert from "node:assert/strict";
import { test } from "node:test";
import { anyItem, assertItems, checkModel } from "./_testing.ts";
import { Deque } from "./mod.ts";

test("Deque behaves as an array", () => {
  checkModel(anyItem, () => {
    const deque = new Deque();
    const model: unknown[] = [];
    return {
      operations: {
        push: ({ items }) =>
          assert.equal(deque.push(...items), model.push(...items)),
        unshift: ({ items }) =>
          assert.equal(deque.unshift(...items), model.unshift(...items)),
        pop: () => assert.equal(deque.pop(), model.pop()),
        shift: () => assert.equal(deque.shift(), model.shift()),
        insert: ({ i, item }) => {
          const index = i % (model.length + 1);
          deque.insert(index, item);
          model.splice(index, 0, item);
        },
        removeAt: ({ i }) =>
          model.length &&
          assert.equal(
            deque.removeAt(i % model.length),
            model.splice(i % model.length, 1)[0],
          ),
        set: ({ i, item }) =>
          model.length &&
          deque.set(i % model.length, model[i % model.length] = item),
        at: ({ i }) =>
          assert.equal(deque.at(i % 40 - 20), model.at(i % 40 - 20)),
        trim: () => deque.trimCapacity(),
        clear() {
          deque.clear();
          model.length = 0;
        },
      },
      verify: () => assertItems(deque, model),
    };
  });
});

test("Deque reuses its ring, and trims it on request", () => {
  const deque = Deque.from([1, 2, 3], { capacity: 100 });
  for (let i = 0; i < 999; i++) deque.push(deque.shift()!);
  assert.equal(deque.capacity, 128);
  deque.trimCapacity();
  assert.equal(deque.capacity, 4);
  assert.deepEqual([...deque], [1, 2, 3]);
  assert.throws(() => deque.get(3), RangeError);
  assert.throws(() => deque.set(-1, 0), RangeError);
});

test("insert and removeAt refuse a bad index, and are noticed by a loop", () => {
  const deque = Deque.from([1, 2]);
  for (const index of [-1, 3, 0.5]) {
    assert.throws(() => deque.insert(index, 0), RangeError);
    assert.throws(() => deque.removeAt(index), RangeError);
  }
  assert.deepEqual([...deque], [1, 2]);
  assert.throws(() => {
    for (const _ of deque) deque.insert(1, deque.removeAt(1));
  }, TypeError);
});
