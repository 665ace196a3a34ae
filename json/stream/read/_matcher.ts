import { appendPointer } from "../../_core/place.ts";
import type { Token } from "../../_core/scalars.ts";
import type { Settings } from "../../_core/settings.ts";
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
  /** Set if `member` and `item` give this one matcher whatever the key, which allows a faster walk. */
  readonly every: Matcher | undefined;
  /** The matcher of the member `names[known]`, or with -1, of any other member. */
  member(known: number): Matcher | undefined;
  item(index: number): Matcher | undefined;
  /** Called first, with the tag of the value's first token. Its result takes this matcher's place. */
  readonly start?:
    | ((tag: number, site: Site) => Matcher | undefined)
    | undefined;
  /** Called next, once the value has been held and is whole. Its result takes this matcher's place. */
  readonly test?:
    | ((tape: Tape, token: number) => Matcher | undefined)
    | undefined;
}

/** Whether a matcher takes its value as it is, and looks neither at it nor inside it. */
export function onlySelects(matcher: Matcher | undefined): boolean {
  return matcher !== undefined && matcher.selects && !matcher.descends &&
    matcher.start === undefined && matcher.test === undefined;
}

/** The name of the one member that a matcher selects from an object, if that is all it does with one. */
export function soleName(matcher: Matcher): string | undefined {
  const { names, selects, start, test } = matcher;
  return names.length === 1 && !selects && start === undefined &&
      test === undefined &&
      matcher.member(-1) === undefined && onlySelects(matcher.member(0))
    ? names[0]
    : undefined;
}

const NO_NAMES: readonly string[] = [];

/** Selects a value, and nothing inside it. */
export const WHOLE_VALUE: Matcher = {
  selects: true,
  descends: false,
  names: NO_NAMES,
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
    names: NO_NAMES,
    every,
    member: child,
    item: child,
  };
}

/** An index or a name. A name that no matcher asked for is decoded only if a pointer needs it. */
export type Key = number | string | (() => string);

export function keyOf(key: Key): string | number {
  return typeof key === "function" ? key() : key;
}

/** A container that a walk is inside of because it may hold matches, or the top level of the input. */
export class Level {
  readonly matcher: Matcher;
  readonly isObject: boolean;
  readonly outer: Level | undefined;
  /** How many containers are open, this one included. */
  readonly depth: number;
  /** How many items have been met. */
  count = 0;
  /** The container's key in the outer level. At the top, `undefined` says that values have no keys. */
  readonly #key: Key | undefined;
  #pointer: string | undefined;
  readonly #pointers: PointerMaker;
  /** The names so far that had a matcher. */
  #names: Set<string> | undefined;

  constructor(matcher: Matcher, isObject: boolean, outer?: Level, key?: Key) {
    this.matcher = matcher;
    this.isObject = isObject;
    this.outer = outer;
    this.depth = outer === undefined ? 0 : outer.depth + 1;
    this.#key = key;
    this.#pointers = outer === undefined ? new PointerMaker() : outer.#pointers;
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
    if (this.#pointer === undefined) Level.#findPointers(this);
    return this.#pointers.append(this.#pointer!, key);
  }

  /** Under `duplicates` other than `"last"`: whether a member that has a matcher is the first of its name. */
  admits(name: string, { duplicates }: Settings, site: Site): boolean {
    const names = this.#names ??= new Set();
    if (names.size < names.add(name).size) return true;
    if (duplicates === "first") return false;
    throw errorAt(duplicateName(name), site.place());
  }

  /** Works out the pointers down to `level`, with no recursion. */
  static #findPointers(level: Level): void {
    let unknown: Level[] | undefined;
    for (; level.outer!.#pointer === undefined; level = level.outer!) {
      (unknown ??= []).push(level);
    }
    for (let next: Level | undefined = level; next; next = unknown?.pop()) {
      next.#pointer = next.outer!.pointerTo(keyOf(next.#key!));
    }
  }
}

/** `"00"` to `"99"`. */
let digitPairs: string[] | undefined;

/**
 * `appendPointer` for one stream. A pointer costs as much as the small value
 * that it comes with, unless it reuses the parts of the one before: the same
 * name, or all but the last two digits of the index.
 */
class PointerMaker {
  #name = "";
  #nameSuffix = "/";
  #array = "";
  #hundreds = 0;
  #hundredsPointer = "";

  append(pointer: string, key: string | number): string {
    if (typeof key === "string") {
      if (key !== this.#name) {
        this.#name = key;
        this.#nameSuffix = appendPointer("", key);
      }
      return pointer + this.#nameSuffix;
    }
    const hundreds = Math.floor(key / 100);
    if (hundreds === 0) return appendPointer(pointer, key);
    if (hundreds !== this.#hundreds || pointer !== this.#array) {
      this.#array = pointer;
      this.#hundreds = hundreds;
      this.#hundredsPointer = `${pointer}/${digitsOf(hundreds)}`;
    }
    return this.#hundredsPointer + pairOf(key - 100 * hundreds);
  }
}

/**
 * `String(index)`, but V8 keeps the results of that in a cache. There they
 * outlive collections, and over gigabytes make it enlarge its young generation.
 */
function digitsOf(index: number): string {
  return index < 100
    ? String(index)
    : digitsOf(Math.floor(index / 100)) + pairOf(index % 100);
}

function pairOf(value: number): string {
  digitPairs ??= Array.from({ length: 100 }, (_, i) => `${100 + i}`.slice(1));
  return digitPairs[value]!;
}
