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
