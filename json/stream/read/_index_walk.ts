// The part of a stream's walk that works on an index, in which every value is
// whole: some entries of one chunk, or one captured value. It obeys the same
// matchers as `Walk` does, but passes over a value with one addition, and finds a
// name by comparing bytes.
//
// It uses no recursion. The chain of `WalkedContainer`s is its stack, and `#next`
// is all else that it needs to stop after a batch of matches and go on later.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { appendPointer } from "../../_core/place.ts";
import type { Token } from "../../_core/scalars.ts";
import { ARRAY, END, OBJECT } from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import type { Place } from "../../json_error.ts";
import {
  type Matcher,
  onlySelects,
  type Site,
  WalkedContainer,
} from "./_matcher.ts";

/** So many matches make a batch, since one large value can hold millions. */
const MAX_FOUND = 4096;

/** Matches in document order. The three arrays have one item for each. */
interface Found {
  readonly tokens: number[];
  readonly keys: (string | number)[];
  readonly pointers: string[];
  /** What stopped the walk. It is to be thrown once the matches before it are delivered. */
  failure?: { error: unknown };
}

/** Finds the matches among whole entries and inside them, on their index and with no recursion. */
export class IndexWalk implements Site {
  #found: Found = { tokens: [], keys: [], pointers: [] };
  readonly #tape: Tape;
  #container: WalkedContainer;
  /** The value that the walk has come to. */
  #value = 0;
  /** The next token to look at, and the one to stop at. */
  #next: number;
  readonly #end: number;

  /** The tokens `from` and `to` enclose entries of `container`. */
  constructor(
    tape: Tape,
    container: WalkedContainer,
    from: number,
    to: number,
  ) {
    this.#tape = tape;
    this.#container = container;
    this.#next = from;
    this.#end = to;
  }

  get done(): boolean {
    return this.#next >= this.#end;
  }

  token(): Token {
    return this.#tape.token(this.#value);
  }

  place(): Place {
    return this.#tape.placeOf(this.#value);
  }

  /** Walks on until it is done, has a batch or meets a fault, and hands over what it found. */
  next(): Found {
    const found = this.#found;
    try {
      this.#advance();
    } catch (error) {
      found.failure = { error };
    }
    this.#found = { tokens: [], keys: [], pointers: [] };
    return found;
  }

