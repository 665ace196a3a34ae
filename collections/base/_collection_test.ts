import assert from "node:assert/strict";
import { test } from "node:test";
import { setCount } from "../marshal.ts";
import {
  comparers,
  Deque,
  Dictionary,
  HashSet,
  List,
  OrderedDictionary,
  OrderedSet,
  PriorityQueue,
  SortedDictionary,
  SortedSet,
  Stack,
  UpdatablePriorityQueue,
} from "../mod.ts";

const CHANGED = /Cannot continue iteration: the collection was changed/;
const ITEMS = [1, 2, 3];
const PAIRS = ITEMS.map((n) => [n, n] as const);

interface Subject extends Iterable<unknown> {
  forEach(visit: () => void): void;
  clear(): void;
}

/** Tests every way of iterating against changes that must throw, and that must not. */
function testRule<C extends Subject>(
  name: string,
  create: () => C,
  changes: {
    refused: ((subject: C) => unknown)[];
    allowed?: ((subject: C) => unknown)[];
  },
): void {
  const ways = [
    Symbol.iterator,
    "keys",
    "values",
    "entries",
    "fromTop",
    "range",
  ].filter(
    (way) => way in create(),
  );
  test(`${name} keeps the rule on changes during iteration`, () => {
    for (
      const change of [...changes.refused, (subject: C) => subject.clear()]
    ) {
      for (const way of ways) {
        for (let steps = 0; steps <= ITEMS.length; steps++) {
          const subject = create();
          const iterator =
            (Reflect.get(subject, way) as () => Iterator<unknown>).call(
              subject,
            );
          for (let i = 0; i < steps; i++) iterator.next();
          change(subject);
          assert.throws(() => iterator.next(), CHANGED, `${change}`);
        }
      }
      const subject = create();
      assert.throws(() => subject.forEach(() => change(subject)), CHANGED);
    }
    for (const change of changes.allowed ?? []) {
      const subject = create();
      let visits = 0;
      subject.forEach(() => (visits++, change(subject)));
      assert.equal(visits, ITEMS.length, `${change}`);
    }
  });
}

function typedList(): List<number> {
  const list = List.typed(Int32Array);
  list.pushAll(ITEMS);
  return list;
}

for (
  const [name, create] of [["List", () => List.from(ITEMS)], [
    "a typed List",
    typedList,
  ]] as const
) {
  testRule(name, create, {
    refused: [
      (list) => list.push(4),
      (list) => list.push(list.pop()!),
      (list) => list.sort(),
      (list) => list.reverse(),
      (list) => list.insert(0, list.removeAt(1)),
      (list) => setCount(list, 5),
    ],
    allowed: [
      (list) => list.set(0, 9),
      (list) => list.ensureCapacity(99),
      (list) => list.removeAll(() => false),
    ],
  });
}

testRule("Stack", () => Stack.from(ITEMS), {
  refused: [
    (stack) => stack.push(stack.pop()!),
    (stack) => stack.pushReversed([4]),
  ],
});

testRule("Deque", () => Deque.from(ITEMS), {
  refused: [
    (deque) => deque.push(deque.shift()!),
    (deque) => deque.pop(),
    (deque) => deque.unshift(0),
  ],
  allowed: [(deque) => deque.set(0, 9), (deque) => deque.trimCapacity()],
});

testRule("PriorityQueue", () => PriorityQueue.from(PAIRS), {
  refused: [(queue) => queue.push(queue.pop()!, 1)],
});

testRule("UpdatablePriorityQueue", () => UpdatablePriorityQueue.from(PAIRS), {
  refused: [(queue) => queue.push(1, 9), (queue) => queue.delete(3)],
});

testRule("OrderedSet", () => OrderedSet.from(ITEMS), {
  refused: [
    (set) => set.add(4),
    (set) => set.delete(3),
    (set) => set.insert(0, set.removeAt(1)),
  ],
  allowed: [(set) => set.getOrAdd(1), (set) => set.delete(9)],
});

testRule("OrderedDictionary", () => OrderedDictionary.from(PAIRS), {
  refused: [(map) => map.set(4, 4), (map) => map.delete(1)],
  allowed: [(map) => map.set(1, 9), (map) => map.setAt(0, 9)],
});

testRule("SortedSet", () => SortedSet.from(ITEMS), {
  refused: [
    (set) => set.add(4),
    (set) => set.delete(3),
    (set) => set.add(0).delete(0),
  ],
  allowed: [(set) => set.add(1), (set) => set.delete(9)],
});

testRule("SortedDictionary", () => SortedDictionary.from(PAIRS), {
  refused: [(map) => map.set(4, 4), (map) => map.delete(1)],
  allowed: [(map) => map.set(1, 9), (map) => map.getOrAdd(2, () => 9)],
});

for (const name of ["default", "structural"] as const) {
  const options = { comparer: comparers[name] };

  testRule(`a ${name} Dictionary`, () => Dictionary.from(PAIRS, options), {
    refused: [
      (map) => map.set(4, 4),
      (map) => map.delete(1) && map.set(1, 1),
      (map) => map.set(4, 4).delete(4),
    ],
    allowed: [(map) => map.set(3, 9), (map) => map.delete(1)],
  });

  testRule(`a ${name} HashSet`, () => HashSet.from(ITEMS, options), {
    refused: [(set) => set.add(4), (set) => set.add(4).delete(4)],
    allowed: [(set) => set.add(3), (set) => set.delete(1)],
  });

  test(`iterating a ${name} Dictionary sees replacements and skips deletions`, () => {
    const map = Dictionary.from(PAIRS, options);
    const seen = [];
    for (const [key, value] of map) {
      seen.push(value);
      map.set(3, 9).delete(2);
      map.delete(key);
    }
    assert.deepEqual([seen, map.size], [[1, 9], 0]);
  });
}

test("a finished iterator stays finished", () => {
  const list = List.from(ITEMS);
  const iterator = list.values();
  assert.deepEqual([...iterator], ITEMS);
  list.push(4);
  assert.equal(iterator.next().done, true);
});
