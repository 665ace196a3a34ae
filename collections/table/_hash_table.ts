/**
 * The hash table for any comparer, and its variant for the collections whose
 * entries have indexes.
 *
 * Entries lie in order of insertion in the parallel arrays `keys`, `values` and
 * `hashes`. They are found through `slots`, an open-addressed index that is
 * probed linearly and is at most half full.
 *
 * A slot is one 32-bit word. Its low bits hold the entry's index plus one. Its
 * high bits hold the part of the hash that did not choose the slot, so that a
 * probe rejects nearly every other key without touching that key's memory.
 */

import { checkInteger, typeError } from "../../_internal/argument.ts";
import type { BytesLike } from "../../_internal/bytes.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import { mixWord, seed } from "../_hash.ts";
import { powerOfTwo, VACANT } from "../array/_arrays.ts";
import {
  changedError,
  checkCollectionOptions,
  CheckedIterator,
  DONE,
} from "../base/_collection.ts";
import {
  type Comparer,
  type ComparerOptions,
  defaultComparer,
} from "../comparers.ts";
import { withCodeUnits } from "./_code_units.ts";
import type { HashedTable } from "./_table.ts";

const MIN_CAPACITY = 8;
/** Thirty bits are an unboxed integer in every engine. */
const HASH_MASK = 0x3fffffff;
/** What `hashes` holds for an entry that was deleted. */
const DELETED = -1;
/** What `slots` holds where there is no entry. */
const EMPTY = 0;

/** The comparer that `options` asks for. */
export function comparerOf<K>(options: ComparerOptions<K>): Comparer<K> {
  checkCollectionOptions(options);
  const { comparer = defaultComparer } = options;
  return comparer;
}

/** A hash table in which a deleted entry leaves a gap, until the next rebuild. */
export class HashTable<K, V> implements HashedTable<K, V, number> {
  readonly comparer: Comparer<K>;
  size = 0;
  version = 0;
  keys: K[] = [];
  /** Absent in the table of a set. */
  values: V[] | undefined;
  protected hashes: Int32Array = new Int32Array(MIN_CAPACITY);
  protected slots: Int32Array = new Int32Array(MIN_CAPACITY * 2);
  readonly #seed = seed();
  /** No live entry lies before it, so evicting the oldest key stays O(1). */
  #first = 0;

  constructor(comparer: Comparer<K>, holds: "keys" | "entries") {
    if (
      typeof comparer?.hash !== "function" ||
      typeof comparer.equals !== "function"
    ) {
      const expected = "an object with the functions equals and hash";
      throw typeError("create collection", "comparer", comparer, expected);
    }
    this.comparer = comparer;
    this.values = holds === "entries" ? [] : undefined;
  }

  hash(key: K): number {
    return this.#spread(this.comparer.hash(key));
  }

  /** A comparer's hash may be predictable, or vary in few bits, so it is mixed with the seed. */
  #spread(hash: number): number {
    if (typeof hash !== "number") {
      throw typeError("hash key", "comparer.hash(key)", hash, "a number");
    }
    return mixWord(this.#seed, hash) & HASH_MASK;
  }

