import type { HashedTable } from "./_table.ts";

/** The place of one value in a dictionary. */
export interface ValueRef<V> {
  /** The value, which is read and written in place, with no further lookup. */
  value: V;
  /** Whether the key was added to make this reference. */
  readonly added: boolean;
}

/** A reference that throws once its place may hold the value of another key. */
export class CheckedRef<K, V> implements ValueRef<V> {
  readonly added: boolean;
  readonly #table: HashedTable<K, V>;
  readonly #place: unknown;
  readonly #version: number;
  readonly #size: number;

  constructor(table: HashedTable<K, V>, place: unknown, added: boolean) {
    this.added = added;
    this.#table = table;
    this.#place = place;
    this.#version = table.version;
    this.#size = table.size;
  }

  get value(): V {
    return this.#unchanged().read(this.#place);
  }

  set value(value: V) {
    this.#unchanged().write(this.#place, value);
  }

  #unchanged(): HashedTable<K, V> {
    const table = this.#table;
    if (table.version === this.#version && table.size === this.#size) {
      return table;
    }
    throw new TypeError(
      "Cannot use reference: a key has been added or removed since it was taken",
    );
  }
}
