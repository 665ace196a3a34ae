import { fastPaths } from "../../_internal/fast_paths.ts";
import type { Table } from "../table/_table.ts";
import { Collection } from "./_collection.ts";

/** The items of an operand. As for `Set`, those of a map are its keys. */
function itemsOf<T>(other: Iterable<T>): Iterable<T> {
  const setLike = other as Partial<ReadonlySet<T>>;
  return setLike.has && setLike.keys ? setLike.keys() : other;
}

/**
 * The methods of `Set`, for every set. The other side of an operation is any
 * iterable, and this set decides which of its items are equal.
 *
 * @internal
 */
export abstract class SetCollection<T> extends Collection<T> {
  readonly #table: Table<T, undefined>;

  /** Wraps an empty table. */
  constructor(table: Table<T, undefined>) {
    super();
    this.#table = table;
  }

  /** The name of the class. */
  protected abstract get toStringTag(): string;

  /** The number of values. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether a value equal to `value` is present. */
  has(value: T): boolean {
    return this.#table.has(value);
  }

  /** Removes the value equal to `value`, and returns whether there was one. */
  delete(value: T): boolean {
    return this.#table.delete(value);
  }

  /** Removes every value. */
  clear(): void {
    this.#table.clear();
  }

  /** A new, empty set of the same class and options. */
  protected abstract emptyCopy(): this;

  /** Adds `value`, unless an equal one is present. */
  add(value: T): this {
    this.#table.set(value, undefined);
    return this;
  }

  /** Adds each of `values` in turn. */
  addAll(values: Iterable<T>): this {
    for (const value of values) this.#table.set(value, undefined);
    return this;
  }

  /** Iterates over the values, as `Set` does. */
  keys(): IteratorObject<T, undefined> {
    return this.#table.iterate((value) => value);
  }

  /** Iterates over the values, in order. */
  values(): IteratorObject<T, undefined> {
    return this.keys();
  }

  /** Iterates over `[value, value]` pairs, as `Set` does. */
  entries(): IteratorObject<[T, T], undefined> {
    return this.#table.iterate((value): [T, T] => [value, value]);
  }

  /** What `for...of` iterates over. */
  protected createIterator(): IteratorObject<T, undefined> {
    return this.keys();
  }

  /** Calls `visit` with each value, in order. */
  forEach(
    visit: (value: T, key: T, set: this) => void,
    thisArg?: unknown,
  ): void {
    for (const value of this) visit.call(thisArg, value, value, this);
  }

  /** A new set of this one's values, then those that only `other` has. */
  union(other: Iterable<T>): this {
    return this.emptyCopy().addAll(this).addAll(itemsOf(other));
  }

  /** A new set of this one's values that `other` has too. */
  intersection(other: Iterable<T>): this {
    return this.emptyCopy().#addWhere(this, this.#toLookIn(other), true);
  }

  /** A new set of this one's values that `other` lacks. */
  difference(other: Iterable<T>): this {
    return this.emptyCopy().#addWhere(this, this.#toLookIn(other), false);
  }

  /** A new set of the values that only one side has, this one's first. */
  symmetricDifference(other: Iterable<T>): this {
    const theirs = this.#comparesAlike(other)
      ? other
      : this.emptyCopy().addAll(itemsOf(other));
    return this.difference(theirs).#addWhere(theirs, this, false);
  }

  /** Whether `other` has every value of this set. */
  isSubsetOf(other: Iterable<T>): boolean {
    return this.#toLookIn(other).isSupersetOf(this);
  }

  /** Whether this set has every value of `other`. */
  isSupersetOf(other: Iterable<T>): boolean {
    for (const value of itemsOf(other)) if (!this.has(value)) return false;
    return true;
  }

  /** Whether this set has no value of `other`. */
  isDisjointFrom(other: Iterable<T>): boolean {
    for (const value of itemsOf(other)) if (this.has(value)) return false;
    return true;
  }

  /** Shows in a log as a `Set`. */
  protected preview(): Set<T> {
    return new Set(this);
  }

  /**
   * Whether `other` is a set that agrees with this one on which values are
   * equal. A fast path then looks values up in it, instead of in a copy.
   */
  #comparesAlike(other: Iterable<T>): other is SetCollection<T> {
    return fastPaths && other instanceof SetCollection &&
      other.#table.comparer === this.#table.comparer;
  }

  /**
   * A set that has a value of this one exactly if `other` does. A copy leaves out
   * the rest of `other`, which may be long, or have no place in a sorted set.
   */
  #toLookIn(other: Iterable<T>): SetCollection<T> {
    return this.#comparesAlike(other)
      ? other
      : this.emptyCopy().#addWhere(itemsOf(other), this, true);
  }

  /** Adds those of `values` for which `set.has` gives `has`. */
  #addWhere(values: Iterable<T>, set: SetCollection<T>, has: boolean): this {
    for (const value of values) if (set.has(value) === has) this.add(value);
    return this;
  }
}
