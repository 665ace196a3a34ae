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

  /** @ignore What `Symbol.toStringTag` gives. */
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

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface Stack<T> {
  /** The number of items. */ get length(): number;
  /** How many items fit before the storage next grows. */ get capacity(): number;
  /** Makes room for at least `capacity` items in all. */ ensureCapacity(capacity: number): void;
  /** Frees the room that no item uses. */ trimCapacity(): void;
  /** Adds `items` at the end, which is the top of a stack, and returns the new length. */ push(...items: T[]): number;
  /** As `push`, for any iterable. If it throws, nothing is added. */ pushAll(items: Iterable<T>): number;
  /** Removes and returns the last item, which is the top of a stack. */ pop(): T | undefined;
  /** Removes every item, and keeps the capacity. */ clear(): void;
  /** The item at `index`. Throws a `RangeError` if there is none. */ get(index: number): T;
  /** The item at `index`, counted from the end if negative, or `undefined`. */ at(index: number): T | undefined;
  /** The first index from `start` on whose item is `=== item`, or -1. */ indexOf(item: T, start?: number): number;
  /** The last index from `start` back whose item is `=== item`, or -1. */ lastIndexOf(item: T, start?: number): number;
  /** Whether `item` is present from `start` on. Unlike `indexOf`, it finds `NaN`. */ includes(item: T, start?: number): boolean;
  /** The index of the first item that passes `test`, or -1. */ findIndex(test: (item: T, index: number) => unknown): number;
  /** The first item that passes `test`. */ find(test: (item: T, index: number) => unknown): T | undefined;
  /** Whether any item passes `test`. */ some(test: (item: T, index: number) => unknown): boolean;
  /** Whether every item passes `test`. */ every(test: (item: T, index: number) => unknown): boolean;
  /** Calls `visit` with each item and its index. */ forEach(visit: (item: T, index: number, collection: this) => void, thisArg?: unknown): void;
  /** A plain array of what `convert` makes of each item. */ map<U>(convert: (item: T, index: number) => U): U[];
  /** A plain array of the items that pass `test`. */ filter(test: (item: T, index: number) => unknown): T[];
  /** Folds the items into one value, starting from `initial`. */ reduce<U>(fold: (total: U, item: T, index: number) => U, initial: U): U;
  /** The items as text, with `separator` or a comma between them. */ join(separator?: string | undefined): string;
  /** A new array of the items. */ toArray(): T[];
  /** Iterates over the indexes. */ keys(): IteratorObject<number, undefined, unknown>;
  /** Iterates over the items. */ values(): IteratorObject<T, undefined, unknown>;
  /** Iterates over `[index, item]` pairs. */ entries(): IteratorObject<[number, T], undefined, unknown>;
  /** The items as an array, which the class's `from` turns back. */ toJSON(): T[];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<T, undefined, unknown>;
}
