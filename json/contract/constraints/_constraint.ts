// A constraint is a test of a finished value, with the fault to raise if it
// fails. Reading, writing, Standard Schema and generated code all call the same
// test, so they cannot disagree.

import { checkInteger } from "../../../_internal/argument.ts";
import type { Fault } from "../../json_error.ts";
import { buildError, impossible } from "../_arguments.ts";
import { reasonFor } from "../_faults.ts";
import type {
  LengthBounds,
  LengthOptions,
  ReasonOptions,
} from "../contract_options.ts";

/** One rule, such as `minLength: 12`, for values of type `T`. */
export interface Constraint<T> {
  readonly holds: (value: T) => boolean;
  /** It is the same for every value, and so never shows one. */
  readonly fault: Fault;
}

/** Names of constraints, here or in zod and JSON Schema. To ignore one would let through what it was meant to stop. */
const RULE_NAMES =
  /^(?:(?:min|max)(?:imum|Length|Items|Size)?|exclusiveM(?:in|ax)imum|[gl]te?|above|below|multipleOf|length|pattern|regex|format|uniqueItems)$/;

/** A builder's constraints, and the options that they came from, for its `shape`. */
export class Constraints<T, Options extends object> {
  readonly list: Constraint<T>[] = [];
  readonly declared = {} as Options;
  readonly #subject: string;
  readonly #options: ReasonOptions | undefined;

  /** `subject` is what messages call the value: `"the string"`. `rules` are the constraints that it can have. */
  constructor(
    subject: string,
    rules: readonly (keyof Options & string)[],
    options: ReasonOptions | undefined,
  ) {
    for (const [name, setting] of Object.entries(options ?? {})) {
      if (setting === undefined || !RULE_NAMES.test(name)) continue;
      if ((rules as readonly string[]).includes(name)) continue;
      throw buildError(
        `${subject} has no constraint "${name}"; it has ${rules.join(", ")}`,
      );
    }
    this.#subject = subject;
    this.#options = options;
  }

  /** Adds the option `rule`, set to `setting`. `demand` reads as `"must be at least 1"`. */
  add<Rule extends keyof Options & string>(
    rule: Rule,
    setting: Options[Rule],
    demand: string,
    holds: (value: T) => boolean,
  ): void {
    this.declared[rule] = setting;
    const fault: Fault = {
      code: "type",
      rule,
      detail: `${this.#subject} ${demand}`,
      reason: reasonFor(this.#options?.reason, rule) ?? demand,
    };
    this.list.push({ holds, fault });
  }
}

/** The fault of the first constraint that a value breaks, if it breaks one. */
export function firstBroken<T>(
  constraints: readonly Constraint<T>[],
  value: T,
): Fault | undefined {
  for (let i = 0; i < constraints.length; i++) {
    if (!constraints[i]!.holds(value)) return constraints[i]!.fault;
  }
  return undefined;
}

// `minLength` and `maxLength`, of strings and of collections.

/** How the length of a `T` is compared with a bound. */
export interface Measure<T> {
  /** What is counted, in the singular. */
  readonly unit: string;
  atLeast(bound: number): (value: T) => boolean;
  atMost(bound: number): (value: T) => boolean;
}

export function addLengths<T>(
  constraints: Constraints<T, LengthBounds>,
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
  const constraints = new Constraints<number, LengthBounds>(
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
