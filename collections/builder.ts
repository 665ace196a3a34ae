/**
 * How a collection is filled one item at a time. Each class has a static
 * `builder` method, which serves `collect` and, for most classes, `from` too.
 */

import { typeError } from "../_internal/argument.ts";

/** Receives items one by one, then gives the collection of them. */
export interface Builder<T, C> {
  /** Takes the next item. */
  add(item: T): void;
  /** Returns the collection. `collect` calls it once, after the last item. */
  build(): C;
}

/** What `collect` can fill. A class joins with a static `builder` method. */
export interface Collectable<T, C, Options = never> {
  /** Starts a collection, with the options that were given to `collect`. */
  builder(options?: Options): Builder<T, C>;
}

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
