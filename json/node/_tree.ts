// The tree behind `JsonNode`. A value is a token of an index until somebody
// looks inside it. Looking up a child makes an entry for that child alone, and
// only a change of shape, or a walk, lists all the entries of a container.

import { appendPointer, parseIndex } from "../_core/pointer.ts";
import { ARRAY } from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import type { Original } from "./_encoding.ts";
import { type Gap, readGap, triviaBefore } from "./layout/_gap.ts";
import {
  type Evidence,
  type Habits,
  observe,
  type Style,
} from "./layout/_habits.ts";
import { change, onFailure } from "./_transaction.ts";
import { Link, Sequence } from "./_counted_list.ts";

/** Indexed text that values stand in. */
export interface Source {
  readonly tape: Tape;
  /**
   * Where the text came from: the `"input"` of `parse`, whose locations mean
   * something; an `"edit"`; or a plain value that is `"unplaced"` as yet, and
   * so has no layout worth keeping.
   */
  readonly origin: "input" | "edit" | "unplaced";
  /** The habits of the document, worked out on first use. */
  readonly habits: () => Habits;
}

/** What stands around a root. */
export interface Frame {
  readonly head: string;
  readonly tail: string;
  readonly original?: Original | undefined;
  /** The style of the place that the value was laid out for, if that is known. */
  readonly style?: Style | undefined;
}

export const NO_FRAME: Frame = { head: "", tail: "" };

/** The token of an entry that an edit made. */
export const NO_TOKEN = -1;

/** A member of an object or an item of an array. A part that is `undefined` is as in the source. */
export class Entry extends Link {
  readonly container: Value;
  /** The value's token in the container's source. */
  readonly token: number;
  name: string | undefined = undefined;
  /** The name as it is written, quotes and all. */
  spelling: string | undefined = undefined;
  /** All between the name and the value. */
  colon: string | undefined = undefined;
  gap: Gap | undefined = undefined;
  value: Value | undefined = undefined;
  /** On the first member with a repeated name: all the members with that name. */
  namesakes: Entry[] | undefined = undefined;

  constructor(container: Value, token: number) {
    super();
    this.container = container;
    this.token = token;
  }

  /** The token that the entry starts with. */
  get firstToken(): number {
    return this.name === undefined ? this.token : this.token - TOKEN_WORDS;
  }

  get child(): Value {
    if (this.value === undefined) {
      this.value = new Value(this.container.source, this.token);
      this.value.entry = this;
    }
    return this.value;
  }

  get gapBefore(): Gap {
    return this.gap ??= readGap(this.container.tape, this.firstToken);
  }

  get colonText(): string {
    return this.colon ?? triviaBefore(this.container.tape, this.token);
  }

  /** The place among the items, or among the distinct names. */
  get index(): number {
    const { list, names } = this.container.listed();
    return list.indexOf(names?.get(this.name!) ?? this);
  }

  get key(): string | number {
    return this.name ?? this.index;
  }
}

/** All the entries of a container. Only the first of namesakes is counted, and is in `names`. */
export interface Listing {
  readonly list: Sequence<Entry>;
  readonly names: Map<string, Entry> | undefined;
}

/** One JSON value. */
export class Value {
  source: Source;
  token: number;
  entry: Entry | undefined = undefined;
  frame: Frame = NO_FRAME;
  /** Whether its text may differ from its token's. If so, that holds for its ancestors too. */
  edited = false;
  /** The entries that have been looked up, by token, until there is a `listing`. */
  visited: Map<number, Entry> | undefined = undefined;
  listing: Listing | undefined = undefined;
  /** The gap before the closing bracket. */
  lastGap: Gap | undefined = undefined;
  observed: Evidence | undefined = undefined;
  /** Its `JsonNode`, once it has one. */
  handle: unknown = undefined;

  constructor(source: Source, token: number) {
    this.source = source;
    this.token = token;
  }

  get tape(): Tape {
    return this.source.tape;
  }

  get isContainer(): boolean {
    return this.tape.tag(this.token) >= ARRAY;
  }

  get isObject(): boolean {
    return this.tape.isObject(this.token);
  }

  get isArray(): boolean {
    return this.tape.isArray(this.token);
  }

  /** What a container's source shows of its habits. */
  get evidence(): Evidence {
    return this.observed ??= observe(this.tape, this.token);
  }

