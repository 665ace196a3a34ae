import type { BytesLike } from "../../_internal/bytes.ts";
import type { StringSpan } from "../../memory/string_span.ts";
import { CheckedIterator, DONE } from "../_iteration.ts";
import type { Comparer } from "../comparer.ts";
import { defaultComparer } from "../equality/_default_comparer.ts";
import { HashTable } from "./_hash_table.ts";
import type { HashedTable } from "./_table.ts";

/**
 * A `Map` gives no address of a value. So `locate` replaces the value by one of
 * these boxes, through which it can be written with no further lookup.
 */
class Cell<V> {
  value: V;

  constructor(value: V) {
    this.value = value;
  }
}

/**
 * The table for the default comparer, on the engine's `Map`. The engine keeps
 * the hash of each string and object, which a table in script would have to compute at each lookup.
 */
export class NativeTable<K, V> implements HashedTable<K, V, Cell<V>> {
  readonly #map = new Map<K, V | Cell<V>>();
  /** `version` is the size plus this, so that an addition has no counter to update. */
  #removals = 0;
  #hasCells = false;
  /** `Map` cannot find a key by text, so the first such lookup copies the string keys here. */
  #strings: HashTable<K, undefined> | undefined;

  get comparer(): Comparer<K> {
    return defaultComparer;
  }

  get size(): number {
    return this.#map.size;
  }

  get version(): number {
    return this.#map.size + this.#removals;
  }

  #unwrap(stored: V | Cell<V>): V {
    return this.#hasCells && stored instanceof Cell
      ? stored.value
      : stored as V;
  }

  #store(key: K, stored: V | Cell<V>): void {
    this.#map.set(key, stored);
    if (this.#strings !== undefined && typeof key === "string") {
      this.#strings.intern(key);
    }
  }

  has(key: K): boolean {
    return this.#map.has(key);
  }

  get(key: K): V | undefined {
    return this.#unwrap(this.#map.get(key)!);
  }

  set(key: K, value: V): void {
    if (this.#hasCells) {
      const stored = this.#map.get(key);
      if (stored instanceof Cell) return this.write(stored, value);
    }
    this.#store(key, value);
  }

  getOrAdd(key: K, create: (key: K) => V): V {
    const stored = this.#map.get(key);
    if (stored !== undefined || this.#map.has(key)) {
      return this.#unwrap(stored!);
    }
    const value = create(key);
    this.set(key, value);
    return value;
  }

  intern(key: K): K {
    this.#store(key, undefined as V);
    return key === 0 ? 0 as K : key;
  }

  delete(key: K): boolean {
    if (!this.#map.delete(key)) return false;
    this.#removals++;
    if (typeof key === "string") this.#strings?.delete(key);
    return true;
  }

  clear(): void {
    if (this.size === 0) return;
    this.#removals += this.size + 1;
    this.#map.clear();
    this.#strings = undefined;
    this.#hasCells = false;
  }

  iterate<U>(select: (key: K, value: V) => U): IteratorObject<U, undefined> {
    const entries = this.#map.entries();
    return new CheckedIterator(() => this.version, () => {
      const { done, value: entry } = entries.next();
      return done ? DONE : select(entry[0], this.#unwrap(entry[1]));
    });
  }

  keyOfText(text: StringSpan | BytesLike): K | undefined {
    if (this.#strings === undefined) {
      this.#strings = new HashTable(this.comparer, "keys");
      for (const key of this.#map.keys()) {
        if (typeof key === "string") this.#strings.intern(key);
      }
    }
    return this.#strings.keyOfText(text);
  }

  valueOfText(text: StringSpan | BytesLike): V | undefined {
    const key = this.keyOfText(text);
    return key === undefined ? undefined : this.get(key);
  }

  locate(key: K): Cell<V> | undefined {
    const stored = this.#map.get(key);
    if (stored instanceof Cell) return stored;
    return stored !== undefined || this.#map.has(key)
      ? this.#storeCell(key, stored!)
      : undefined;
  }

  locateOrAdd(key: K, value: V): Cell<V> {
    return this.locate(key) ?? this.#storeCell(key, value);
  }

  #storeCell(key: K, value: V): Cell<V> {
    const cell = new Cell(value);
    this.#store(key, cell);
    this.#hasCells = true;
    return cell;
  }

  read(cell: Cell<V>): V {
    return cell.value;
  }

  write(cell: Cell<V>, value: V): void {
    cell.value = value;
  }
}
