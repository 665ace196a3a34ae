import { checkInteger } from "../../_internal/argument.ts";
import type { TypedArray } from "../../_internal/typed_array.ts";
import { holdsReferences } from "../../memory/store.ts";
import { changedError } from "../_iteration.ts";
import { lengthen, MAX_ARRAY_CAPACITY, MAX_LENGTH, VACANT } from "./_arrays.ts";

const MIN_CAPACITY = 8;
/** Below this capacity, allocating a typed array costs more than its spare room does. */
const QUADRUPLING_LIMIT = 65_536;

/**
 * The storage of a list or stack: the first `length` slots of `items`. It checks
 * no index.
 *
 * Each subclass has its own copy of the one-line accessors. V8 abandons its
 * fast path for a line that has seen both an array and a typed array.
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

  reserve(capacity: number): void {
    const current = this.items.length;
    if (capacity <= current) return;
    const limit = capacity <= MAX_ARRAY_CAPACITY
      ? MAX_ARRAY_CAPACITY
      : Infinity;
    const doubled = Math.min(current * 2, limit);
    this.setCapacity(Math.max(capacity, doubled, MIN_CAPACITY));
  }

  /** As `reserve`, for a capacity that a caller of the library chose. */
  ensureCapacity(capacity: number): void {
    checkInteger("ensure capacity", "capacity", capacity, 0, MAX_LENGTH);
    this.reserve(capacity);
  }

  trimCapacity(): void {
    if (this.items.length > this.length) this.setCapacity(this.length);
  }

  /** Records a change of order. */
  reordered(): void {
    this.#changes++;
  }

  /** Drops the items from `length` on, and lets go of them. */
  truncate(length: number): void {
    if (holdsReferences(this.items)) {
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
    // This is `truncate` without its loop, which would make a pop much slower.
    if (Array.isArray(this.items)) this.write(last, VACANT);
    this.#changes += 2;
    this.length = last;
    return item;
  }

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

  // V8 runs an array's own copyWithin many times slower than these loops.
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
  /** The length of `items`, which is cheaper to read from here. */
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
    if (length === this.#capacity) this.#grow();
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

  #grow(): void {
    const { length } = this;
    this.reserve(length < QUADRUPLING_LIMIT ? length * 4 || 1 : length + 1);
  }

  #copy(start: number, end: number, capacity: number): TypedArray<T> {
    // The built-in type, since a subclass such as Node's Buffer may not construct.
    const name = Reflect.get(this.items, Symbol.toStringTag);
    const copy: TypedArray<T> = new (Reflect.get(globalThis, name))(capacity);
    copy.set(this.items.subarray(start, end));
    return copy;
  }
}
