import {
  type Key,
  keyOf,
  Level,
  type Matcher,
  type Site,
  soleName,
} from "./_matcher.ts";
import type { Place } from "../../json_error.ts";
import { appendPointer } from "../../_core/place.ts";
import type { Token } from "../../_core/scalars.ts";
import * as tags from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ARRAY = tags.ARRAY;
const END = tags.END;
const OBJECT = tags.OBJECT;
const TOKEN = TOKEN_WORDS;

/** So many matches make a batch, since one large value can hold millions. */
const MAX_FOUND = 4096;

/** Matches in document order, by their ordinals. */
export interface Found {
  readonly tokens: number[];
  readonly keys: (string | number)[];
  readonly pointers: string[];
}

/** Finds the matches among whole entries and inside them, on their index and with no recursion. */
export class IndexWalk implements Site {
  #found: Found = { tokens: [], keys: [], pointers: [] };
  readonly #tape: Tape;
  #level: Level;
  /** The value that the walk has come to. */
  #value = 0;
  /** The next token to look at, and the one to stop at. */
  #next: number;
  readonly #end: number;

  /** The tokens `from` and `to` enclose entries of `level`. */
  constructor(tape: Tape, level: Level, from: number, to: number) {
    this.#tape = tape;
    this.#level = level;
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

  /** Hands over the matches so far. */
  take(): Found {
    const found = this.#found;
    this.#found = { tokens: [], keys: [], pointers: [] };
    return found;
  }

  /** Walks on until it is done or has a batch. If it throws, the matches before the fault can still be taken. */
  advance(): void {
    const tape = this.#tape;
    const { tokens } = this.#found;
    while (!this.done && tokens.length < MAX_FOUND) {
      const token = this.#next;
      const level = this.#level;
      if (tape.tag(token) === END) {
        this.#level = level.outer!;
        this.#next = token + TOKEN;
      } else if (level.isObject) this.#nextMember(level, token);
      else this.#nextItem(level, token);
    }
  }

  /** Deals with a value whose matcher has been told of its start. */
  visit(matcher: Matcher, value: number, key: Key): void {
    this.#settle(
      matcher.test ? matcher.test(this.#tape, value) : matcher,
      value,
      key,
    );
  }

  /** Notes a value if it is a match, and goes into it or past it. */
  #settle(matcher: Matcher | undefined, value: number, key: Key): void {
    const tape = this.#tape;
    if (matcher?.selects) {
      const { tokens, keys, pointers } = this.#found;
      key = keyOf(key);
      tokens.push(value);
      keys.push(key);
      pointers.push(this.#level.pointerTo(key));
    }
    const tag = tape.tag(value);
    if (matcher?.descends && tag >= ARRAY) {
      this.#level = new Level(matcher, tag === OBJECT, this.#level, key);
      this.#next = value + TOKEN;
    } else this.#next = tape.next(value);
  }

  /** Passes over the items that hold no match, as far as the next that may. */
  #nextItem(level: Level, value: number): void {
    const tape = this.#tape;
    const end = this.#end;
    const { every } = level.matcher;
    const name =
      every && tape.isObject(value) && tape.settings.duplicates === "last"
        ? soleName(every)
        : undefined;
    if (name !== undefined) return this.#pickFromObjects(level, value, name);
    for (
      let tag;
      value < end && (tag = tape.tag(value)) !== END;
      value = tape.next(value)
    ) {
      const index = level.count++;
      const matcher = this.#decide(
        every ?? level.matcher.item(index),
        value,
        tag,
      );
      if (matcher !== undefined && (matcher.selects || tag >= ARRAY)) {
        return this.#settle(matcher, value, index);
      }
    }
    this.#next = value;
  }

  /**
   * Takes the member `name` from each of the items that are objects. One column
   * of rows is what most patterns ask for, and this spares each row a level.
   */
  #pickFromObjects(level: Level, item: number, name: string): void {
    const tape = this.#tape;
    const end = this.#end;
    const { tokens, keys, pointers } = this.#found;
    const suffix = appendPointer("", name);
    for (
      ;
      item < end && tape.tag(item) === OBJECT && tokens.length < MAX_FOUND;
      item += TOKEN
    ) {
      const index = level.count++;
      const closer = tape.closer(item);
      for (item += TOKEN; item < closer; item = tape.next(item + TOKEN)) {
        if (!tape.spells(item, name)) continue;
        tokens.push(item + TOKEN);
        keys.push(name);
        pointers.push(level.pointerTo(index) + suffix);
      }
    }
    this.#next = item;
  }

  /** As `#nextItem`, for members. Most of a walk's time is spent in this loop. */
  #nextMember(level: Level, name: number): void {
    const tape = this.#tape;
    const end = this.#end;
    const { settings } = tape;
    const { names } = level.matcher;
    const other = level.matcher.member(-1);
    // Otherwise even the name of a scalar has to be noted.
    const containersOnly = other !== undefined && ignoresScalars(other) &&
      settings.duplicates === "last";
    let known: number;
    for (;;) {
      known = names.length - 1;
      while (known >= 0 && !tape.spells(name, names[known]!)) known--;
      if (known >= 0) break;
      if (
        other !== undefined &&
        !(containersOnly && tape.tag(name + TOKEN) < ARRAY)
      ) break;
      name = tape.next(name + TOKEN);
      if (name >= end || tape.tag(name) === END) {
        return void (this.#next = name);
      }
    }

    const value = this.#value = name + TOKEN;
    const matcher = known >= 0 ? level.matcher.member(known) : other;
    if (matcher === undefined) return void (this.#next = tape.next(value));
    const key = known >= 0 ? names[known]! : nameAt(tape, name);
    const admitted = settings.duplicates === "last" ||
      level.admits(keyOf(key) as string, settings, this);
    const decided = admitted
      ? this.#decide(matcher, value, tape.tag(value))
      : undefined;
    this.#settle(decided, value, key);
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

function nameAt(tape: Tape, name: number): Key {
  return () => tape.string(name);
}

/** Whether a matcher only looks for matches inside its value. */
function ignoresScalars({ selects, start, test }: Matcher): boolean {
  return !selects && start === undefined && test === undefined;
}
