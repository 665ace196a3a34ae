import { checkCollectionOptions } from "../_options.ts";
import type { Comparer, ComparerOptions } from "../comparer.ts";
import { defaultComparer } from "../equality/_default_comparer.ts";
import { HashTable } from "./_hash_table.ts";
import { NativeTable } from "./_native_table.ts";
import type { HashedTable } from "./_table.ts";

/** The comparer that `options` asks for. */
export function comparerOf<K>(options: ComparerOptions<K>): Comparer<K> {
  checkCollectionOptions(options);
  const { comparer = defaultComparer } = options;
  return comparer;
}

/** The fastest table for the comparer that `options` asks for. */
export function createTable<K, V>(
  options: ComparerOptions<K>,
  holds: "keys" | "entries",
): HashedTable<K, V> {
  const comparer = comparerOf(options);
  return comparer === defaultComparer
    ? new NativeTable<K, V>()
    : new HashTable<K, V>(comparer, holds);
}
