import type { CapacityOptions } from "./array/_arrays.ts";
import { ListCollection } from "./array/_list_storage.ts";
import { type Builder, builderOf } from "./builder.ts";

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
export class Stack<T> extends ListCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "Stack";

  /** Creates an empty stack. */
  constructor(options: CapacityOptions = {}) {
    super(options);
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
    this.storage.reverse(start, end);
    return end;
  }

  /** Iterates from the top to the bottom, the order of popping. */
  fromTop(): IteratorObject<T, undefined> {
    const top = this.length - 1;
    return this.iterate((index) => this.read(top - index));
  }
}
