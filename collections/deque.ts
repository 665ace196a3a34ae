import { checkIndex, checkInteger } from "../_internal/argument.ts";
import {
  capacityOf,
  type CapacityOptions,
  lengthen,
  powerOfTwo,
  VACANT,
} from "./array/_arrays.ts";
import { IndexedCollection } from "./base/_indexed_collection.ts";
import { type Builder, builderOf, buildFrom } from "./builder.ts";

const MIN_CAPACITY = 4;

/**
 * A ring buffer that is added to and removed from at both ends. With `push` and
 * `shift` it is a queue.
 *
 * | Operation                            | Time           |
 * | ------------------------------------ | -------------- |
 * | `pop`, `shift`, `at`, `get`, `set`   | O(1)           |
 * | `push`, `unshift`                    | O(1) amortised |
 * | `insert`, `removeAt`                 | O(nearer end)  |
 * | iteration, searches, `trimCapacity`  | O(n)           |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Deque } from "@ferrule/core/collections";
 *
 * const jobs = Deque.from(["build", "test"]);
 * jobs.unshift("fetch");
 * assert.equal(jobs.shift(), "fetch");
 * assert.equal(jobs.at(-1), "test");
 * ```
 */
export class Deque<T> extends IndexedCollection<T> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "Deque";
  #ring: T[] = [];
  /** One less than the ring's length, which is a power of two. */
  #mask = 0;
  #head = 0;
  #length = 0;
  /** `version` is made of this and the length, so that an addition has no counter to update. */
  #removals = 0;

  /** Creates an empty deque. */
  constructor(options: CapacityOptions = {}) {
    super();
    this.#reset([], capacityOf(options));
  }

  /** A deque of `items`, the first at the front. */
  static from<T>(items: Iterable<T>, options?: CapacityOptions): Deque<T> {
    return buildFrom(Deque.builder<T>(options), items);
  }

  /** Lets `collect` fill a deque. */
  static builder<T>(options?: CapacityOptions): Builder<T, Deque<T>> {
    return builderOf(new Deque<T>(options), (deque, item) => deque.push(item));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "Deque";
  }

  /** The number of items. */
  get length(): number {
    return this.#length;
  }

  /** How many items fit before the ring next grows. */
  get capacity(): number {
    return this.#mask + 1;
  }

  /** @ignore A number that differs after any addition or removal. */
  protected get version(): number {
    return this.#length + this.#removals * 2;
  }

  /** @ignore The item at an index that is known to be valid. */
  protected read(index: number): T {
    return this.#ring[(this.#head + index) & this.#mask]!;
  }

  /** Replaces the item at `index`. Throws a `RangeError` if there is none. */
  set(index: number, item: T): void {
    checkIndex("set item", index, this.#length);
    this.#ring[(this.#head + index) & this.#mask] = item;
  }

  /** Adds `items` at the back, and returns the new length. */
  push(...items: T[]): number {
    for (let i = 0; i < items.length; i++) {
      if (this.#length > this.#mask) this.#grow();
      this.#ring[(this.#head + this.#length++) & this.#mask] = items[i]!;
    }
    return this.#length;
  }

  /** Adds `items` at the front, in their order, and returns the new length. */
  unshift(...items: T[]): number {
    for (let i = items.length - 1; i >= 0; i--) {
      if (this.#length > this.#mask) this.#grow();
      this.#head = (this.#head - 1) & this.#mask;
      this.#ring[this.#head] = items[i]!;
      this.#length++;
    }
    return this.#length;
  }

  /** Removes and returns the item at the back. */
  pop(): T | undefined {
    if (this.#length === 0) return undefined;
    return this.#take((this.#head + this.#length - 1) & this.#mask);
  }

  /** Removes and returns the item at the front. */
  shift(): T | undefined {
    if (this.#length === 0) return undefined;
    const head = this.#head;
    this.#head = (head + 1) & this.#mask;
    return this.#take(head);
  }

  /** Adds `item` at `index`, which may be the length. The items on the shorter side move. */
  insert(index: number, item: T): void {
    checkInteger("insert item", "index", index, 0, this.#length);
    if (2 * index < this.#length) {
      this.unshift(item);
      this.#move(0, index);
    } else this.#move(this.push(item) - 1, index);
  }

  /** Removes and returns the item at `index`. The items on the shorter side move. */
  removeAt(index: number): T {
    checkIndex("remove item", index, this.#length);
    const atFront = 2 * index < this.#length;
    this.#move(index, atFront ? 0 : this.#length - 1);
    return (atFront ? this.shift() : this.pop()) as T;
  }

  /** Removes every item, and frees the ring. */
  clear(): void {
    this.#removals += this.#length;
    this.#reset([], 0);
  }

  /** Shrinks the ring to the least power of two that holds the items. */
  trimCapacity(): void {
    this.#reset(this.toArray(), this.#length);
  }

  /** Moves the item at `from` to `to`, and those between by one place. */
  #move(from: number, to: number): void {
    const item = this.read(from);
    const step = from < to ? 1 : -1;
    for (let i = from; i !== to; i += step) {
      this.#ring[(this.#head + i) & this.#mask] = this.read(i + step);
    }
    this.#ring[(this.#head + to) & this.#mask] = item;
  }

  #take(slot: number): T {
    const item = this.#ring[slot]!;
    this.#ring[slot] = VACANT;
    this.#length--;
    this.#removals++;
    return item;
  }

  /** Doubles a full ring, and moves the part that had wrapped to after the rest. */
  #grow(): void {
    const ring = this.#ring;
    const capacity = ring.length;
    lengthen(ring, capacity * 2);
    for (let i = 0; i < this.#head; i++) {
      ring[capacity + i] = ring[i]!;
      ring[i] = VACANT;
    }
    this.#mask = ring.length - 1;
  }

  #reset(items: T[], capacity: number): void {
    this.#ring = items;
    this.#head = 0;
    this.#length = items.length;
    lengthen(items, powerOfTwo(Math.max(capacity, MIN_CAPACITY)));
    this.#mask = items.length - 1;
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface Deque<T> {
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
