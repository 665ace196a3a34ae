import type { ParseOptions } from "../options.ts";

/** The limit on a path's work, for `query` and `queryStream`. */
export interface QueryLimits {
  /**
   * The most steps that a path may take, at about one for each value that it
   * looks at. More is a `limit` error, and so is a list of more results than a
   * 32nd of this. In a stream it holds for each candidate of a filter.
   *
   * The default is 32 million, and 16 more for each byte that is queried.
   */
  maxSteps?: number;
}

/** Options for {@linkcode query}. A document, element or node keeps the reading options that it was parsed with. */
export interface QueryOptions extends ParseOptions, QueryLimits {}
