// Between decimal text and 32-bit floats.

import { compareDecimals } from "../../_core/numbers.ts";

/** This many digits tell any two 32-bit floats apart. */
const MAX_DIGITS = 9;

/** The 32-bit float nearest to a number, of which `double` is the nearest double and `text()` the spelling. */
export function nearestFloat32(double: number, text: () => string): number {
  const float = Math.fround(double);
  const other = 2 * double - float;
  if (other === float || Math.fround(other) !== other) return float;
  // The double lies halfway between two floats, but the number itself may not.
  const side = compareDecimals(text(), double.toPrecision(100));
  return side === 0 || side > 0 === float > other ? float : other;
}

/** The double that is spelled with the fewest digits of all that read back as the float `value`. */
export function shortestFloat32(value: number): number {
  const float = Math.fround(value);
  if (float === 0 || !Number.isFinite(float)) return float;
  // Six digits always survive a float, so if fewer will do, these end in zeros.
  const isSubnormal = Math.abs(float) < 1.1754944e-38;
  for (let digits = isSubnormal ? 1 : 6; digits < MAX_DIGITS; digits++) {
    const text = float.toPrecision(digits);
    const double = Number(text);
    if (nearestFloat32(double, () => text) === float) return double;
  }
  return Number(float.toPrecision(MAX_DIGITS));
}
