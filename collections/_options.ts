import {
  checkOptions,
  optionsError,
  typeError,
} from "../_internal/argument.ts";

/**
 * Throws if a constructor was given items, as `new Set(items)` is, or a comparer
 * by itself. Either would pass for an options object, and be ignored.
 */
export function checkCollectionOptions(options: object): void {
  const example =
    "{ comparer }, { compare } or { capacity }; pass items to from()";
  checkOptions("create collection", options, example);
  if ("hash" in options) {
    throw optionsError("create collection", options, example);
  }
}

/** The order that `options` asks for, if any. */
export function compareOf<Compare>(
  action: string,
  options: { compare?: Compare },
): Compare | undefined {
  checkCollectionOptions(options);
  const { compare } = options;
  if (compare === undefined || typeof compare === "function") return compare;
  throw typeError(action, "compare", compare, "a function");
}
