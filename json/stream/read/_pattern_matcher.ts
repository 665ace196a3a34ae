import { parseIndex } from "../../_core/place.ts";
import type { Matcher } from "./_matcher.ts";

/** The keys that lead to a value. `undefined` stands for any key. */
export type Pattern = readonly (string | undefined)[];

/** Matches several patterns at once. It stands for those that have held through `depth` keys. */
export class PatternMatcher implements Matcher {
  readonly selects: boolean;
  readonly descends: boolean;
  readonly names: readonly string[];
  /** The array index that each name spells, if any. */
  readonly #indexes: readonly (number | undefined)[];
  /** The patterns that have more keys. */
  readonly #longer: readonly Pattern[];
  readonly #depth: number;
  /** The matcher for any other key, and then for each name. They are made on demand, since wildcards can multiply them. */
  readonly #children: (PatternMatcher | null | undefined)[];

  constructor(patterns: readonly Pattern[], depth = 0) {
    this.#longer = patterns.filter((pattern) => pattern.length > depth);
    this.#depth = depth;
    this.selects = this.#longer.length < patterns.length;
    this.descends = this.#longer.length > 0;
    this.names = [
      ...new Set(this.#longer.flatMap((pattern) => pattern[depth] ?? [])),
    ];
    this.#indexes = this.names.map(parseIndex);
    this.#children = [undefined, ...this.names.map(() => undefined)];
  }

  get every(): Matcher | undefined {
    return this.names.length === 0 ? this.member(-1) : undefined;
  }

  member(known: number): Matcher | undefined {
    let child = this.#children[known + 1];
    if (child === undefined) {
      const depth = this.#depth;
      const live = this.#longer.filter((pattern) =>
        pattern[depth] === undefined || pattern[depth] === this.names[known]
      );
      child = live.length > 0 ? new PatternMatcher(live, depth + 1) : null;
      this.#children[known + 1] = child;
    }
    return child ?? undefined;
  }

  item(index: number): Matcher | undefined {
    return this.member(
      this.names.length === 0 ? -1 : this.#indexes.indexOf(index),
    );
  }
}
