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
