import { Collection } from "../_options.ts";
import { Cursor, END } from "../_iteration.ts";
import { filling } from "../_builders.ts";
import type { Heap } from "../heap/_queue_storage.ts";
import { checkPair } from "../_pair.ts";
import type { Builder } from "../builder.ts";

/**
 * What the two priority queues have in common.
 *
 * @internal
 */
export abstract class HeapCollection<T, P> extends Collection<[T, P]> {
  readonly #heap: Heap<T, P>;

  /** Wraps an empty heap. */
  constructor(heap: Heap<T, P>) {
    super();
    this.#heap = heap;
  }

  /** The number of items. */
  get length(): number {
    return this.#heap.length;
  }

  /** Adds `item`, and returns the new length. */
  push(item: T, priority: P): number {
    this.#heap.push(item, priority);
    return this.#heap.length;
  }

  /** Removes and returns the item of least priority; of several, the earliest. */
  pop(): T | undefined {
    return this.#heap.length === 0 ? undefined : this.#heap.pop();
  }

  /** The item that `pop` would return. */
  peek(): T | undefined {
    return this.#heap.length === 0 ? undefined : this.#heap.peek();
  }

  /** The priority of the item that `pop` would return. */
  peekPriority(): P | undefined {
    return this.#heap.length === 0 ? undefined : this.#heap.peekPriority();
  }

  /** Removes every item. */
  clear(): void {
    this.#heap.clear();
  }

  /** Iterates over the items, in the order of popping. */
  values(): IteratorObject<T, undefined> {
    return this.#iterate(([item]) => item);
  }

  /** Iterates over `[item, priority]` pairs, in the order of popping. */
  entries(): IteratorObject<[T, P], undefined> {
    return this.#iterate((entry) => entry);
  }

  /** Iterates over `[item, priority]` pairs, in the order of popping. */
  [Symbol.iterator](): IteratorObject<[T, P], undefined> {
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
    const entries = this.#heap.sorted();
    let index = 0;
    return new Cursor<U>(
      () => this.#heap.version,
      () => index < entries.length ? select(entries[index++]!) : END,
    );
  }
}

/** A builder that pushes each `[item, priority]` pair on `queue`. */
export function fillingQueue<T, P, Q extends HeapCollection<T, P>>(
  queue: Q,
): Builder<readonly [T, P], Q> {
  return filling(queue, (queue, entry) => queue.push(...checkPair(entry)));
}
