/**
 * The collections against what one would use without them. Each side has a loop
 * of its own, since a shared one would be optimised for neither.
 */
import assert from "node:assert/strict";
import Denque from "denque";
import { Heap } from "mnemonist";
import btree from "sorted-btree";
import { TypedFastBitSet } from "typedfastbitset";
import { seededRandom } from "../../_tools/testing.ts";
import {
  BitArray,
  comparers,
  Deque,
  Dictionary,
  PriorityQueue,
  SortedDictionary,
} from "../../collections/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";
import {
  indexByJoinedKeys,
  indexByOrderedSet,
  meshCorners,
} from "../memory/_mesh.ts";

// It is CommonJS, whose default export some runtimes unwrap and others do not.
const BTree = btree.default ?? btree;

const ITEMS = 100_000;
const SORTED_KEYS = 1_000_000;
const BITS = 1_000_000;

function generate<T>(
  count: number,
  item: (random: () => number, index: number) => T,
): T[] {
  const random = seededRandom(count);
  return Array.from({ length: count }, (_, index) => item(random, index));
}

function expecting(expected: unknown): Contest["check"] {
  return (result, contender) => assert.deepEqual(result, expected, contender);
}

/** The sum of the numbers below `count`. */
function triangle(count: number): number {
  return count * (count - 1) / 2;
}

/** Sets every key, then gets each through an equal tuple. */
function tupleKeys(count: number): Contest {
  const cell = (
    random: () => number,
    i: number,
  ) => [i % 1000, Math.floor(i / 1000), Math.floor(random() * 1000)];
  const keys = generate(count, cell);
  const probes = generate(count, cell);
  return {
    ferrule() {
      const map = new Dictionary<number[], number>({
        comparer: comparers.structural,
      });
      for (let i = 0; i < count; i++) map.set(keys[i]!, i);
      let sum = 0;
      for (let i = 0; i < count; i++) sum += map.get(probes[i]!)!;
      return sum;
    },
    peers: [() => {
      const map = new Map<string, number>();
      const join = (key: number[]) => `${key[0]},${key[1]},${key[2]}`;
      for (let i = 0; i < count; i++) map.set(join(keys[i]!), i);
      let sum = 0;
      for (let i = 0; i < count; i++) sum += map.get(join(probes[i]!))!;
      return sum;
    }],
    check: expecting(triangle(count)),
  };
}

/** Sets every key, then gets each. */
function primitiveKeys<K>(keys: K[]): Contest {
  return {
    ferrule() {
      const map = new Dictionary<K, number>();
      for (let i = 0; i < keys.length; i++) map.set(keys[i]!, i);
      let sum = 0;
      for (let i = 0; i < keys.length; i++) sum += map.get(keys[i]!)!;
      return sum;
    },
    peers: [() => {
      const map = new Map<K, number>();
      for (let i = 0; i < keys.length; i++) map.set(keys[i]!, i);
      let sum = 0;
      for (let i = 0; i < keys.length; i++) sum += map.get(keys[i]!)!;
      return sum;
    }],
    check: expecting(triangle(keys.length)),
  };
}

/** Gives each corner of a mesh the index of its vertex. */
function vertices(count: number): Contest {
  const corners = [...meshCorners(count)];
  const joined = () => indexByJoinedKeys(corners, count);
  return {
    ferrule: () => indexByOrderedSet(corners, count),
    peers: [joined],
    check: expecting(joined()),
  };
}

/** Pushes every item, then shifts them all. */
function deque<T>(items: T[]): Contest {
  return {
    ferrule() {
      const queue = new Deque<T>();
      items.forEach((item) => queue.push(item));
      return items.every((item) => queue.shift() === item);
    },
    peers: [() => {
      const queue = new Denque<T>();
      items.forEach((item) => queue.push(item));
      return items.every((item) => queue.shift() === item);
    }],
    check: expecting(true),
  };
}