  /** The index of the entry whose key `comparer` finds equal to `wanted`, or -1. */
  #probe<W>(
    hash: number,
    wanted: W,
    comparer: { equals(key: K, wanted: W): boolean },
  ): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let at = hash & mask;; at = (at + 1) & mask) {
      const slot = slots[at]!;
      if (slot === EMPTY) return -1;
      // The high bits of the slot equal those of the hash.
      if ((slot ^ hash) <= mask) {
        const index = (slot & mask) - 1;
        const { size, version } = this;
        const found = comparer.equals(this.keys[index]!, wanted);
        if (this.size !== size || this.version !== version) {
          throw changedError("compare keys");
        }
        if (found) return index;
      }
    }
  }

  indexOf(key: K, hash: number = this.hash(key)): number {
    return this.#probe(hash, key, this.comparer);
  }

  indexOfText(text: StringSpan | BytesLike): number {
    const comparer = this.comparer.text;
    if (comparer === undefined) {
      throw new TypeError(
        'Cannot find key by text: "comparer" has no "text" member',
      );
    }
    return withCodeUnits(
      text,
      (units) =>
        this.#probe(this.#spread(comparer.hash(units)), units, comparer),
    );
  }

  /** Adds an entry for a key that is known to be new, and returns its index. */
  append(key: K, value: V, hash: number): number {
    // As in Map, -0 is stored as 0, unless the comparer tells them apart.
    if (Object.is(key, -0) && this.comparer.equals(key, 0 as K)) key = 0 as K;
    const used = this.keys.length;
    if (used === this.hashes.length || used > this.size * 4 + MIN_CAPACITY) {
      this.#rebuild();
    }
    const index = this.keys.push(key) - 1;
    this.values?.push(value);
    this.hashes[index] = hash;
    link(this.slots, hash, index);
    this.size++;
    this.version++;
    return index;
  }

  /** Drops deleted entries, and leaves room for at least half as many again. */
  #rebuild(): void {
    if (this.size < this.keys.length) this.#compact();
    const capacity = powerOfTwo(Math.max(this.size * 1.5, MIN_CAPACITY));
    const hashes = new Int32Array(capacity);
    const slots = new Int32Array(capacity * 2);
    hashes.set(this.hashes.subarray(0, this.size));
    for (let i = 0; i < this.size; i++) link(slots, hashes[i]!, i);
    this.hashes = hashes;
    this.slots = slots;
  }

  #compact(): void {
    const { keys, values, hashes } = this;
    let kept = 0;
    for (let i = this.#first; i < keys.length; i++) {
      if (hashes[i] === DELETED) continue;
      hashes[kept] = hashes[i]!;
      keys[kept] = keys[i]!;
      if (values) values[kept] = values[i]!;
      kept++;
    }
    keys.length = kept;
    if (values) values.length = kept;
    this.#first = 0;
  }

  /** The position in `slots` of the slot that points at an entry. */
  protected slotOf(index: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = this.hashes[index]! & mask;
    while ((slots[at]! & mask) !== index + 1) at = (at + 1) & mask;
    return at;
  }

  /** Frees an entry's slot, and moves back the slots that had been pushed past it. */
  protected unlink(index: number): void {
    const { slots, hashes } = this;
    const mask = slots.length - 1;
    let gap = this.slotOf(index);
    for (let at = (gap + 1) & mask; slots[at] !== EMPTY; at = (at + 1) & mask) {
      const home = hashes[(slots[at]! & mask) - 1]!;
      if (((at - home) & mask) >= ((at - gap) & mask)) {
        slots[gap] = slots[at]!;
        gap = at;
      }
    }
    slots[gap] = EMPTY;
  }

  /** Removes an entry. No other moves, so iteration can go on. */
  removeAt(index: number): void {
    this.unlink(index);
    this.hashes[index] = DELETED;
    this.keys[index] = VACANT;
    if (this.values) this.values[index] = VACANT;
    this.size--;
    while (this.hashes[this.#first] === DELETED) this.#first++;
  }

  has(key: K): boolean {
    return this.indexOf(key) >= 0;
  }

  get(key: K): V | undefined {
    const index = this.indexOf(key);
    return index < 0 ? undefined : this.read(index);
  }

  set(key: K, value: V): void {
    const index = this.locateOrAdd(key, value);
    if (this.values) this.values[index] = value;
  }

  getOrAdd(key: K, create: (key: K) => V): V {
    const hash = this.hash(key);
    let index = this.indexOf(key, hash);
    if (index >= 0) return this.read(index);
    const { version } = this;
    const value = create(key);
    // `create` may have added this very key.
    if (this.version !== version) index = this.indexOf(key, hash);
    if (index < 0) this.append(key, value, hash);
    else this.write(index, value);
    return value;
  }

  intern(key: K): K {
    const index = this.locateOrAdd(key, VACANT);
    return this.keys[index]!;
  }

  delete(key: K): boolean {
    const index = this.indexOf(key);
    if (index >= 0) this.removeAt(index);
    return index >= 0;
  }

  clear(): void {
    if (this.size === 0) return;
    this.keys = [];
    this.values &&= [];
    this.hashes = new Int32Array(MIN_CAPACITY);
    this.slots = new Int32Array(MIN_CAPACITY * 2);
    this.size = this.#first = 0;
    this.version++;
  }

  iterate<U>(select: (key: K, value: V) => U): IteratorObject<U, undefined> {
    const { keys, values, hashes } = this;
    let index = this.#first - 1;
    return new CheckedIterator(() => this.version, () => {
      while (++index < keys.length) {
        if (hashes[index] !== DELETED) {
          return select(keys[index]!, values?.[index] as V);
        }
      }
      return DONE;
    });
  }

  keyOfText(text: StringSpan | BytesLike): K | undefined {
    const index = this.indexOfText(text);
    return index < 0 ? undefined : this.keys[index];
  }

  valueOfText(text: StringSpan | BytesLike): V | undefined {
    const index = this.indexOfText(text);
    return index < 0 ? undefined : this.read(index);
  }

  locate(key: K): number | undefined {
    const index = this.indexOf(key);
    return index < 0 ? undefined : index;
  }

  locateOrAdd(key: K, value: V): number {
    const hash = this.hash(key);
    const index = this.indexOf(key, hash);
    return index < 0 ? this.append(key, value, hash) : index;
  }

  read(index: number): V {
    return this.values![index]!;
  }

  write(index: number, value: V): void {
    this.values![index] = value;
  }
}

/** A hash table that leaves no gaps, so that its entries have the indexes 0 to `size - 1`. */
export class DenseTable<K, V> extends HashTable<K, V> {
  /** Adds an entry at `index`, and throws if its key is present. */
  insert(index: number, key: K, value: V): void {
    checkInteger("insert", "index", index, 0, this.size);
    const hash = this.hash(key);
    const existing = this.indexOf(key, hash);
    if (existing >= 0) {
      throw new TypeError(
        `Cannot insert: an equal key is already at index ${existing}`,
      );
    }
    this.#move(this.append(key, value, hash), index);
  }

  /** Removes an entry, and moves the later ones down. */
  override removeAt(index: number): void {
    const last = this.size - 1;
    this.#move(index, last);
    this.unlink(last);
    this.keys.pop();
    this.values?.pop();
    this.size--;
    this.version++;
  }

  /** Moves one entry, and shifts each that lies between by one place. */
  #move(from: number, to: number): void {
    const { slots, hashes, keys, values } = this;
    const direction = from < to ? 1 : -1;
    const slot = this.slotOf(from);
    const hash = hashes[from]!;
    const key = keys[from]!;
    const value = values?.[from] as V;
    for (let i = from; i !== to; i += direction) {
      slots[this.slotOf(i + direction)]! -= direction;
      hashes[i] = hashes[i + direction]!;
      keys[i] = keys[i + direction]!;
      if (values) values[i] = values[i + direction]!;
    }
    slots[slot]! += to - from;
    hashes[to] = hash;
    keys[to] = key;
    if (values) values[to] = value;
  }
}

/** Points the first free slot for `hash` at the entry `index`. */
function link(slots: Int32Array, hash: number, index: number): void {
  const mask = slots.length - 1;
  let at = hash & mask;
  while (slots[at] !== EMPTY) at = (at + 1) & mask;
  slots[at] = (hash & ~mask) | (index + 1);
}
