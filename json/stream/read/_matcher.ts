// How a walk over a stream is steered. A `Matcher` stands for one value, and says
// whether that is wanted or may hold what is. It also gives the matchers of the
// value's entries, so matchers form a tree that a walk descends along with the
// input. A `WalkedContainer` is one step of that descent.
//
// `readItems`, `select` and `queryStream` each make matchers of their own. Both
// `Walk`, which reads tokens, and `IndexWalk`, which reads an index, obey them.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { appendPointer } from "../../_core/place.ts";
import type { Token } from "../../_core/scalars.ts";
import type { Settings } from "../../_core/settings.ts";
import { OBJECT } from "../../_core/tag.ts";
import type { Tape } from "../../document/_tape.ts";
import { duplicateName, errorAt, type Place } from "../../json_error.ts";

/** The value that a walk has come to. It holds only during the call that it is passed to. */
export interface Site {
  /** The value's first token. */
  token(): Token;
  place(): Place;
}

/**
 * What a walk is to do with one value, and through `member` and `item`, with
 * those inside it. Where a method gives `undefined`, the value is passed over.
 */
export interface Matcher {
  /** The value is a match. It is held until it is whole, and delivered before the matches inside it. */
  readonly selects: boolean;
  /** Something inside the value may be a match. */
  readonly descends: boolean;
  /** The names that `member` tells apart. The walk compares bytes with them, and decodes no others. */
  readonly names: readonly string[];
  /** Set if `member` and `item` give this one matcher whatever the key, so that entries need not be told apart. */
  readonly every: Matcher | undefined;
  /** The matcher of the member `names[known]`, or with -1, of any other member. */
  member(known: number): Matcher | undefined;
  item(index: number): Matcher | undefined;
  /** Called first, with the tag of the value's first token. Its result takes this matcher's place. */
  start?(tag: number, site: Site): Matcher | undefined;
  /** Called next, once the value has been held and is whole. Its result takes this matcher's place. */
  test?(tape: Tape, token: number): Matcher | undefined;
}

/** Whether a matcher takes its value as it is, and looks neither at it nor inside it. */
export function onlySelects(matcher: Matcher | undefined): boolean {
  return matcher !== undefined && matcher.selects && !matcher.descends &&
    matcher.start === undefined && matcher.test === undefined;
}

/** Selects a value, and nothing inside it. */
export const WHOLE_VALUE: Matcher = {
  selects: true,
  descends: false,
  names: [],
  every: undefined,
  member: () => undefined,
  item: () => undefined,
};

/** Applies one matcher to each entry of a container. */
export function eachEntry(every: Matcher): Matcher {
  const child = (): Matcher => every;
  return {
    selects: false,
    descends: true,
    names: [],
    every,
    member: child,
    item: child,
  };
}

/** A container that a walk is inside of because it may hold matches, or the top level of the input. */
export class WalkedContainer {
  readonly matcher: Matcher;
  readonly isObject: boolean;
  readonly outer: WalkedContainer | undefined;
  /** How many containers are open, this one included. */
  readonly depth: number;
  /** How many items have been met. */
  count = 0;
  /** The container's key in the outer one. At the top, `undefined` says that values have no keys. */
  readonly #key: string | number | undefined;
  /** Its pointer, which is worked out when a match first needs it. */
  #pointer: string | undefined;
  /** The names so far that had a matcher. */
  #names: Set<string> | undefined;

  constructor(
    matcher: Matcher,
    tag: number,
    outer?: WalkedContainer,
    key?: string | number,
  ) {
    this.matcher = matcher;
    this.isObject = tag === OBJECT;
    this.outer = outer;
    this.depth = outer === undefined ? 0 : outer.depth + 1;
    this.#key = key;
    if (outer === undefined) this.#pointer = "";
  }

  /** Whether every entry is a match and nothing more, so that none needs a look. */
  selectsAll({ duplicates }: Settings): boolean {
    return onlySelects(this.matcher.every) &&
      !(this.isObject && duplicates !== "last");
  }

  /** The pointer of the entry `key`. */
  pointerTo(key: string | number): string {
    if (this.#key === undefined) return "";
    if (this.#pointer === undefined) this.#findPointers();
    return typeof key === "number" && fastPaths
      ? `${this.#pointer}/${digitsOf(key)}`
      : appendPointer(this.#pointer!, key);
  }

  /**
   * Whether a member that has a matcher counts. A repeated name does under
   * `duplicates: "last"`, does not under `"first"`, and throws under `"reject"`.
   */
  admits(name: string, { duplicates }: Settings, site: Site): boolean {
    if (duplicates === "last") return true;
    const names = this.#names ??= new Set();
    if (names.size < names.add(name).size) return true;
    if (duplicates === "first") return false;
    throw errorAt(duplicateName(name), site.place());
  }

  /** Works out this container's pointer and those around it, with no recursion, since nesting may be deep. */
  #findPointers(): void {
    const unknown: WalkedContainer[] = [this];
    for (let at = this.outer!; at.#pointer === undefined; at = at.outer!) {
      unknown.push(at);
    }
    for (let next; (next = unknown.pop()) !== undefined;) {
      next.#pointer = next.outer!.pointerTo(next.#key!);
    }
  }
}

/** `"00"` to `"99"`. */
let digitPairs: string[] | undefined;

/**
 * Gives what `String(index)` does. V8 keeps the results of that in a cache, where
 * they outlive collections, and over gigabytes make it enlarge its young
 * generation. This fast path holds the documented memory of `queryStream`.
 */
function digitsOf(index: number): string {
  if (index < 100) return String(index);
  digitPairs ??= Array.from({ length: 100 }, (_, i) => `${100 + i}`.slice(1));
  return digitsOf(Math.floor(index / 100)) + digitPairs[index % 100]!;
}
