import { typeError } from "./argument.ts";
import { tagOf } from "./bytes.ts";

/**
 * Refuses a bare value where options belong, such as an encoding, a limit or a
 * signal. It has none of the names that are looked for, and would be ignored.
 */
export function checkOptions(
  action: string,
  options: object | undefined,
  example: string,
): void {
  if (
    options !== undefined &&
    (typeof options !== "object" || options === null ||
      Symbol.iterator in options || tagOf(options) !== undefined)
  ) {
    throw optionsError(action, options, example);
  }
}

/** The error for `options` that are not an object like `example`. */
export function optionsError(
  action: string,
  options: unknown,
  example: string,
): TypeError {
  return typeError(action, "options", options, `an object such as ${example}`);
}
