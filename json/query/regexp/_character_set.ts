/** A set of code points, such as `a`, `.`, `[^0-9]` or `\p{Lu}`. */
export interface CharacterSet {
  /** The set is everything but what is listed. */
  readonly negated: boolean;
  readonly ranges: readonly (readonly [first: number, last: number])[];
  /** Tests of one character each, for Unicode's general categories. */
  readonly categories: readonly RegExp[];
}

/** The categories that RFC 9485 names. Only these reach the engine's own `RegExp`. */
const CATEGORY =
  /^\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}/;
const LONGEST_CATEGORY = 6;

/** The test for the `\p{…}` or `\P{…}` at `at`, if there is one. Its `source` is that text. */
export function categoryAt(pattern: string, at: number): RegExp | undefined {
  if (pattern[at] !== "\\") return undefined;
  const found = CATEGORY.exec(pattern.slice(at, at + LONGEST_CATEGORY));
  return found ? new RegExp(found[0], "u") : undefined;
}

export function includes(
  { negated, ranges, categories }: CharacterSet,
  code: number,
): boolean {
  for (const range of ranges) {
    if (code >= range[0] && code <= range[1]) return !negated;
  }
  for (const category of categories) {
    if (category.test(String.fromCodePoint(code))) return !negated;
  }
  return negated;
}
