// A parsed JSONPath, in the words of RFC 9535. It is plain data that the
// evaluator reads, so nothing in a path ever becomes code.
//
// After the types comes what can be told from a path alone, before there is any
// input: whether it can be evaluated on a stream (`checkStreamable`), and which
// values a stream has to hold for its filters (`kindsReadBy`).

import { ARRAY, OBJECT, STRING } from "../_core/tag.ts";

/** A whole path. */
export interface Path extends Query {
  /** A filter in it uses `$`, and so needs more of the input than its candidate. */
  readonly filtersUseRoot: boolean;
}

/** `$` or `@`, and the segments that lead on from it. */
export interface Query {
  readonly type: "query";
  /** It starts at the root (`$`), and not at a filter's candidate (`@`). */
  readonly absolute: boolean;
  readonly segments: readonly Segment[];
  /** Its names and indices, if it has nothing else and so selects one value at most. */
  readonly keys: readonly (string | number)[] | undefined;
}

/** One step down, such as `.name`, `[0, 2]` or `..*`. */
export interface Segment {
  /** The selectors apply to a value and to all that is nested in it (`..`). */
  readonly descendant: boolean;
  readonly selectors: readonly Selector[];
}

/** The one name or index that a segment consists of, if it does. */
export function soleKey(
  { descendant, selectors }: Segment,
): string | number | undefined {
  const selector = selectors[0]!;
  if (descendant || selectors.length > 1) return undefined;
  if (selector.type === "name") return selector.name;
  return selector.type === "index" ? selector.index : undefined;
}

/** Chooses among the children of one value. */
export type Selector =
  | { readonly type: "name"; readonly name: string }
  | { readonly type: "index"; readonly index: number }
  | { readonly type: "wildcard" }
  | Slice
  | { readonly type: "filter"; readonly test: Test };

/** `[start:end:step]`. */
export interface Slice {
  readonly type: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

/** What is true or false of a filter's candidate. A query is true if it selects anything. */
export type Test =
  | { readonly type: "or" | "and"; readonly tests: readonly Test[] }
  | { readonly type: "not"; readonly test: Test }
  | Comparison
  | PatternTest
  | Query;

/** `==`, `!=`, `<`, `<=`, `>` or `>=`. */
export interface Comparison {
  readonly type: "comparison";
  readonly left: Operand;
  readonly right: Operand;
  /** The outcomes that make it true, joined with `|`. */
  readonly accepts: number;
}

// The outcomes of comparing two values. Only numbers and strings have an order.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const UNORDERED = 8;

/** Whether a comparison tells `LESS` from `GREATER`, as `==` and `!=` do not. */
export function isOrdered(accepts: number): boolean {
  return !(accepts & LESS) !== !(accepts & GREATER);
}

/** `match()`, which asks about the whole text, or `search()`. */
export interface PatternTest {
  readonly type: "match" | "search";
  readonly text: Operand;
  readonly pattern: Operand;
}

/** What has one value, or none. A query here has `keys`. */
export type Operand =
  | { readonly type: "literal"; readonly scalar: Scalar }
  | { readonly type: "length"; readonly operand: Operand }
  | { readonly type: "count"; readonly query: Query }
  | { readonly type: "value"; readonly query: Query }
  | Query;

/** A decoded string, number, boolean or null. */
export interface Scalar {
  /** Its tag in an index, except that every string has `STRING`, and any finite number may have `DECIMAL`. */
  readonly tag: number;
  /** A string's content. Anything else is as written, which keeps a number exact. */
  readonly text: string;
  /** The nearest double to a number, and `NaN` for anything else. */
  readonly number: number;
}

export function toScalar(tag: number, text: string): Scalar {
  return { tag, text, number: tag === STRING ? NaN : Number(text) };
}

// Kinds of candidate, as bits of a set.
export const SCALARS = 1;
export const ARRAYS = 2;
export const OBJECTS = 4;

/** The kind of the value that starts with a token of this tag. */
export function kindBit(tag: number): number {
  return tag < ARRAY ? SCALARS : tag === OBJECT ? OBJECTS : ARRAYS;
}

/** Throws if a path needs to know what a stream has not reached yet, or has let go of. */
export function checkStreamable(path: Path, multipleValues: boolean): void {
  const obstacle = path.filtersUseRoot
    ? "$ inside a filter needs all of the input; write the value that it stands for into the path"
    : multipleValues && path.segments.length === 0
    ? "with multipleValues, $ is all of the input; write $[*] for each top-level value"
    : path.segments.flatMap(({ selectors }) => selectors).map(obstacleIn)
      .find(Boolean);
  if (obstacle !== undefined) {
    throw new TypeError(
      `Cannot stream JSONPath: ${obstacle}, or use query on input that fits in memory`,
    );
  }
}

function obstacleIn(selector: Selector): string | undefined {
  if (selector.type === "slice" && selector.step < 0) {
    return `the step ${selector.step} runs backwards; write a positive step and reverse the results`;
  }
  const indexes = selector.type === "slice"
    ? [selector.start ?? 0, selector.end ?? 0]
    : [selector.type === "index" ? selector.index : 0];
  const negative = indexes.find((index) => index < 0);
  return negative === undefined
    ? undefined
    : `${negative} counts from the end of an array, which a stream knows only afterwards; ` +
      "write [*] and keep the items that you need";
}

/**
 * The kinds of candidate whose content a filter looks at. It has one answer for
 * all candidates of any other kind: `@.price < 10` is false of every array.
 */
export function kindsReadBy(test: Test): number {
  switch (test.type) {
    case "and":
    case "or":
      return test.tests.reduce((kinds, part) => kinds | kindsReadBy(part), 0);
    case "not":
      return kindsReadBy(test.test);
    case "query":
      return kindsEnteredBy(test);
    case "comparison": {
      const { left, right } = test;
      // No container equals a literal, whatever it holds.
      const whole = left.type === "literal" || right.type === "literal"
        ? SCALARS
        : SCALARS | ARRAYS | OBJECTS;
      return kindsBehind(left, whole) | kindsBehind(right, whole);
    }
    default:
      return kindsBehind(test.text, SCALARS) |
        kindsBehind(test.pattern, SCALARS);
  }
}

/** The same for an operand. `whole` is the answer if the operand is the candidate itself. */
function kindsBehind(operand: Operand, whole: number): number {
  switch (operand.type) {
    case "literal":
      return 0;
    case "length":
      return kindsBehind(operand.operand, SCALARS | ARRAYS | OBJECTS);
    case "count":
      return kindsEnteredBy(operand.query);
    case "value":
      return kindsBehind(operand.query, whole);
    case "query":
      return operand.segments.length === 0 ? whole : kindsEnteredBy(operand);
  }
}

/** The kinds of value in which the first segment of a query can select something. */
function kindsEnteredBy({ segments: [first] }: Query): number {
  if (first === undefined) return 0;
  let kinds = first.descendant ? ARRAYS | OBJECTS : 0;
  for (const { type } of first.selectors) {
    if (type !== "name") kinds |= ARRAYS;
    if (type !== "index" && type !== "slice") kinds |= OBJECTS;
  }
  return kinds;
}
