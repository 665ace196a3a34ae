import { duplicateName, errorAt } from "../../json_error.ts";
import type { Settings } from "../../_core/settings.ts";
import { type Matcher, onlySelects, type Site } from "./_matcher.ts";
import { PointerMaker } from "./_pointer_maker.ts";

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
