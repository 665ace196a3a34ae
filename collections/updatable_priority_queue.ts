import { compareOf } from "./base/_collection.ts";
import {
  type PriorityOptions,
  queueBuilder,
  QueueCollection,
} from "./base/_queue_collection.ts";
import { type Builder, buildFrom } from "./builder.ts";
import type { ComparerOptions } from "./comparers.ts";
import { BinaryHeap, type HeapNode } from "./heap/_binary_heap.ts";
import { createTable } from "./table/_native_table.ts";
import type { Table } from "./table/_table.ts";

/**
 * A priority queue that holds each item once, and can change its priority or
 * take it out. `comparer` decides which items are the same.
 *
 * | Operation                                   | Expected time      |
 * | ------------------------------------------- | ------------------ |
 * | `peek`, `peekPriority`, `has`, `priorityOf` | O(1)               |
 * | `push`, `pop`, `delete`                     | O(log n) amortised |
 * | iteration, `from`, `toArray`                | O(n log n)         |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { UpdatablePriorityQueue } from "@ferrule/core/collections";
 *
 * const frontier = UpdatablePriorityQueue.from([["Oslo", 7], ["Bergen", 9]]);
 * frontier.push("Bergen", 4);
 * assert.equal(frontier.length, 2);
 * assert.equal(frontier.pop(), "Bergen");
 * ```
 */
export class UpdatablePriorityQueue<T, P = number>
  extends QueueCollection<T, P> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "UpdatablePriorityQueue";
  readonly #heap: BinaryHeap<T, P>;
  readonly #nodes: Table<T, HeapNode<T, P>>;

  /** Creates an empty queue. */
  constructor(options: PriorityOptions<P> & ComparerOptions<T> = {}) {
    const heap = new BinaryHeap<T, P>(compareOf("create queue", options));
    super(heap);
    this.#heap = heap;
    this.#nodes = createTable(options, "entries");
  }

  /** A queue of `[item, priority]` pairs. Of equal items, the last priority wins. */
  static from<T, P = number>(
    entries: Iterable<readonly [T, P]>,
    options?: PriorityOptions<P> & ComparerOptions<NoInfer<T>>,
  ): UpdatablePriorityQueue<T, P> {
    return buildFrom(UpdatablePriorityQueue.builder<T, P>(options), entries);
  }

  /** Lets `collect` fill a queue. */
  static builder<T, P = number>(
    options?: PriorityOptions<P> & ComparerOptions<T>,
  ): Builder<readonly [T, P], UpdatablePriorityQueue<T, P>> {
    return queueBuilder(new UpdatablePriorityQueue<T, P>(options));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "UpdatablePriorityQueue";
  }

  /** Whether `item` is in the queue. */
  has(item: T): boolean {
    return this.#nodes.has(item);
  }

  /** The priority of `item`, or `undefined` if it is not in the queue. */
  priorityOf(item: T): P | undefined {
    return this.#nodes.get(item)?.priority;
  }

  /**
   * Adds `item`, or changes its priority if it is in the queue; ties still go by
   * when it first came. Returns the new length.
   */
  override push(item: T, priority: P): number {
    const old = this.#nodes.get(item);
    this.#nodes.set(
      item,
      old ? this.#heap.update(old, priority) : this.#heap.push(item, priority),
    );
    return this.length;
  }

  /** Removes and returns the item of least priority; of several, the earliest. */
  override pop(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.#heap.pop();
    this.#nodes.delete(item);
    return item;
  }

  /** Removes `item`, and returns whether it was in the queue. */
  delete(item: T): boolean {
    const node = this.#nodes.get(item);
    if (node === undefined) return false;
    this.#heap.remove(node);
    return this.#nodes.delete(item);
  }

  /** Removes every item. */
  override clear(): void {
    super.clear();
    this.#nodes.clear();
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface UpdatablePriorityQueue<T, P = number> {
  /** The number of items. */ get length(): number;
  /** The item that `pop` would return. */ peek(): T | undefined;
  /** The priority of the item that `pop` would return. */ peekPriority(): P | undefined;
  /** Iterates over the items, in the order of popping. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[item, priority]` pairs, in the order of popping. */ entries(): IteratorObject<[T, P], undefined, unknown>;
  /** Calls `visit` with each item and its priority, in the order of popping. */ forEach(visit: (item: T, priority: P, queue: this) => void, thisArg?: unknown): void;
  /** A new array of the items, in the order of iteration. */ toArray(): [T, P][];
  /** The items as an array, which the class's `from` turns back. */ toJSON(): [T, P][];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<[T, P], undefined, unknown>;
}
