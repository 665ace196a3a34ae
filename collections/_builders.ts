import { checkPair } from "./_pair.ts";
import type { Builder } from "./builder.ts";

/** A builder for a collection that can be added to directly. */
export function filling<T, C>(
  collection: C,
  add: (collection: C, item: T) => unknown,
): Builder<T, C> {
  return {
    add: (item) => void add(collection, item),
    build: () => collection,
  };
}

/** Passes all of `items` through `builder`. */
export function buildFrom<T, C>(builder: Builder<T, C>, items: Iterable<T>): C {
  for (const item of items) builder.add(item);
  return builder.build();
}

/** A builder that sets each `[key, value]` pair in `map`. */
export function fillingMap<K, V, M extends { set(key: K, value: V): unknown }>(
  map: M,
): Builder<readonly [K, V], M> {
  return filling(map, (map, entry) => map.set(...checkPair(entry)));
}
