import type { BytesLike } from "../_internal/bytes.ts";

/** How numbers that JSON has no literal for are read and written. */
export interface NumberOptions {
  /**
   * Whether number getters and contracts read `"12.5"`, and writing quotes numbers.
   *
   * @default {false}
   */
  quotedNumbers?: boolean;
  /**
   * `NaN` and the infinities: refused, `"quoted"` as strings, or `"bare"` as
   * Python writes them.
   *
   * @default {"reject"}
   */
  nonFinite?: "reject" | "quoted" | "bare";
}

/** Options for everything that reads. */
export interface ParseOptions extends NumberOptions {
  /**
   * Whether a comma may stand before `]` or `}`.
   *
   * @default {false}
   */
  trailingCommas?: boolean;
  /**
   * Whether a string may hold line breaks and tabs that are not escaped. They
   * are read as they stand, and escaped when the string is written or copied.
   * Other control characters are always refused.
   *
   * @default {"reject"}
   */
  controlCharacters?: "reject" | "allow";
  /**
   * The deepest nesting of arrays and objects.
   *
   * @default {1000}
   */
  maxDepth?: number;
  /**
   * The most bytes that a stream holds for one token or item. Whole input is
   * in memory already, and is not held to it.
   *
   * @default {268435456}
   */
  maxValueBytes?: number;
  /**
   * Whether `//` and block comments are refused or passed over.
   *
   * @default {"reject"}
   */
  comments?: "reject" | "skip";
  /**
   * Which value counts when a name occurs twice in one object.
   *
   * @default {"last"}
   */
  duplicates?: "last" | "first" | "reject";
  /**
   * What a number becomes. `"auto"`: a number, but a bigint for an integer
   * literal outside the safe range. `"float"`: as `JSON.parse`. `"exact"`: a
   * `JsonNumber` that keeps the text.
   *
   * @default {"auto"}
   */
  numbers?: "auto" | "float" | "exact";
  /**
   * A `TextDecoder` label, for bytes that are neither UTF-8 nor UTF-16. Those
   * two are detected, and a byte-order mark overrules the label.
   */
  encoding?: string;
}

/** @internal */
export interface ExtractOptions extends ParseOptions {
  /**
   * Whether the value is taken out of other text, such as a language model's
   * chat and Markdown fences. It starts at the first `{`, or at the first `[`
   * that has only white space before it on its line, and all that is before or
   * after it is ignored. Positions count from the start of the whole input.
   *
   * @default {false}
   */
  extract?: boolean;
}

/** Options for everything that reads from a stream. */
export interface StreamOptions extends ParseOptions {
  /** Stops reading, cancels the source and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each chunk arrives, with the number of bytes so far. */
  onProgress?: (bytesRead: number) => void;
}

/**
 * Whole JSON input: text, or a `Uint8Array`, `ArrayBuffer`, `BinaryData`,
 * `ByteSequence` or span of bytes. Bytes are read in place and never changed,
 * but a sequence of several segments is joined first.
 */
export type JsonInput = string | BytesLike | ArrayBuffer;
