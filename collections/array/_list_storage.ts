/**
 * Growable storage for `List` and `Stack`, in an array or a typed array, and
 * the base class through which they use it. The collection checks every index,
 * and the storage checks none.
 */

import { checkInteger } from "../../_internal/argument.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import type { TypedArray } from "../../memory/store.ts";
import { changedError } from "../base/_collection.ts";
import { IndexedCollection } from "../base/_indexed_collection.ts";
import {
  capacityOf,
  type CapacityOptions,
  lengthen,
  MAX_ARRAY_CAPACITY,
  MAX_LENGTH,
  VACANT,
} from "./_arrays.ts";

const MIN_CAPACITY = 8;
/** Below this capacity, allocating a typed array costs more than its spare room does. */
const QUADRUPLING_LIMIT = 65_536;

/**
 * What `List` and `Stack` have in common.
 *
 * @internal
 */
export abstract class ListCollection<T> extends IndexedCollection<T> {
  #storage: ListStorage<T> = new ArrayStorage<T>([]);

  /** Starts with no items, in an array. */
  constructor(options: CapacityOptions) {
    super();
    this.#storage.setCapacity(capacityOf(options));
  }

  /**
   * The storage of `list`. This is the entry point for marshal.ts.
   *
   * @ignore
   */
  static storageOf<T>(list: ListCollection<T>): ListStorage<T> {
    return list.#storage;
  }

  /** Where the items are. Only a list that was just created replaces it. */
  protected get storage(): ListStorage<T> {
    return this.#storage;
  }

  protected set storage(storage: ListStorage<T>) {
    this.#storage = storage;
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
    checkInteger("ensure capacity", "capacity", capacity, 0, MAX_LENGTH);
    this.#storage.reserve(capacity);
  }

  /** Frees the room that no item uses. */
  trimCapacity(): void {
    if (this.capacity > this.length) this.#storage.setCapacity(this.length);
  }

  /** Adds `items` at the end, which is the top of a stack, and returns the new length. */
  push(...items: T[]): number {
    // A fast path: with no loop over `items`, the engine never allocates them.
    if (fastPaths && items.length === 1) this.#storage.push(items[0]!);
    else this.#storage.pushAll(items);
    return this.#storage.length;
  }

  /** As `push`, for any iterable. If it throws, nothing is added. */
  pushAll(items: Iterable<T>): number {
    this.#storage.pushAll(items === this ? this.toArray() : items);
    return this.length;
  }

  /** Removes and returns the last item, which is the top of a stack. */
  pop(): T | undefined {
    return this.#storage.pop();
  }

  /** Removes every item, and keeps the capacity. */
  clear(): void {
    this.#storage.truncate(0);
  }
}

/**
 * The items of a list or stack, which are the first `length` slots of `items`.
 *
 * Each subclass has its own copy of the one-line accessors, because V8 compiles
 * slower code for a line that has seen both an array and a typed array.
 */
export abstract class ListStorage<T> {
  abstract items: T[] | TypedArray<T>;
  length = 0;
  /** `version` is the length plus this, so that an addition has no counter to update. */
  #changes = 0;

  /** A number that grows at each addition, removal or reordering. */
  get version(): number {
    return this.length + this.#changes;
  }

  abstract read(index: number): T;
  abstract write(index: number, item: T): void;
  abstract push(item: T): void;
  /** Copies the items from `start` to `end` to `target`. The two may overlap. */
  abstract copyWithin(target: number, start: number, end: number): void;
  /** Gives the slots from `start` to `end` the value of a new item. */
  abstract blank(start: number, end: number): void;
  abstract setCapacity(capacity: number): void;
  /** Storage of the same kind with a copy of the items from `start` to `end`. */
  abstract slice(start: number, end: number): ListStorage<T>;

  /** Makes room for `capacity` items, at least doubling the room if it grows. */
  reserve(capacity: number): void {
    const current = this.items.length;
    if (capacity <= current) return;
    const limit = capacity <= MAX_ARRAY_CAPACITY
      ? MAX_ARRAY_CAPACITY
      : Infinity;
    const doubled = Math.min(current * 2, limit);
    this.setCapacity(Math.max(capacity, doubled, MIN_CAPACITY));
  }

  /** Records a change of order. */
  reordered(): void {
    this.#changes++;
  }

