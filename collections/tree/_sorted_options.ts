/** Options for the sorted collections. */
export interface SortedOptions<K> {
  /**
   * Orders keys, as for `Array.prototype.sort`; those for which it gives zero are
   * the same key. Without it they ascend by `<`, and must all be numbers and
   * bigints, all strings, or all dates.
   */
  compare?: ((a: K, b: K) => number) | undefined;
}

/** A stretch of a sorted collection. Neither bound need be a key that is present. */
export interface RangeOptions<K> {
  /** The lower bound, which is included. By default there is none. */
  from?: K | undefined;
  /** The upper bound, which is left out. By default there is none. */
  to?: K | undefined;
  /** Whether to give the same keys from the greatest down. The default is `false`. */
  reverse?: boolean | undefined;
}
