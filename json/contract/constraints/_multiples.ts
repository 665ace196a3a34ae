// `multipleOf`, by the decimal digits that JSON has. In binary, 19.99 is no
// multiple of 0.01.

import { parseDecimal } from "../../_core/numbers.ts";

/** A double tells all decimals of up to 15 digits apart. */
const EXACT_BELOW = 1e15;
/** The highest power of ten that a double holds exactly. */
const MAX_EXACT_POWER = 22;
/** A long number is divided this many digits at a time, which keeps that linear. */
const DIGITS_A_STEP = 200;

/** A test of whether the number that some text spells is a multiple of `step`. */
export function isMultipleText(
  step: number | bigint,
): (text: string) => boolean {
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
export function isMultiple(step: number | bigint): (value: number) => boolean {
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
export function hasMultiple(
  steps: readonly (number | bigint)[],
  low: { readonly bound: number | bigint; readonly open: boolean },
  high: { readonly bound: number | bigint; readonly open: boolean },
): boolean {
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
