import type { Budget } from "../_budget.ts";
import { Matcher } from "./_matcher.ts";

/** Patterns can come from the data, so only this many are kept compiled. */
const MAX_KEPT = 32;

/** The patterns that one query has given to `match()`, or to `search()`. */
export class Patterns {
  readonly #whole: boolean;
  readonly #budget: Budget;
  readonly #matchers = new Map<string, Matcher | undefined>();

  constructor(whole: boolean, budget: Budget) {
    this.#whole = whole;
    this.#budget = budget;
  }

  /** Whether `text` matches. As RFC 9535 says, none does if `pattern` is not an I-Regexp. */
  test(pattern: string, text: string): boolean {
    const matchers = this.#matchers;
    let matcher = matchers.get(pattern);
    if (matcher === undefined && !matchers.has(pattern)) {
      // The newest makes way, so that a path with more patterns than this still finds most of them.
      if (matchers.size === MAX_KEPT) {
        matchers.delete([...matchers.keys()].pop()!);
      }
      matcher = Matcher.of(pattern, this.#whole, this.#budget);
      matchers.set(pattern, matcher);
    }
    return matcher?.test(text) ?? false;
  }
}
