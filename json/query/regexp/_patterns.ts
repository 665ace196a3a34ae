import type { Budget } from "../_budget.ts";
import { Matcher, MAX_WORDS } from "./_matcher.ts";

/** About how many words an entry takes, beside its pattern and its matcher. */
const ENTRY_WORDS = 64;

/** The patterns that one query has given to `match()`, or to `search()`. */
export class Patterns {
  readonly #whole: boolean;
  readonly #budget: Budget;
  readonly #matchers = new Map<string, Matcher | undefined>();
  /** About how much memory they take. */
  #words = 0;

  constructor(whole: boolean, budget: Budget) {
    this.#whole = whole;
    this.#budget = budget;
  }

  /** Whether `text` matches. As RFC 9535 says, none does if `pattern` is not an I-Regexp. */
  test(pattern: string, text: string): boolean {
    const matchers = this.#matchers;
    // Patterns can come from the data, so there is no end to them.
    if (this.#words > MAX_WORDS) {
      matchers.clear();
      this.#words = 0;
    }
    let matcher = matchers.get(pattern);
    if (matcher === undefined && !matchers.has(pattern)) {
      matcher = Matcher.of(pattern, this.#whole, this.#budget);
      matchers.set(pattern, matcher);
      this.#words += ENTRY_WORDS + pattern.length + (matcher?.words ?? 0);
    }
    if (matcher === undefined) return false;
    const before = matcher.words;
    const matches = matcher.test(text);
    this.#words += matcher.words - before;
    return matches;
  }
}
