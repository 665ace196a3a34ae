import { checkIndex } from "../../_internal/argument.ts";
import { relativeBound, relativeIndex } from "../array/_arrays.ts";
import { CheckedIterator, Collection, DONE } from "./_collection.ts";

/**
 * The methods by which an `Array` is read, for the collections with indexes.
 *
 * @internal
 */
export abstract class IndexedCollection<T> extends Collection<T> {
  /** The name of the class. */
  protected abstract get toStringTag(): string;

  /** The number of items. */
  abstract get length(): number;

  /** A number that differs after any addition, removal or reordering. */
  protected abstract get version(): number;

  /** The item at an index that is known to be valid. */
  protected abstract read(index: number): T;

  /** Iterates over what `select` makes of each index. */
  protected iterate<U>(
    select: (index: number) => U,
  ): IteratorObject<U, undefined> {
    const { length } = this;
    let index = 0;
    return new CheckedIterator<U>(
      () => this.version,
      () => index < length ? select(index++) : DONE,
    );
  }

  /** The item at `index`. Throws a `RangeError` if there is none. */
  get(index: number): T {
    checkIndex("get item", index, this.length);
    return this.read(index);
  }

  /** The item at `index`, counted from the end if negative, or `undefined`. */
  at(index: number): T | undefined {
    const at = relativeIndex(index, this.length);
    return at < 0 ? undefined : this.read(at);
  }

  /** The first index from `start` on whose item is `=== item`, or -1. */
  indexOf(item: T, start = 0): number {
    const { length } = this;
    for (let i = relativeBound(start, length); i < length; i++) {
      if (this.read(i) === item) return i;
    }
    return -1;
  }

  /** The last index from `start` back whose item is `=== item`, or -1. */
  lastIndexOf(item: T, start = -1): number {
    const last = this.length - 1;
    let i = start > last ? last : relativeIndex(start, this.length);
    while (i >= 0 && this.read(i) !== item) i--;
    return i;
  }

  /** Whether `item` is present from `start` on. Unlike `indexOf`, it finds `NaN`. */
  includes(item: T, start = 0): boolean {
    if (item === item) return this.indexOf(item, start) >= 0;
    const first = relativeBound(start, this.length);
    return this.some((other, index) => index >= first && other !== other);
  }

  /** The index of the first item that passes `test`, or -1. */
  findIndex(test: (item: T, index: number) => unknown): number {
    for (const [index, item] of this.entries()) {
      if (test(item, index)) return index;
    }
    return -1;
  }

  /** The first item that passes `test`. */
  find(test: (item: T, index: number) => unknown): T | undefined {
    for (const [index, item] of this.entries()) {
      if (test(item, index)) return item;
    }
    return undefined;
  }

  /** Whether any item passes `test`. */
  some(test: (item: T, index: number) => unknown): boolean {
    return this.findIndex(test) >= 0;
  }

  /** Whether every item passes `test`. */
  every(test: (item: T, index: number) => unknown): boolean {
    return !this.some((item, index) => !test(item, index));
  }

  /** Calls `visit` with each item and its index. */
  forEach(
    visit: (item: T, index: number, collection: this) => void,
    thisArg?: unknown,
  ): void {
    let index = 0;
    for (const item of this) visit.call(thisArg, item, index++, this);
  }

  /** A plain array of what `convert` makes of each item. */
  map<U>(convert: (item: T, index: number) => U): U[] {
    return Array.from(this, convert);
  }

  /** A plain array of the items that pass `test`. */
  filter(test: (item: T, index: number) => unknown): T[] {
    const passed: T[] = [];
    this.forEach((item, index) => test(item, index) && passed.push(item));
    return passed;
  }

  /** Folds the items into one value, starting from `initial`. */
  reduce<U>(fold: (total: U, item: T, index: number) => U, initial: U): U {
    if (arguments.length < 2) {
      throw new TypeError('Cannot reduce: "initial" is missing');
    }
    let total = initial;
    this.forEach((item, index) => total = fold(total, item, index));
    return total;
  }

  /** The items as text, with `separator` or a comma between them. */
  join(separator?: string): string {
    return this.toArray().join(separator);
  }

  /** A new array of the items. */
  override toArray(): T[] {
    const items: T[] = [];
    for (let i = 0; i < this.length; i++) items.push(this.read(i));
    return items;
  }

  /** Iterates over the indexes. */
  keys(): IteratorObject<number, undefined> {
    return this.iterate((index) => index);
  }

  /** Iterates over the items. */
  values(): IteratorObject<T, undefined> {
    return this.iterate((index) => this.read(index));
  }

  /** Iterates over `[index, item]` pairs. */
  entries(): IteratorObject<[number, T], undefined> {
    return this.iterate((index): [number, T] => [index, this.read(index)]);
  }

  /** What `for...of` iterates over. */
  protected createIterator(): IteratorObject<T, undefined> {
    return this.values();
  }
}
