import assert from "node:assert/strict";
import { test } from "node:test";
import { seededRandom } from "../_tools/testing.ts";
import { anyItem, assertItems, checkModel } from "./_testing.ts";
import { comparers, PriorityQueue, UpdatablePriorityQueue } from "./mod.ts";

type Entry = { item: unknown; priority: number };

const PRIORITIES = [-Infinity, -1, -0, 0, 0.5, 1, 2, 3, Infinity];
const ascending = (a: number, b: number) => a < b ? -1 : a > b ? 1 : 0;

/** The model keeps entries in order of arrival, and sorts them stably. */
function checkQueue(
  create: () => PriorityQueue<unknown> | UpdatablePriorityQueue<unknown>,
): void {
  checkModel(anyItem, () => {
    const queue = create();
    const updatable = queue instanceof UpdatablePriorityQueue && queue;
    let model: Entry[] = [];
    const sorted = () =>
      model.toSorted((a, b) => ascending(a.priority, b.priority));
    const find = (item: unknown) =>
      model.find((entry) => [entry.item].includes(item));
    const drop = (gone?: Entry) =>
      model = model.filter((entry) => entry !== gone);
    return {
      operations: {
        add({ item, i }) {
          const priority = PRIORITIES[i % PRIORITIES.length]!;
          const old = updatable && find(item);
          if (old) old.priority = priority;
          else model.push({ item, priority });
          assert.equal(queue.push(item, priority), model.length);
        },
        pop() {
          const [first] = sorted();
          assert.equal(queue.peek(), first?.item);
          assert.equal(queue.peekPriority(), first?.priority);
          assert.equal(queue.pop(), first?.item);
          drop(first);
        },
        delete({ item }) {
          if (!updatable) return;
          const entry = find(item);
          assert.equal(updatable.has(item), entry !== undefined);
          assert.equal(updatable.priorityOf(item), entry?.priority);
          assert.equal(updatable.delete(item), entry !== undefined);
          drop(entry);
        },
        clear() {
          queue.clear();
          model = [];
        },
      },
      verify: () =>
        assertItems(queue.values(), sorted().map(({ item }) => item)),
    };
  });
}

test("PriorityQueue behaves as a stably sorted array", () => {
  checkQueue(() => new PriorityQueue());
  checkQueue(() => new PriorityQueue({ compare: ascending }));
});

test("UpdatablePriorityQueue behaves as a stably sorted array", () => {
  checkQueue(() => new UpdatablePriorityQueue());
  checkQueue(() =>
    new UpdatablePriorityQueue({
      comparer: { ...comparers.default, hash: () => 1 },
    })
  );
});

test("PriorityQueue stays stable when large, with pops between pushes", () => {
  const random = seededRandom(1);
  const queue = new PriorityQueue<number>();
  const waiting = Array.from({ length: 50 }, (): number[] => []);
  for (let id = 0; id < 30_000; id++) {
    const priority = Math.floor(random() * waiting.length);
    queue.push(id, priority);
    waiting[priority]!.push(id);
    if (random() < 0.4) {
      assert.equal(
        queue.pop(),
        waiting.find((ids) => ids.length)!.shift(),
      );
    }
  }
  assertItems(queue.values(), waiting.flat());
  assertItems(
    Array.from({ length: queue.length }, () => queue.pop()),
    waiting.flat(),
  );
});

for (const Queue of [PriorityQueue, UpdatablePriorityQueue]) {
  test(`${Queue.name} refuses priorities that have no order`, () => {
    const queue = new Queue<string>();
    assert.throws(() => queue.push("a", NaN), /"priority" is NaN/);
    assert.throws(
      () => queue.push("a", "1" as never),
      /"priority" is a string/,
    );
    assert.throws(() => queue.push("a", undefined as never), TypeError);
    assert.throws(() => new Queue({ compare: 1 as never }), /"compare"/);
    assert.equal(queue.length, 0);
  });

  test(`${Queue.name} is unchanged when compare throws`, () => {
    let budget = Infinity;
    const queue = new Queue<number, bigint>({
      compare: (a, b) => budget-- > 0 ? Number(b - a) : assert.fail("failed"),
    });
    for (let i = 0; i < 20; i++) queue.push(i, BigInt(i));
    for (const change of [() => queue.pop(), () => queue.push(99, 99n)]) {
      budget = 2;
      assert.throws(change, /failed/);
    }
    budget = Infinity;
    for (let i = 19; i >= 0; i--) assert.equal(queue.pop(), i);
    assert.equal(queue.length, 0);
  });
}

test("a compare that changes its queue is an error, and no item is lost", () => {
  for (const Class of [PriorityQueue, UpdatablePriorityQueue]) {
    for (const action of ["push", "pop", "toArray"] as const) {
      let meddle = false;
      const queue: PriorityQueue<number> | UpdatablePriorityQueue<number> =
        new Class<number>({
          compare(a, b) {
            if (meddle) {
              meddle = false;
              assert.equal(queue.pop(), 1);
            }
            return a - b;
          },
        });
      for (const n of [3, 1, 2, 5, 4]) queue.push(n, n);
      meddle = true;
      assert.throws(() => queue[action](0, 0), /^TypeError.*was changed/);
      assert.deepEqual([...queue.values()], [2, 3, 4, 5]);
    }
  }
});

test("bulk loads between pops keep the order, and the order of ties", () => {
  const random = seededRandom(3);
  const draws = [
    () => PRIORITIES[Math.floor(random() * PRIORITIES.length)]!,
    () => (random() - 0.5) * 2 ** Math.floor(random() * 2000 - 1000),
    () => (random() < 0.5 ? -1 : 1) * (2 ** 52 + Math.floor(random() * 300)),
    () => 7,
  ];
  for (const draw of draws) {
    const queue = new PriorityQueue<number>();
    const model: [number, number][] = [];
    let id = 0;
    for (const count of [1025, 5000, 3, 1055, 1056, 1300, 9000]) {
      for (let i = 0; i < count; i++, id++) {
        model.push([id, draw()]);
        queue.push(...model.at(-1)!);
      }
      model.sort((a, b) => ascending(a[1], b[1]));
      if (count === 1300) assert.deepEqual(queue.toArray(), model);
      for (const [item, priority] of model.splice(0, count >> 1)) {
        assert.equal(queue.peekPriority(), priority);
        assert.equal(queue.pop(), item);
      }
    }
    assert.deepEqual(queue.toArray(), model);
    for (const entry of model) queue.push(...entry);
    queue.clear();
    queue.push(1, Infinity);
    assert.deepEqual(queue.toArray(), [[1, Infinity]]);
  }
});