  get length(): number {
    return this.listed().list.length;
  }

  /** A container's entries, listed if they were not. */
  listed(): Listing {
    if (this.listing) return this.listing;
    const { tape, visited } = this;
    const entries = tape.children(this.token).map((token) =>
      visited?.get(token) ?? new Entry(this, token)
    );
    const names = this.isObject ? nameEntries(entries, tape) : undefined;
    this.visited = undefined;
    return this.listing = { list: new Sequence(entries), names };
  }

  /** The entries that exist so far, in order. */
  known(): Entry[] {
    return this.listing?.list.toArray() ??
      [...this.visited?.values() ?? []].sort((a, b) => a.token - b.token);
  }

  /** The entries that count, in order: of namesakes, the one that `duplicates` chooses. */
  counted(): Entry[] {
    return this.listed().list.toArray().filter(({ weight }) => weight > 0)
      .map((entry) => this.#chosen(entry));
  }

  /** An object's member by name, or an array's item by index. */
  find(key: string | number): Entry | undefined {
    const { tape, listing } = this;
    const named = typeof key === "string";
    if (!(named ? this.isObject : this.isArray)) return undefined;
    if (listing) {
      const entry = named ? listing.names!.get(key) : listing.list.at(key);
      return entry && this.#chosen(entry);
    }
    const token = named
      ? tape.member(this.token, key)
      : tape.item(this.token, key);
    if (token === undefined) return undefined;
    let entry = this.visited?.get(token);
    if (entry === undefined) {
      (this.visited ??= new Map()).set(token, entry = new Entry(this, token));
      if (named) entry.name = key;
    }
    return entry;
  }

  /** What one key of a JSON Pointer leads to. */
  step(key: string): Entry | undefined {
    return this.find(this.isArray ? parseIndex(key) ?? key : key);
  }

  /** The gap before `next`, or before the closing bracket. */
  gapBefore(next: Entry | undefined): Gap {
    return next?.gapBefore ??
      (this.lastGap ??= readGap(this.tape, this.tape.closer(this.token)));
  }

  setGapBefore(next: Entry | undefined, gap: Gap): void {
    if (next) change(next, "gap", gap);
    else change(this as Value, "lastGap", gap);
    markEdited(this);
  }

  #chosen(entry: Entry): Entry {
    return this.tape.settings.duplicates === "first"
      ? entry
      : entry.namesakes?.at(-1) ?? entry;
  }
}

function nameEntries(entries: Entry[], tape: Tape): Map<string, Entry> {
  const names = new Map<string, Entry>();
  for (const entry of entries) {
    const name = entry.name ??= tape.string(entry.token - TOKEN_WORDS);
    const first = names.get(name);
    if (first === undefined) names.set(name, entry);
    else {
      (first.namesakes ??= [first]).push(entry);
      entry.weight = 0;
    }
  }
  return names;
}

export function markEdited(value: Value | undefined): void {
  for (; value && !value.edited; value = value.entry?.container) {
    change(value, "edited", true);
  }
}

/** Makes `value` stand for a token of another source, with nothing inside it looked at. */
export function rebind(value: Value, source: Source, token: number): void {
  change(value, "source", source);
  change(value, "token", token);
  change(value, "edited", false);
  // Reading fills these in, so they are noted even when they are empty.
  const { visited, listing, lastGap, observed } = value;
  onFailure(() =>
    Object.assign(value, { visited, listing, lastGap, observed })
  );
  value.visited =
    value.listing =
    value.lastGap =
    value.observed =
      undefined;
}

export function rootOf(value: Value): Value {
  while (value.entry) value = value.entry.container;
  return value;
}

export function pointerOf(value: Value): string {
  let pointer = "";
  for (let { entry } = value; entry; entry = entry.container.entry) {
    pointer = appendPointer("", entry.key) + pointer;
  }
  return pointer;
}

/** The value that the keys of a pointer lead to, as far as they lead, and how many were followed. */
export function descend(
  value: Value,
  keys: readonly string[],
): [reached: Value, depth: number] {
  let depth = 0;
  for (; depth < keys.length; depth++) {
    const entry = value.step(keys[depth]!);
    if (entry === undefined) break;
    value = entry.child;
  }
  return [value, depth];
}
