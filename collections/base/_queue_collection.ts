/**
 * The methods of the two priority queues, and what they ask of their storage. A
 * `PriorityQueue` of numbers is stored in `SortedRuns`. With `compare`, or when
 * priorities can change, the storage is a `BinaryHeap`.
 */

import { typeError } from "../../_internal/argument.ts";
import { type Builder, builderOf, checkPair } from "../builder.ts";
import { CheckedIterator, Collection, DONE } from "./_collection.ts";

/** Options for the priority queues. */
export interface PriorityOptions<P> {
  /**
   * Orders priorities, as for `Array.prototype.sort`. Without it they must be
   * numbers, and the least comes first.
   */
  compare?: ((a: P, b: P) => number) | undefined;
}

/** The storage of a priority queue. Of equal priorities, the earlier comes first. */
export interface QueueStorage<T, P> {
  readonly length: number;
  /** A number that differs after any change. */
  readonly version: number;
  push(item: T, priority: P): void;
  /** Removes the first item. This and the two peeks need a queue that is not empty. */
  pop(): T;
  peek(): T;
  peekPriority(): P;
  clear(): void;
  /** Every item with its priority, in the order in which they would be popped. */
  sorted(): [T, P][];
}

/**
 * What the two priority queues have in common.
 *
 * @internal
 */
export abstract class QueueCollection<T, P> extends Collection<[T, P]> {
  readonly #storage: QueueStorage<T, P>;

  /** Wraps empty storage. */
  constructor(storage: QueueStorage<T, P>) {
    super();
    this.#storage = storage;
  }

  /** The name of the class. */
  protected abstract get toStringTag(): string;

  /** The number of items. */
  get length(): number {
    return this.#storage.length;
  }

  /** Adds `item`, and returns the new length. */
  push(item: T, priority: P): number {
    this.#storage.push(item, priority);
    return this.#storage.length;
  }

  /** Removes and returns the item of least priority; of several, the earliest. */
  pop(): T | undefined {
    return this.#storage.length === 0 ? undefined : this.#storage.pop();
  }

  /** The item that `pop` would return. */
  peek(): T | undefined {
    return this.#storage.length === 0 ? undefined : this.#storage.peek();
  }

  /** The priority of the item that `pop` would return. */
  peekPriority(): P | undefined {
    return this.#storage.length === 0
      ? undefined
      : this.#storage.peekPriority();
  }

  /** Removes every item. */
  clear(): void {
    this.#storage.clear();
  }

  /** Iterates over the items, in the order of popping. */
  values(): IteratorObject<T, undefined> {
    return this.#iterate(([item]) => item);
  }

  /** Iterates over `[item, priority]` pairs, in the order of popping. */
  entries(): IteratorObject<[T, P], undefined> {
    return this.#iterate((entry) => entry);
  }

  /** What `for...of` iterates over. */
  protected createIterator(): IteratorObject<[T, P], undefined> {
    return this.entries();
  }

  /** Calls `visit` with each item and its priority, in the order of popping. */
  forEach(
    visit: (item: T, priority: P, queue: this) => void,
    thisArg?: unknown,
  ): void {
    for (const entry of this) visit.call(thisArg, ...entry, this);
  }

  #iterate<U>(select: (entry: [T, P]) => U): IteratorObject<U, undefined> {
    const entries = this.#storage.sorted();
    let index = 0;
    return new CheckedIterator<U>(
      () => this.#storage.version,
      () => index < entries.length ? select(entries[index++]!) : DONE,
    );
  }
}

/** A builder that pushes each `[item, priority]` pair on `queue`. */
export function queueBuilder<T, P, Q extends QueueCollection<T, P>>(
  queue: Q,
): Builder<readonly [T, P], Q> {
  return builderOf(queue, (queue, entry) => queue.push(...checkPair(entry)));
}

/** Throws unless `priority` has a place in the order of numbers. */
export function checkNumberPriority(priority: unknown): void {
  if (typeof priority !== "number" || priority !== priority) {
    throw priorityError(priority);
  }
}

function priorityError(priority: unknown): Error {
  const expected = 'a number, unless the queue is given "compare"';
  return typeof priority === "number"
    ? new RangeError('Cannot push item: "priority" is NaN, which has no order')
    : typeError("push item", "priority", priority, expected);
}
