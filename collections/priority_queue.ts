import { fastPaths } from "../_internal/fast_paths.ts";
import { compareOf } from "./base/_collection.ts";
import {
  type PriorityOptions,
  queueBuilder,
  QueueCollection,
  type QueueStorage,
} from "./base/_queue_collection.ts";
import { type Builder, buildFrom } from "./builder.ts";
import { BinaryHeap } from "./heap/_binary_heap.ts";
import { SortedRuns } from "./heap/_sorted_runs.ts";

/**
 * A queue that gives the item of least priority first. Items of equal priority
 * leave in the order in which they came.
 *
 * | Operation                         | Time               |
 * | --------------------------------- | ------------------ |
 * | `peek`, `peekPriority`            | O(log n) amortised |
 * | `push`, `pop`                     | O(log n) amortised |
 * | iteration, `from`, `toArray`      | O(n log n)         |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { PriorityQueue } from "@ferrule/core/collections";
 *
 * const tasks = new PriorityQueue<string>();
 * tasks.push("report", 2);
 * tasks.push("page", 1);
 * tasks.push("restart", 1);
 * assert.equal(tasks.pop(), "page");
 * assert.deepEqual([...tasks], [["restart", 1], ["report", 2]]);
 * ```
 */
export class PriorityQueue<T, P = number> extends QueueCollection<T, P> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "PriorityQueue";

  /** Creates an empty queue. */
  constructor(options: PriorityOptions<P> = {}) {
    const compare = compareOf("create queue", options);
    super(
      compare || !fastPaths
        ? new BinaryHeap(compare)
        : new SortedRuns<T>() as QueueStorage<T, unknown> as QueueStorage<T, P>,
    );
  }

  /** A queue of `[item, priority]` pairs. */
  static from<T, P = number>(
    entries: Iterable<readonly [T, P]>,
    options?: PriorityOptions<P>,
  ): PriorityQueue<T, P> {
    return buildFrom(PriorityQueue.builder<T, P>(options), entries);
  }

  /** Lets `collect` fill a queue. */
  static builder<T, P = number>(
    options?: PriorityOptions<P>,
  ): Builder<readonly [T, P], PriorityQueue<T, P>> {
    return queueBuilder(new PriorityQueue<T, P>(options));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "PriorityQueue";
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface PriorityQueue<T, P = number> {
  /** The number of items. */ get length(): number;
  /** Adds `item`, and returns the new length. */ push(item: T, priority: P): number;
  /** Removes and returns the item of least priority; of several, the earliest. */ pop(): T | undefined;
  /** The item that `pop` would return. */ peek(): T | undefined;
  /** The priority of the item that `pop` would return. */ peekPriority(): P | undefined;
  /** Removes every item. */ clear(): void;
  /** Iterates over the items, in the order of popping. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[item, priority]` pairs, in the order of popping. */ entries(): IteratorObject<[T, P], undefined, unknown>;
  /** Calls `visit` with each item and its priority, in the order of popping. */ forEach(visit: (item: T, priority: P, queue: this) => void, thisArg?: unknown): void;
  /** A new array of the items, in the order of iteration. */ toArray(): [T, P][];
  /** The items as an array, which the class's `from` turns back. */ toJSON(): [T, P][];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<[T, P], undefined, unknown>;
}
