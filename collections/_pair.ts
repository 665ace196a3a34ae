import { typeError } from "../_internal/argument.ts";

/** Throws unless `pair` is an array of two: a string would be taken apart silently. */
export function checkPair<P extends readonly [unknown, unknown]>(pair: P): P {
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw typeError("add entry", "entry", pair, "an array of two items");
  }
  return pair;
}
