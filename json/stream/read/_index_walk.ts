import type { Place } from "../../_core/fault.ts";
import type { Token } from "../../_core/scalars.ts";
import * as tags from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { type Key, keyOf, Level } from "./_level.ts";
import type { Matcher, Site } from "./_matcher.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { ARRAY, END, OBJECT } = tags;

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
        this.#next = token + TOKEN_WORDS;
      } else if (level.isObject) {
        this.#member(level, token);
      } else {
        const index = level.count++;
        this.#start(level.matcher.item(index), token, index);
      }
    }
  }

  /** Deals with a value whose matcher has been told of its start, and goes into it or past it. */
  visit(matcher: Matcher | undefined, value: number, key: Key): void {
    const tape = this.#tape;
    if (matcher?.test !== undefined) matcher = matcher.test(tape, value);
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
      this.#next = value + TOKEN_WORDS;
    } else this.#next = tape.next(value);
  }

  #member(level: Level, name: number): void {
    const tape = this.#tape;
    const { names } = level.matcher;
    let known = names.length - 1;
    while (known >= 0 && !tape.spells(name, names[known]!)) known--;
    const value = this.#value = name + TOKEN_WORDS;
    const matcher = level.matcher.member(known);
    if (matcher === undefined) return void (this.#next = tape.next(value));

    const key = known >= 0 ? names[known]! : nameAt(tape, name);
    const { settings } = tape;
    const admitted = settings.duplicates === "last" ||
      level.admits(keyOf(key) as string, settings, this);
    this.#start(admitted ? matcher : undefined, value, key);
  }

  #start(matcher: Matcher | undefined, value: number, key: Key): void {
    if (matcher?.start !== undefined) {
      matcher = matcher.start(this.#tape.tag(this.#value = value), this);
    }
    this.visit(matcher, value, key);
  }
}

function nameAt(tape: Tape, name: number): Key {
  return () => tape.string(name);
}
