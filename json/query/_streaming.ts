// What a path needs to know of its input before it can decide, which settles
// whether it can run on a stream, and how much of the stream it has to hold.

import { ARRAY, OBJECT } from "../_core/tag.ts";
import type { Operand, Path, Query, Selector, Test } from "./syntax/_tree.ts";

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
  const negative = (
    selector.type === "index"
      ? [selector.index]
      : selector.type === "slice"
      ? [selector.start ?? 0, selector.end ?? 0]
      : []
  ).find((index) => index < 0);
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
