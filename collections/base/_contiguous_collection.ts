import { checkInteger } from "../../_internal/range.ts";
import { capacityOf, type CapacityOptions } from "../array/_capacity.ts";
import { IndexedCollection } from "./_indexed_collection.ts";
import { ArrayStore, type ListStore } from "../array/_list_storage.ts";
import { MAX_LENGTH } from "../array/_arrays.ts";

/**
 * What a list and a stack have in common: one block that grows at its end.
 *
 * @internal
 */
export abstract class ContiguousCollection<T> extends IndexedCollection<T> {
  #store: ListStore<T> = new ArrayStore<T>([]);

  /** Creates an empty collection, backed by an array. */
  constructor(options: CapacityOptions = {}) {
    super();
    this.#store.setCapacity(capacityOf(options));
  }

  /** The storage. It is set only on a collection that nobody has seen yet. */
  protected get store(): ListStore<T> {
    return this.#store;
  }

  protected set store(store: ListStore<T>) {
    this.#store = store;
  }

  /** Moves at each change of structure. */
  protected get version(): number {
    return this.#store.version;
  }

  /** The item at an index that is known to be valid. */
  protected read(index: number): T {
    return this.#store.read(index);
  }

  /** The number of items. */
  get length(): number {
    return this.#store.length;
  }

  /** How many items fit before the storage next grows. */
  get capacity(): number {
    return this.#store.items.length;
  }

  /** Makes room for at least `capacity` items in all. */
  ensureCapacity(capacity: number): void {
    checkInteger("ensure capacity", "capacity", capacity, 0, MAX_LENGTH);
    this.#store.reserve(capacity);
  }

  /** Frees the room that no item uses. */
  trimCapacity(): void {
    if (this.capacity > this.length) this.#store.setCapacity(this.length);
  }

  /** Adds `items` at the end, and returns the new length. */
  push(...items: T[]): number {
    // Without a loop over it, the engine never allocates `items`.
    if (items.length === 1) this.#store.push(items[0]!);
    else this.#store.pushAll(items);
    return this.#store.length;
  }

  /** As `push`, for any iterable. If it throws, nothing is added. */
  pushAll(items: Iterable<T>): number {
    this.#store.pushAll(items === this ? this.toArray() : items);
    return this.length;
  }

  /** Removes and returns the last item. */
  pop(): T | undefined {
    const last = this.#store.length - 1;
    if (last < 0) return undefined;
    const item = this.#store.read(last);
    this.#store.truncate(last);
    return item;
  }

  /** Removes every item, and keeps the capacity. */
  clear(): void {
    this.#store.truncate(0);
  }
}
