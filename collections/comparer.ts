/** The text of a `StringSpan` or of UTF-8 bytes, as a comparer is shown it. */
export interface CodeUnits {
  /** The number of UTF-16 code units. */
  readonly length: number;
  /** The code unit at `index`. */
  charCodeAt(index: number): number;
}

/**
 * Decides which keys are the same. A key must not change, as its comparer sees
 * it, while it is in a collection.
 */
export interface Comparer<T> {
  /** Whether `a` and `b` are the same key. */
  equals: (a: T, b: T) => boolean;
  /** A 32-bit integer, which is the same for equal keys. */
  hash: (key: T) => number;
  /**
   * Lets the `ByText` methods find a string key from text that is not a string.
   * That text is valid only during the call.
   */
  text?: {
    /** Whether `key` is the same as the string that `text` spells. */
    equals: (key: T, text: CodeUnits) => boolean;
    /** The hash of the string that `text` spells. */
    hash: (text: CodeUnits) => number;
  };
}

/** Options for the collections that look keys up. */
export interface ComparerOptions<T> {
  /** Decides which keys are the same. The default compares as `Map` does. */
  comparer?: Comparer<T> | undefined;
}
