import { builderOf, checkPair } from "../_builders.ts";
import { CheckedIterator, DONE } from "../_iteration.ts";
import type { Builder } from "../builder.ts";
import type { QueueStorage } from "../heap/_queue_storage.ts";
import { Collection } from "./_collection.ts";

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
