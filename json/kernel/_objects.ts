import { setOwn } from "../_core/set_own.ts";

/** The object that has `names` for its first `values`, which go on with a name and a value for each further member. */
export function objectOf(
  names: readonly string[],
  values: readonly unknown[],
): Record<string, unknown> {
  const object = {};
  let at = 0;
  for (; at < names.length; at++) setOwn(object, names[at]!, values[at]);
  for (; at < values.length; at += 2) {
    setOwn(object, values[at] as string, values[at + 1]);
  }
  return object;
}