  /** Drops the items from `length` on, and lets go of them. */
  truncate(length: number): void {
    // A typed array keeps nothing alive, so its slots need no clearing.
    if (Array.isArray(this.items)) {
      for (let i = length; i < this.length; i++) this.write(i, VACANT);
    }
    // Twice, so that `version` grows though the length shrinks.
    this.#changes += (this.length - length) * 2;
    this.length = length;
  }

  pop(): T | undefined {
    const last = this.length - 1;
    if (last < 0) return undefined;
    const item = this.read(last);
    if (fastPaths) {
      // This is `truncate` without its loop, which would slow every pop.
      if (Array.isArray(this.items)) this.write(last, VACANT);
      this.#changes += 2;
      this.length = last;
    } else this.truncate(last);
    return item;
  }

  /** Drops items from the end, or adds blank ones, until there are `length`. */
  resize(length: number): void {
    if (length <= this.length) return this.truncate(length);
    this.reserve(length);
    this.blank(this.length, length);
    this.length = length;
  }

  /** Appends all of `items`, or none if their iterator throws. */
  pushAll(items: Iterable<T>): void {
    const start = this.length;
    let expected = this.version;
    try {
      for (const item of items) {
        if (this.version !== expected++) throw changedError("add items");
        this.push(item);
      }
      if (this.version !== expected) throw changedError("add items");
    } catch (error) {
      this.truncate(Math.min(start, this.length));
      throw error;
    }
  }

  reverse(start: number, end: number): void {
    for (let i = start, j = end - 1; i < j; i++, j--) {
      const item = this.read(i);
      this.write(i, this.read(j));
      this.write(j, item);
    }
  }
}

/** Keeps items in an array, whose own length is the capacity. */
export class ArrayStorage<T> extends ListStorage<T> {
  readonly items: T[];

  constructor(items: T[]) {
    super();
    this.items = items;
    this.length = items.length;
  }

  read(index: number): T {
    return this.items[index]!;
  }

  write(index: number, item: T): void {
    this.items[index] = item;
  }

  push(item: T): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = item;
  }

  // In V8 an array's own `copyWithin` is many times slower than these loops.
  copyWithin(target: number, start: number, end: number): void {
    const { items } = this;
    const shift = target - start;
    if (shift < 0) {
      for (let i = start; i < end; i++) items[i + shift] = items[i]!;
    } else for (let i = end - 1; i >= start; i--) items[i + shift] = items[i]!;
  }

  blank(start: number, end: number): void {
    this.items.fill(undefined as T, start, end);
  }

  setCapacity(capacity: number): void {
    if (capacity < this.items.length) this.items.length = capacity;
    else lengthen(this.items, capacity);
  }

  slice(start: number, end: number): ListStorage<T> {
    return new ArrayStorage(this.items.slice(start, end));
  }
}

/** Keeps items in a typed array, which is replaced to change the capacity. */
export class TypedStorage<T> extends ListStorage<T> {
  items: TypedArray<T>;
  /** The length of `items`, which V8 reads more quickly from here. */
  #capacity = 0;

  constructor(items: TypedArray<T>) {
    super();
    this.items = items;
    this.length = this.#capacity = items.length;
  }

  read(index: number): T {
    return this.items[index]!;
  }

  write(index: number, item: T): void {
    this.items[index] = item;
  }

  push(item: T): void {
    const { length } = this;
    if (length === this.#capacity) {
      this.reserve(length < QUADRUPLING_LIMIT ? length * 4 || 1 : length + 1);
    }
    // This throws for a bigint among numbers, so the length moves after it.
    this.items[length] = item;
    this.length = length + 1;
  }

  copyWithin(target: number, start: number, end: number): void {
    Uint8Array.prototype.copyWithin.call(this.items, target, start, end);
  }

  blank(start: number, end: number): void {
    const { buffer, byteOffset, byteLength } = this.items.subarray(start, end);
    new Uint8Array(buffer, byteOffset, byteLength).fill(0);
  }

  setCapacity(capacity: number): void {
    this.items = this.#copy(0, this.length, capacity);
    this.#capacity = capacity;
  }

  slice(start: number, end: number): ListStorage<T> {
    return new TypedStorage(this.#copy(start, end, end - start));
  }

  #copy(start: number, end: number, capacity: number): TypedArray<T> {
    // The built-in type, since a subclass such as Node's Buffer may not construct.
    const name = Reflect.get(this.items, Symbol.toStringTag);
    const copy: TypedArray<T> = new (Reflect.get(globalThis, name))(capacity);
    copy.set(this.items.subarray(start, end));
    return copy;
  }
}
