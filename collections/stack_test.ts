import assert from "node:assert/strict";
import { test } from "node:test";
import { anyItem, assertItems, checkModel, failingAfter } from "./_testing.ts";
import { Stack } from "./mod.ts";

test("Stack behaves as an array", () => {
  checkModel(anyItem, () => {
    const stack = new Stack();
    const model: unknown[] = [];
    return {
      operations: {
        add: ({ item }) => assert.equal(stack.push(item), model.push(item)),
        pushReversed: ({ items }) =>
          assert.equal(
            stack.pushReversed(items.values()),
            model.push(...items.toReversed()),
          ),
        pop: () => assert.equal(stack.pop(), model.pop()),
        clear() {
          stack.clear();
          model.length = 0;
        },
      },
      verify() {
        assert.equal(stack.peek(), model.at(-1));
        assertItems(stack, model);
        assertItems(Stack.from(stack).fromTop(), model.toReversed());
      },
    };
  });
});

test("pushReversed is undone if its source throws", () => {
  const stack = Stack.from([1]);
  assert.throws(() => stack.pushReversed(failingAfter(2, 3)), /source failed/);
  assert.deepEqual([...stack], [1]);
});

test("a cloned Stack is independent", () => {
  const stack = Stack.from([1, 2]);
  assert.equal(Stack.from(stack).pop(), 2);
  assert.equal(stack.length, 2);
});
