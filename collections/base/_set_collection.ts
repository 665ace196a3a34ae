import { KeyedCollection } from "./_keyed_collection.ts";

/** The items of an operand. As for `Set`, those of a map are its keys. */
function itemsOf<T>(other: Iterable<T>): Iterable<T> {
  const setLike = other as Partial<ReadonlySet<T>>;
  return setLike.has && setLike.keys ? setLike.keys() : other;
}

/**
 * The methods of `Set`, for both sets. The other side of an operation is any
 * iterable, and is judged by this set's comparer.
 *
 * @internal
 */
export abstract class SetCollection<T>
  extends KeyedCollection<T, undefined, T> {
  /** A new, empty set of the same class and comparer. */
  protected abstract emptyCopy(): this;

  /** Adds `value`, unless an equal one is present. */
  add(value: T): this {
    this.table.intern(value);
    return this;
  }

  /** Adds each of `values` in turn. */
  addAll(values: Iterable<T>): this {
    for (const value of values) this.table.intern(value);
    return this;
  }

  /** Iterates over the values, in order. */
  values(): IteratorObject<T, undefined> {
    return this.keys();
  }

  /** Iterates over `[value, value]` pairs, as `Set` does. */
  entries(): IteratorObject<[T, T], undefined> {
    return this.iterate((value): [T, T] => [value, value]);
  }

  /** Iterates over the values, in order. */
  [Symbol.iterator](): IteratorObject<T, undefined> {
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
    return this.emptyCopy().#addWhere(this, this.#asOwn(other), true);
  }

  /** A new set of this one's values that `other` lacks. */
  difference(other: Iterable<T>): this {
    return this.emptyCopy().#addWhere(this, this.#asOwn(other), false);
  }

  /** A new set of the values that only one side has, this one's first. */
  symmetricDifference(other: Iterable<T>): this {
    const theirs = this.#asOwn(other);
    return this.difference(theirs).#addWhere(theirs, this, false);
  }

  /** Whether `other` has every value of this set. */
  isSubsetOf(other: Iterable<T>): boolean {
    return this.#asOwn(other).isSupersetOf(this);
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

  /** `other` as a set with this one's comparer; a copy only if need be. */
  #asOwn(other: Iterable<T>): SetCollection<T> {
    return other instanceof SetCollection && other.comparer === this.comparer
      ? other
      : this.emptyCopy().addAll(itemsOf(other));
  }

  #addWhere(values: Iterable<T>, set: SetCollection<T>, has: boolean): this {
    for (const value of values) if (set.has(value) === has) this.add(value);
    return this;
  }

  /** Shows as a `Set`. */
  protected override preview(): Set<T> {
    return new Set(this);
  }
}
