// `min`, `max`, `above`, `below` and `multipleOf`, for every kind of number.

import { typeError } from "../../../_internal/argument.ts";
import { parseDecimal } from "../../_core/numbers.ts";
import { impossible } from "../_arguments.ts";
import type { NumberConstraints, ReasonOptions } from "../contract_options.ts";
import { Constraints } from "./_constraint.ts";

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
    throw typeError("build a contract", name, value, "a number or a bigint");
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
  const constraints = new Constraints<T, NumberConstraints>(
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
  const rules = Object.entries(constraints.declared)
    .map(([rule, bound]) => `"${rule}": ${bound}`);
  throw impossible(`no value of this kind satisfies ${rules.join(" and ")}`);
}

/** The least and greatest value of each kind of number that has them. */
export const RANGES: Readonly<
  Record<string, readonly [least: number, most: number] | undefined>
> = {
  int32: [-2147483648, 2147483647],
  integer: [-9007199254740991, 9007199254740991],
  float32: [-3.4028235e38, 3.4028235e38],
};

// `multipleOf`, by the decimal digits that JSON has. In binary, 19.99 is no
// multiple of 0.01.

/** A double tells all decimals of up to 15 digits apart. */
const EXACT_BELOW = 1e15;
/** The highest power of ten that a double holds exactly. */
const MAX_EXACT_POWER = 22;
/** A long number is divided this many digits at a time, which keeps that linear. */
const DIGITS_A_STEP = 200;

/** A test of whether the number that some text spells is a multiple of `step`. */
export function isMultipleText(step: Bound): (text: string) => boolean {
  const unit = parseDecimal(`${step}`);
  const divisor = BigInt(unit.digits);
  return (text) => {
    const { digits, exponent } = parseDecimal(text);
    if (digits === "") return true;
    // The digits end in no zero, so they cannot make up for a smaller exponent.
    if (exponent < unit.exponent) return false;
    // Zeros add only twos and fives, and the divisor has under four of those for each digit.
    const zeros = Math.min(exponent - unit.exponent, 4 * unit.digits.length);
    const whole = digits + "0".repeat(zeros);
    let rest = 0n;
    for (let at = 0; at < whole.length; at += DIGITS_A_STEP) {
      rest = BigInt(rest + whole.slice(at, at + DIGITS_A_STEP)) % divisor;
    }
    return rest === 0n;
  };
}

/** A test of whether a double, as JSON spells it, is a multiple of `step`. */
export function isMultiple(step: Bound): (value: number) => boolean {
  const exactly = isMultipleText(step);
  const { digits, exponent } = parseDecimal(`${step}`);
  const places = Math.max(0, -exponent);
  const scale = places > MAX_EXACT_POWER ? NaN : Number(`1e${places}`);
  const scaledStep = Number(`${digits}e${exponent + places}`);
  return (value) => {
    // Most values become small integers when the step does.
    const scaled = Math.round(value * scale);
    return Math.abs(scaled) < EXACT_BELOW
      ? scaled / scale === value && scaled % scaledStep === 0
      : Number.isFinite(value) && exactly(`${value}`);
  };
}

/** Whether a multiple of all the `steps` lies between two finite bounds. One that is `open` is left out. */
function hasMultiple(steps: Bound[], low: End, high: End): boolean {
  const decimals = [low.bound, high.bound, ...steps].map((number) =>
    parseDecimal(`${number}`)
  );
  const least = Math.min(...decimals.map(({ exponent }) => exponent));
  const [from, to, ...units] = decimals.map(({ negative, digits, exponent }) =>
    (negative ? -1n : 1n) * BigInt(digits) * 10n ** BigInt(exponent - least)
  );
  const unit = units.reduce((a, b) => a / greatestDivisor(a, b) * b);
  const first = from! + BigInt(low.open);
  return first + (unit - first % unit) % unit <= to! - BigInt(high.open);
}

function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
