// `min`, `max`, `above`, `below` and `multipleOf`, for every kind of number.

import type { NumberConstraints, ReasonOptions } from "../contract_options.ts";
import {
  ConstraintList,
  type Constraints,
  impossible,
  optionTypeError,
} from "./_constraint.ts";
import { hasMultiple } from "./_multiples.ts";

type Bound = number | bigint;
type Rule = "min" | "above" | "max" | "below";

/** What constraints must know about one kind of number, whose values are of type `T`. */
export interface NumberKind<T> {
  /** Its least and greatest value, if it has them. */
  readonly range?: readonly [least: number, most: number] | undefined;
  /** Whether it holds integers only. */
  readonly whole?: boolean;
  /** A test of a value against a bound. */
  bounded(rule: Rule, bound: Bound): (value: T) => boolean;
  /** A test of whether a value is a multiple of `step`. */
  multiple(step: Bound): (value: T) => boolean;
}

const DEMANDS: Record<Rule, string> = {
  min: "at least",
  above: "greater than",
  max: "at most",
  below: "less than",
};

/** Tests by JavaScript's own comparison, which is exact between numbers and bigints. NaN passes none. */
export function comparing(rule: Rule, bound: Bound): (value: Bound) => boolean {
  switch (rule) {
    case "min":
      return (value) => value >= bound;
    case "above":
      return (value) => value > bound;
    case "max":
      return (value) => value <= bound;
    case "below":
      return (value) => value < bound;
  }
}

/** One end of the range that a declaration leaves. */
interface End {
  readonly bound: Bound;
  readonly open: boolean;
}

function checkNumeric(name: string, value: Bound): void {
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw optionTypeError(name, value, "a number or a bigint");
  }
  if (Number.isNaN(value)) throw impossible(`"${name}" is NaN`);
}

/** Whether any number lies above all of `lows` and below all of `highs`, and is a multiple of all `steps`. */
function isPossible(lows: End[], highs: End[], steps: Bound[]): boolean {
  if (lows.some(({ bound }) => bound === Infinity)) return false;
  if (highs.some(({ bound }) => bound === -Infinity)) return false;
  const isFinite = ({ bound }: End): boolean =>
    bound !== Infinity && bound !== -Infinity;
  return lows.filter(isFinite).every((low) =>
    highs.filter(isFinite).every((high) =>
      steps.length > 0
        ? hasMultiple(steps, low, high)
        : low.open || high.open
        ? low.bound < high.bound
        : low.bound <= high.bound
    )
  );
}

export function numberConstraints<T>(
  kind: NumberKind<T>,
  options: NumberConstraints & ReasonOptions = {},
): Constraints<T, NumberConstraints> {
  const constraints = new ConstraintList<T, NumberConstraints>(
    "the number",
    ["min", "max", "above", "below", "multipleOf"],
    options,
  );
  const lows: End[] = [];
  const highs: End[] = [];
  const steps: Bound[] = kind.whole ? [1] : [];
  for (const rule of Object.keys(DEMANDS) as Rule[]) {
    const bound = options[rule];
    if (bound === undefined) continue;
    checkNumeric(rule, bound);
    const open = rule === "above" || rule === "below";
    (rule === "min" || rule === "above" ? lows : highs).push({ bound, open });
    const demand = `must be ${DEMANDS[rule]} ${bound}`;
    constraints.add(rule, bound, demand, kind.bounded(rule, bound));
  }
  const step = options.multipleOf;
  if (step !== undefined) {
    checkNumeric("multipleOf", step);
    if (step <= 0 || step === Infinity) {
      throw impossible(
        `"multipleOf" is ${step} but must be finite and above 0`,
      );
    }
    steps.push(step);
    const demand = `must be a multiple of ${step}`;
    constraints.add("multipleOf", step, demand, kind.multiple(step));
  }
  if (constraints.list.length === 0) return constraints;

  if (kind.range !== undefined) {
    lows.push({ bound: kind.range[0], open: false });
    highs.push({ bound: kind.range[1], open: false });
  }
  if (isPossible(lows, highs, steps)) return constraints;
  throw impossible(
    `no value of this kind satisfies ${
      Object.entries(constraints.declared)
        .map(([rule, bound]) => `"${rule}": ${bound}`).join(" and ")
    }`,
  );
}
