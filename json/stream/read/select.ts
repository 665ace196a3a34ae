// `select` is a `Walk` that a `PatternMatcher` steers. Each matcher holds the
// patterns that agree with the keys so far, so all are followed in one pass.

import type { ByteSource } from "../../../memory/byte_source.ts";
import { parseIndex, parsePointer } from "../../_core/place.ts";
import { toSettings } from "../../_core/settings.ts";
import type { Matcher } from "./_matcher.ts";
import { selectMatches } from "./_walk.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/** A value that {@linkcode select} found. */
export interface Selected<T = unknown> {
  /** Where it was, such as `"/rows/0"`. */
  pointer: string;
  /** The value. */
  value: T;
}

/**
 * Streams the values at several places in one pass, in document order.
 *
 * A pattern is a JSON Pointer in which the key `*` matches every item or
 * member. A value is given once, however many patterns match it, and before the
 * matches inside it. A pattern that matches nothing gives nothing. Memory,
 * errors and cancelling are as for `readItems`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { select } from "@ferrule/core/json";
 *
 * const reply = new Response('{"unit":"kg","rows":[4,5],"next":"p2"}');
 * const found = [];
 * for await (const { pointer, value } of select(reply, ["/rows/*", "/next"])) {
 *   found.push(`${pointer}=${value}`);
 * }
 * assert.deepEqual(found, ["/rows/0=4", "/rows/1=5", "/next=p2"]);
 * ```
 */
export function select<const Options extends ItemOptions = ItemOptions>(
  source: ByteSource,
  patterns: readonly string[],
  options?: Options,
): AsyncIterableIterator<Selected<ItemOf<Options>>> {
  const settings = toSettings(options);
  if (!Array.isArray(patterns)) {
    throw new TypeError(
      'Cannot select: "patterns" must be an array of JSON Pointers',
    );
  }
  const matcher = new PatternMatcher(
    patterns.map((pattern) =>
      parsePointer(pattern, "patterns").map((key) =>
        key === "*" ? undefined : key
      )
    ),
  );
  return selectMatches(source, matcher, settings, options);
}

/** The keys that lead to a value. `undefined` stands for any key. */
type Pattern = readonly (string | undefined)[];

/** Matches several patterns at once. It stands for those that have held through `depth` keys. */
class PatternMatcher implements Matcher {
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
