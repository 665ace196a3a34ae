import { builderOf } from "./_builders.ts";
import { capacityOf, type CapacityOptions } from "./array/_capacity.ts";
import { ArrayStorage, type ListStorage } from "./array/_list_storage.ts";
import { IndexedCollection } from "./base/_indexed_collection.ts";
import type { Builder } from "./builder.ts";

/**
 * Last in, first out. Indexes and iteration run from the bottom to the top, the
 * order of pushing, so `Stack.from(stack)` is a true clone.
 *
 * | Operation                     | Time           |
 * | ----------------------------- | -------------- |
 * | `pop`, `peek`, `at`, `get`    | O(1)           |
 * | `push`                        | O(1) amortised |
 * | `pushAll`, `pushReversed`     | O(items added) |
 * | iteration, searches, `clear`  | O(n)           |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Stack } from "@ferrule/core/collections";
 *
 * const pending = Stack.from(["sibling"]);
 * pending.pushReversed(["first child", "second child"]);
 * assert.equal(pending.pop(), "first child");
 * assert.deepEqual([...pending.fromTop()], ["second child", "sibling"]);
 * ```
 */
export class Stack<T> extends IndexedCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "Stack";
  readonly #storage = new ArrayStorage<T>([]);

  /** Creates an empty stack. */
  constructor(options: CapacityOptions = {}) {
    super();
    this.#storage.setCapacity(capacityOf(options));
  }

  /** A stack of `items`, the last on top. */
  static from<T>(items: Iterable<T>, options?: CapacityOptions): Stack<T> {
    const stack = new Stack<T>(options);
    stack.pushAll(items);
    return stack;
  }

  /** Lets `collect` fill a stack. */
  static builder<T>(options?: CapacityOptions): Builder<T, Stack<T>> {
    return builderOf(new Stack<T>(options), (stack, item) => stack.push(item));
  }

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "Stack";
  }

  /** The storage, for the marshal functions. */
  private get storage(): ListStorage<T> {
    return this.#storage;
  }

  /** A number that differs after any addition, removal or reordering. */
  protected get version(): number {
    return this.#storage.version;
  }

  /** The item at an index that is known to be valid. */
  protected read(index: number): T {
    return this.#storage.read(index);
  }

  /** The number of items. */
  get length(): number {
    return this.#storage.length;
  }

  /** How many items fit before the storage next grows. */
  get capacity(): number {
    return this.#storage.items.length;
  }

  /** Makes room for at least `capacity` items in all. */
  ensureCapacity(capacity: number): void {
    this.#storage.ensureCapacity(capacity);
  }

  /** Frees the room that no item uses. */
  trimCapacity(): void {
    this.#storage.trimCapacity();
  }

  /** Adds `items` on top, and returns the new length. */
  push(...items: T[]): number {
    // With no loop over `items` here, the engine never allocates that array.
    if (items.length === 1) this.#storage.push(items[0]!);
    else this.#storage.pushAll(items);
    return this.#storage.length;
  }

  /** As `push`, for any iterable. If it throws, nothing is added. */
  pushAll(items: Iterable<T>): number {
    this.#storage.pushAll(items === this ? this.toArray() : items);
    return this.length;
  }

  /** Removes and returns the item on top. */
  pop(): T | undefined {
    return this.#storage.pop();
  }

  /** Removes every item, and keeps the capacity. */
  clear(): void {
    this.#storage.truncate(0);
  }

  /** The item on top, which stays there. */
  peek(): T | undefined {
    return this.at(-1);
  }

  /**
   * Pushes `items` so that the first ends up on top, and returns the new length.
   * They are read once, straight into the stack; if that throws, none is added.
   */
  pushReversed(items: Iterable<T>): number {
    const start = this.length;
    const end = this.pushAll(items);
    this.#storage.reverse(start, end);
    return end;
  }

  /** Iterates from the top to the bottom, the order of popping. */
  fromTop(): IteratorObject<T, undefined> {
    const top = this.length - 1;
    return this.iterate((index) => this.read(top - index));
  }
}
