// `minLength` and `maxLength`, of strings and of collections.

import { checkInteger } from "../../../_internal/argument.ts";
import type { LengthBounds, LengthOptions } from "../contract_options.ts";
import { ConstraintList, type Constraints, impossible } from "./_constraint.ts";

/** How the length of a `T` is compared with a bound. */
export interface Measure<T> {
  /** What is counted, in the singular. */
  readonly unit: string;
  atLeast(bound: number): (value: T) => boolean;
  atMost(bound: number): (value: T) => boolean;
}

export function addLengths<T>(
  constraints: ConstraintList<T, LengthBounds>,
  { minLength, maxLength }: LengthBounds,
  { unit, atLeast, atMost }: Measure<T>,
): void {
  const counted = (name: string, bound: number): string => {
    checkInteger("build a contract", name, bound, 0, Number.MAX_SAFE_INTEGER);
    return `${bound} ${unit}${bound === 1 ? "" : "s"}`;
  };
  if (minLength !== undefined) {
    const demand = `must have at least ${counted("minLength", minLength)}`;
    constraints.add("minLength", minLength, demand, atLeast(minLength));
  }
  if (maxLength !== undefined && maxLength !== Infinity) {
    const demand = `must have at most ${counted("maxLength", maxLength)}`;
    constraints.add("maxLength", maxLength, demand, atMost(maxLength));
  }
  if (minLength! > maxLength!) {
    throw impossible(
      `"minLength" is ${minLength} but "maxLength" is only ${maxLength}`,
    );
  }
}

/** The constraints of an array or a set. They test its number of items. */
export function countConstraints(
  subject: string,
  options: LengthOptions = {},
): Constraints<number, LengthBounds> {
  const constraints = new ConstraintList<number, LengthBounds>(
    subject,
    ["minLength", "maxLength"],
    options,
  );
  addLengths(constraints, options, {
    unit: "item",
    atLeast: (bound) => (count) => count >= bound,
    atMost: (bound) => (count) => count <= bound,
  });
  return constraints;
}
