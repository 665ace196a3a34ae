/** The builders behind `from` and `collect`. */
import { typeError } from "../_internal/argument.ts";
import type { Builder } from "./builder.ts";

/** A builder for a collection that can be added to directly. */
export function builderOf<T, C>(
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
export function mapBuilder<K, V, M extends { set(key: K, value: V): unknown }>(
  map: M,
): Builder<readonly [K, V], M> {
  return builderOf(map, (map, entry) => map.set(...checkPair(entry)));
}

/** Throws unless `pair` is an array of two: a string would be taken apart silently. */
export function checkPair<P extends readonly [unknown, unknown]>(pair: P): P {
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw typeError("add entry", "entry", pair, "an array of two items");
  }
  return pair;
}
