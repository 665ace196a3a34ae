import { checkInteger } from "../../_internal/argument.ts";
import { HashTable } from "./_hash_table.ts";

/** A hash table that leaves no gaps, so that its entries have the indexes 0 to `size - 1`. */
export class DenseTable<K, V> extends HashTable<K, V> {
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