  #advance(): void {
    const tape = this.#tape;
    const { tokens } = this.#found;
    while (!this.done && tokens.length < MAX_FOUND) {
      const token = this.#next;
      const container = this.#container;
      if (tape.tag(token) === END) {
        this.#container = container.outer!;
        this.#next = token + TOKEN_WORDS;
      } else if (container.isObject) this.#nextMember(container, token);
      else this.#nextItem(container, token);
    }
  }

  /** Begins at a captured value, whose matcher has been told of its start already. */
  visit(matcher: Matcher, value: number, key: string | number): void {
    const tested = matcher.test ? matcher.test(this.#tape, value) : matcher;
    this.#settle(tested, value, key);
  }

  /** Notes a value if it is a match, and goes into it or past it. */
  #settle(
    matcher: Matcher | undefined,
    value: number,
    key: string | number,
  ): void {
    const tape = this.#tape;
    const container = this.#container;
    if (matcher?.selects) {
      const { tokens, keys, pointers } = this.#found;
      tokens.push(value);
      keys.push(key);
      pointers.push(container.pointerTo(key));
    }
    const tag = tape.tag(value);
    if (matcher?.descends && tag >= ARRAY) {
      this.#container = new WalkedContainer(matcher, tag, container, key);
      this.#next = value + TOKEN_WORDS;
    } else this.#next = tape.next(value);
  }

  /** Passes over the items that hold no match, as far as the next that may. */
  #nextItem(container: WalkedContainer, value: number): void {
    const tape = this.#tape;
    const end = this.#end;
    const { every } = container.matcher;
    const name = fastPaths && every && tape.isObject(value) &&
        tape.settings.duplicates === "last"
      ? soleName(every)
      : undefined;
    if (name !== undefined) {
      return this.#pickFromObjects(container, value, name);
    }
    for (
      let tag;
      value < end && (tag = tape.tag(value)) !== END;
      value = tape.next(value)
    ) {
      const index = container.count++;
      const matcher = this.#decide(container.matcher.item(index), value, tag);
      if (matcher !== undefined && (matcher.selects || tag >= ARRAY)) {
        return this.#settle(matcher, value, index);
      }
    }
    this.#next = value;
  }

  /**
   * Fast path: takes the member `name` from each of the items that are objects.
   * Most patterns ask for one column of some rows, and this need not enter a row.
   */
  #pickFromObjects(
    container: WalkedContainer,
    item: number,
    name: string,
  ): void {
    const tape = this.#tape;
    const end = this.#end;
    const { tokens, keys, pointers } = this.#found;
    const suffix = appendPointer("", name);
    for (
      ;
      item < end && tape.tag(item) === OBJECT && tokens.length < MAX_FOUND;
      item += TOKEN_WORDS
    ) {
      const index = container.count++;
      const closer = tape.closer(item);
      for (
        item += TOKEN_WORDS;
        item < closer;
        item = tape.next(item + TOKEN_WORDS)
      ) {
        if (!tape.spells(item, name)) continue;
        tokens.push(item + TOKEN_WORDS);
        keys.push(name);
        pointers.push(container.pointerTo(index) + suffix);
      }
    }
    this.#next = item;
  }

  /** Passes over the members that hold no match, as far as the next that may. Most of a walk's time is spent in this loop. */
  #nextMember(container: WalkedContainer, name: number): void {
    const tape = this.#tape;
    const end = this.#end;
    const { matcher } = container;
    const { names } = matcher;
    const other = matcher.member(-1);
    // Fast path: under `..`, only containers among the other members can hold a
    // match. Where repeated names matter, even a scalar's name has to be noted.
    const skipsScalars = fastPaths && other !== undefined &&
      ignoresScalars(other) && tape.settings.duplicates === "last";
    while (name < end && tape.tag(name) !== END) {
      const value = name + TOKEN_WORDS;
      let known = names.length - 1;
      while (known >= 0 && !tape.spells(name, names[known]!)) known--;
      if (known >= 0) {
        return this.#visitMember(matcher.member(known), value, names[known]!);
      }
      if (other !== undefined && !(skipsScalars && tape.tag(value) < ARRAY)) {
        return this.#visitMember(other, value, tape.string(name));
      }
      name = tape.next(value);
    }
    this.#next = name;
  }

  #visitMember(
    matcher: Matcher | undefined,
    value: number,
    name: string,
  ): void {
    const tape = this.#tape;
    this.#value = value;
    const decided = matcher && this.#container.admits(name, tape.settings, this)
      ? this.#decide(matcher, value, tape.tag(value))
      : undefined;
    this.#settle(decided, value, name);
  }

  /** The matcher that counts for a value, once `matcher` has seen what it needs to of it. */
  #decide(
    matcher: Matcher | undefined,
    value: number,
    tag: number,
  ): Matcher | undefined {
    if (matcher?.start !== undefined) {
      this.#value = value;
      matcher = matcher.start(tag, this);
    }
    return matcher?.test === undefined
      ? matcher
      : matcher.test(this.#tape, value);
  }
}

/** The name of the one member that a matcher selects from an object, if that is all it does with one. */
function soleName(matcher: Matcher): string | undefined {
  const { names } = matcher;
  return names.length === 1 && ignoresScalars(matcher) &&
      matcher.member(-1) === undefined && onlySelects(matcher.member(0))
    ? names[0]
    : undefined;
}

/** Whether a matcher only looks for matches inside its value. */
function ignoresScalars({ selects, start, test }: Matcher): boolean {
  return !selects && start === undefined && test === undefined;
}
