/**
 * The collections against what one would use without them. Each side has a loop
 * of its own, since a shared one would be optimised for neither.
 */
import assert from "node:assert/strict";
import Denque from "denque";
import { PriorityQueue as SdslQueue } from "js-sdsl";
import { Heap } from "mnemonist";
import { seededRandom } from "../../_tools/testing.ts";
import { asSpan } from "../../collections/marshal.ts";
import {
  comparers,
  Deque,
  Dictionary,
  List,
  PriorityQueue,
} from "../../collections/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";
import {
  indexByJoinedKeys,
  indexByOrderedSet,
  meshCorners,
} from "../memory/_mesh.ts";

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
    peers: {
      "Map with joined keys"() {
        const map = new Map<string, number>();
        const join = (key: number[]) => `${key[0]},${key[1]},${key[2]}`;
        for (let i = 0; i < count; i++) map.set(join(keys[i]!), i);
        let sum = 0;
        for (let i = 0; i < count; i++) sum += map.get(join(probes[i]!))!;
        return sum;
      },
    },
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
    peers: {
      Map() {
        const map = new Map<K, number>();
        for (let i = 0; i < keys.length; i++) map.set(keys[i]!, i);
        let sum = 0;
        for (let i = 0; i < keys.length; i++) sum += map.get(keys[i]!)!;
        return sum;
      },
    },
    check: expecting(triangle(keys.length)),
  };
}

/** Gives each corner of a mesh the index of its vertex. */
function vertices(count: number): Contest {
  const corners = [...meshCorners(count)];
  const joined = () => indexByJoinedKeys(corners, count);
  return {
    ferrule: () => indexByOrderedSet(corners, count),
    peers: { "Map and array with joined keys": joined },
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
    peers: {
      denque() {
        const queue = new Denque<T>();
        items.forEach((item) => queue.push(item));
        return items.every((item) => queue.shift() === item);
      },
    },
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

/** Pushes ids, each with a priority, then pops them all. The peers must pair the two. */
function queueOfIds(count: number): Contest {
  const priorities = generate(count, (random) => random());
  return {
    ferrule() {
      const queue = new PriorityQueue<number>();
      for (let id = 0; id < count; id++) queue.push(id, priorities[id]!);
      return priorities.map(() => queue.pop());
    },
    peers: {
      mnemonist() {
        const queue = new Heap<Task>(byPriority);
        for (let id = 0; id < count; id++) {
          queue.push({ id, priority: priorities[id]! });
        }
        return priorities.map(() => queue.pop()!.id);
      },
      "js-sdsl"() {
        const queue = new SdslQueue<Task>([], byPriority);
        for (let id = 0; id < count; id++) {
          queue.push({ id, priority: priorities[id]! });
        }
        return priorities.map(() => queue.pop()!.id);
      },
    },
    check: popsInOrder(priorities),
  };
}

/** The peers' best case: ready objects that hold their priority, with many ties. */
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
    peers: {
      mnemonist() {
        const queue = new Heap<Task>(byPriority);
        for (const task of tasks) queue.push(task);
        return tasks.map(() => queue.pop()!.id);
      },
      "js-sdsl"() {
        const queue = new SdslQueue<Task>([], byPriority);
        for (const task of tasks) queue.push(task);
        return tasks.map(() => queue.pop()!.id);
      },
    },
    check: popsInOrder(tasks.map((task) => task.priority)),
  };
}

/** Pushes `count` numbers with no capacity reserved, then sums them. */
function typedList(count: number): Contest {
  return {
    ferrule() {
      const list = List.typed(Float64Array);
      for (let i = 0; i < count; i++) list.push(i / 2);
      const items = asSpan(list).subarray();
      let sum = 0;
      for (let i = 0; i < items.length; i++) sum += items[i]!;
      return sum;
    },
    peers: {
      Array() {
        const items: number[] = [];
        for (let i = 0; i < count; i++) items.push(i / 2);
        let sum = 0;
        for (let i = 0; i < items.length; i++) sum += items[i]!;
        return sum;
      },
    },
    check: expecting(triangle(count) / 2),
  };
}

const contests: Record<string, (count: number) => Contest> = {
  "Dictionary, tuple keys": tupleKeys,
  "Dictionary, string keys": (count) =>
    primitiveKeys(
      generate(
        count,
        (random, i) => `${random().toString(36).slice(2, 7)}-${i}`,
      ),
    ),
  "Dictionary, number keys": (count) =>
    primitiveKeys(
      generate(count, (random, i) => i * 1000 + Math.floor(random() * 1000)),
    ),
  "OrderedSet of vertices": vertices,
  "Deque of numbers": (count) => deque(generate(count, (_, id) => id)),
  "Deque of objects": (count) => deque(generate(count, (_, id) => ({ id }))),
  "PriorityQueue of ids": queueOfIds,
  "PriorityQueue of objects": queueOfTasks,
  "Typed List, push and sum": typedList,
};

export const comparisons: Comparison[] = Object.entries(contests).flatMap(
  ([work, contest]) =>
    [100_000, 1_000_000].map((count) => ({
      name: `${work}: ${count.toLocaleString("en")} items`,
      prepare: () => contest(count),
    })),
);