type Task = { id: number; priority: number };

function byPriority(a: Task, b: Task): number {
  return a.priority - b.priority;
}

/** Checks that `ids` has every index of `priorities`, in order of priority. */
function popsInOrder(priorities: number[]): Contest["check"] {
  return (result) => {
    const ids = result as number[];
    assert.equal(new Set(ids).size, priorities.length);
    assert.deepEqual(
      Float64Array.from(ids, (id) => priorities[id]!),
      Float64Array.from(priorities).sort(),
    );
  };
}

/** The peer's best case: ready objects that hold their priority, with many ties. */
function queueOfTasks(count: number): Contest {
  const tasks = generate(
    count,
    (random, id) => ({ id, priority: Math.floor(random() * 100) }),
  );
  return {
    ferrule() {
      const queue = new PriorityQueue<Task>();
      for (const task of tasks) queue.push(task, task.priority);
      return tasks.map(() => queue.pop()!.id);
    },
    peers: [() => {
      const queue = new Heap<Task>(byPriority);
      for (const task of tasks) queue.push(task);
      return tasks.map(() => queue.pop()!.id);
    }],
    check: popsInOrder(tasks.map((task) => task.priority)),
  };
}

function shuffled<T>(items: T[], seed: number): T[] {
  const random = seededRandom(seed);
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j]!, items[i]!];
  }
  return items;
}

/** Sets distinct keys in random order. The peer gets `a - b`, which is faster than its default order. */
function sortedKeys(count: number): Contest {
  const keys = shuffled(
    generate(count, (random, i) => i * 100 + Math.floor(random() * 99)),
    2,
  );
  return {
    ferrule() {
      const map = new SortedDictionary<number, number>();
      for (let i = 0; i < count; i++) map.set(keys[i]!, i);
      return map.size;
    },
    peers: [() => {
      const map = new BTree<number, number>(undefined, (a, b) => a - b);
      for (let i = 0; i < count; i++) map.set(keys[i]!, i);
      return map.size;
    }],
    check: expecting(count),
  };
}

/** Sets random bits. The peer has all its words from the start, so that it need not grow. */
function randomBits(length: number): Contest {
  const indexes = generate(
    length / 2,
    (random) => Math.floor(random() * length),
  );
  const expected = [...new Set(indexes)].sort((a, b) => a - b);
  return {
    ferrule() {
      const bits = new BitArray(length);
      for (let i = 0; i < indexes.length; i++) bits.set(indexes[i]!);
      return bits;
    },
    peers: [() => {
      const bits = TypedFastBitSet.fromWords(new Uint32Array(length / 32));
      for (let i = 0; i < indexes.length; i++) bits.add(indexes[i]!);
      return bits;
    }],
    check: (bits) => assert.deepEqual([...bits as BitArray], expected),
  };
}

function stringKeys(count: number): string[] {
  return generate(
    count,
    (random, i) => `${random().toString(36).slice(2, 7)}-${i}`,
  );
}

const ROWS: [name: string, peer: string, prepare: () => Contest][] = [
  ["Dictionary, tuple keys", "Map with joined keys", () => tupleKeys(ITEMS)],
  ["Dictionary, string keys", "Map", () => primitiveKeys(stringKeys(ITEMS))],
  ["OrderedSet of vertices", "Map and array", () => vertices(ITEMS)],
  [
    "Deque of objects",
    "denque",
    () => deque(generate(ITEMS, (_, id) => ({ id }))),
  ],
  ["PriorityQueue of objects", "mnemonist", () => queueOfTasks(ITEMS)],
  ["SortedDictionary.set", "sorted-btree", () => sortedKeys(SORTED_KEYS)],
  ["BitArray.set", "typedfastbitset", () => randomBits(BITS)],
];

export const comparisons: Comparison[] = ROWS.map(([name, peer, prepare]) => ({
  name,
  against: [peer],
  prepare,
}));
