// The tree behind `JsonNode`: indexed text, which never changes, with edits
// laid over it. A `Value` is a token of such a text. An `Entry` is one member
// or item of a container, and holds whatever an edit has put in the place of
// its text: a name, the white space and comments before it, or another value.
//
// Both are made on demand. Looking up a child makes an entry for that child
// alone. Only a loop, or an edit that adds, removes or renames an entry, lists
// all the entries of a container, in a B-tree that counts them.
//
// Two things hold at all times:
//
// - If a value is marked as edited, so are all its ancestors. Printing can
//   therefore copy any other value from its text in one piece.
// - Every change goes through a `Transaction`, which undoes it if the edit
//   fails. A whole patch is one transaction.
//
// The errors about a value are made here too, since only the tree knows the
// pointer that a value has after edits.

import { fastPaths } from "../../_internal/fast_paths.ts";
import {
  appendPointer,
  type Key,
  parseIndex,
  parsePointer,
  toLocation,
} from "../_core/place.ts";
import { wrongType } from "../_core/scalars.ts";
import { ARRAY } from "../_core/tag.ts";
import { type JsonKind, type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import {
  errorAt,
  JsonError,
  type JsonLocation,
  missingKey,
  type Place,
  restated,
} from "../json_error.ts";
import { CountedList, Link } from "./_counted_list.ts";
import { type Gap, readGap, triviaBefore } from "./layout/_gap.ts";
import {
  type Habits,
  type LocalHabits,
  localHabitsOf,
  type Style,
} from "./layout/_habits.ts";

/** Indexed text, shared by all the values that are tokens of it. */
export interface TreeText {
  readonly tape: Tape;
  /**
   * Where the text came from. Only the `"input"` of `parse` has locations that
   * a user can look up. An `"edit"` laid its text out for a document. A
   * `"plain value"` was serialized, and has no layout worth keeping.
   */
  readonly from: "input" | "edit" | "plain value";
  /** How the document is laid out, worked out on first use. */
  readonly habits: () => Habits;
}

/** The white space and comments before and after a root, and what else only a root has. */
export interface Surroundings {
  readonly head: string;
  readonly tail: string;
  readonly original?: Original | undefined;
  /** The style of the place that the value was laid out for, if that is known. */
  readonly style?: Style | undefined;
}

/** What is kept of the input of `JsonNode.parse`, to write it back in the same encoding. */
export interface Original {
  readonly encoding: string;
  /** The bytes as they came, unless the input was a string. */
  readonly bytes: Uint8Array | undefined;
  readonly utf8: Uint8Array;
}

export const NO_SURROUNDINGS: Surroundings = { head: "", tail: "" };

/** The `token` of an entry that an edit added. */
export const NOT_IN_TEXT = -1;

/** A member of an object or an item of an array. A part that is `undefined` is as in the container's text. */
export class Entry extends Link {
  readonly container: Value;
  /** The value's token in the container's text. */
  readonly token: number;
  /** The name as it is written, quotes and all. */
  spelling: string | undefined;
  /** The colon, with the white space and comments around it. */
  colon: string | undefined;
  gap: Gap | undefined;
  value: Value | undefined;
  /** On the first member with a repeated name: all the members with that name. */
  duplicates: Entry[] | undefined;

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
      this.value = new Value(this.container.text, this.token);
      this.value.entry = this;
    }
    return this.value;
  }

  get gapBefore(): Gap {
    return this.gap ??= readGap(this.container.tape, this.firstToken);
  }

  /** The entry after this one, whether that is counted or not. */
  get next(): Entry | undefined {
    return this.container.list.after(this);
  }

  get colonText(): string {
    return this.colon ?? triviaBefore(this.container.tape, this.token);
  }

  /** The place among the items, or among the distinct names. */
  get index(): number {
    const { list, names } = this.container.listed();
    return list.indexOf(names?.get(this.name!) ?? this);
  }

  get key(): Key {
    return this.name ?? this.index;
  }
}

/** All the entries of a container. Of members with one name, only the first has an index and is in `names`. */
export interface Listing {
  readonly list: CountedList<Entry>;
  readonly names: Map<string, Entry> | undefined;
}

/** One JSON value. */
export class Value {
  text: TreeText;
  token: number;
  entry: Entry | undefined;
  surroundings: Surroundings = NO_SURROUNDINGS;
  /** Whether its text may differ from its token's. If so, that holds for its ancestors too. */
  edited = false;
  /** The entries that have been looked up, by token, until there is a `listing`. */
  visited: Map<number, Entry> | undefined;
  listing: Listing | undefined;
  /** The gap before the closing bracket. */
  lastGap: Gap | undefined;
  cachedHabits: LocalHabits | undefined;
  /** Its `JsonNode`, once it has one. */
  node: unknown;

  constructor(text: TreeText, token: number) {
    this.text = text;
    this.token = token;
  }

  get tape(): Tape {
    return this.text.tape;
  }

  get kind(): JsonKind {
    return this.tape.kind(this.token);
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

  /** How this container was laid out in its text. */
  get localHabits(): LocalHabits {
    return this.cachedHabits ??= localHabitsOf(this.tape, this.token);
  }

  get list(): CountedList<Entry> {
    return this.listed().list;
  }

  get length(): number {
    return this.list.length;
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
    return this.listing = { list: new CountedList(entries), names };
  }

  /** The entries that have been made so far, in order. Unlike `entries`, this makes no new ones. */
  entriesSoFar(): Entry[] {
    return this.listing?.list.toArray() ??
      [...this.visited?.values() ?? []].sort((a, b) => a.token - b.token);
  }

  /** The entries in order. A repeated name comes once, with the member that the `duplicates` option chooses. */
  entries(): Entry[] {
    return this.list.toArray().filter(({ weight }) => weight > 0)
      .map((entry) => this.#chosen(entry));
  }

  /** An object's member by name, or an array's item by index. */
  find(key: Key): Entry | undefined {
    const named = typeof key === "string";
    if (!(named ? this.isObject : this.isArray)) return undefined;
    // As a fast path, one lookup does not list a container that may be wide.
    const listing = fastPaths ? this.listing : this.listed();
    if (listing) {
      const entry = named ? listing.names!.get(key) : listing.list.at(key);
      return entry && this.#chosen(entry);
    }
    const token = this.tape.child(this.token, key);
    if (token === undefined) return undefined;
    let entry = this.visited?.get(token);
    if (entry === undefined) {
      (this.visited ??= new Map()).set(token, entry = new Entry(this, token));
      if (named) entry.name = key;
    }
    return entry;
  }

  /** The gap before `next`, or before the closing bracket. */
  gapBefore(next: Entry | undefined): Gap {
    return next?.gapBefore ??
      (this.lastGap ??= readGap(this.tape, this.tape.closer(this.token)));
  }

  setGapBefore(
    transaction: Transaction,
    next: Entry | undefined,
    gap: Gap,
  ): void {
    if (next) transaction.set(next, "gap", gap);
    else transaction.set(this as Value, "lastGap", gap);
    markEdited(transaction, this);
  }

  /** Of the members that have the name of `entry`, the one whose value counts. */
  #chosen(entry: Entry): Entry {
    return this.tape.settings.duplicates === "first"
      ? entry
      : entry.duplicates?.at(-1) ?? entry;
  }
}

/** Decodes the names of an object's entries, and links each repeated one to its first member. */
function nameEntries(entries: Entry[], tape: Tape): Map<string, Entry> {
  const names = new Map<string, Entry>();
  for (const entry of entries) {
    const name = entry.name ??= tape.string(entry.token - TOKEN_WORDS);
    const first = names.get(name);
    if (first === undefined) names.set(name, entry);
    else {
      (first.duplicates ??= [first]).push(entry);
      entry.weight = 0;
    }
  }
  return names;
}

/** The top of the tree that `value` is in. */
export function rootOf(value: Value): Value {
  while (value.entry) value = value.entry.container;
  return value;
}

/** The JSON Pointer from the root to `value`, as the tree stands now. */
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
    const key = keys[depth]!;
    const entry = value.find(value.isArray ? parseIndex(key) ?? key : key);
    if (entry === undefined) break;
    value = entry.child;
  }
  return [value, depth];
}

/** See {@linkcode Transaction.onIndent}. */
export type OnIndent = ((gained: number, width: number) => void) | undefined;

/**
 * The state of one call that edits a tree. Every change is noted here with the
 * way to undo it, so that taking back a failed edit or patch costs what that
 * did, whatever the size of the tree.
 */
export class Transaction {
  /**
   * Called for each line of a new value as that is indented for its place, with
   * how many bytes of white space the line gains and how many it then has. It
   * may throw to stop the edit, which is how a patch limits what it adds.
   */
  onIndent: OnIndent;
  readonly #undoLog: (() => void)[] = [];
  #saved: Set<object> | undefined;

  /** Sets a field in a way that can be undone. */
  set<T, Field extends keyof T>(
    target: T,
    field: Field,
    value: T[Field],
  ): void {
    const old = target[field];
    if (old === value) return;
    target[field] = value;
    this.onFailure(() => target[field] = old);
  }

  /**
   * Notes all the fields of `target`, so that the caller may assign any. Only
   * the first state is kept, which lets those in between be collected.
   */
  save(target: object): void {
    if (this.#saved?.has(target)) return;
    (this.#saved ??= new Set()).add(target);
    const fields = { ...target };
    this.onFailure(() => Object.assign(target, fields));
  }

  /** Notes how to undo a change that was just made. */
  onFailure(undo: () => void): void {
    this.#undoLog.push(undo);
  }

  /** Undoes every change, the latest first. */
  rollBack(): void {
    for (let undo; (undo = this.#undoLog.pop());) undo();
  }
}

/**
 * Runs `action`. If that throws, its changes are undone first. It must run no
 * code of the library's user, which could edit the same tree in between.
 */
export function atomically<T>(action: (transaction: Transaction) => T): T {
  const transaction = new Transaction();
  try {
    return action(transaction);
  } catch (error) {
    transaction.rollBack();
    throw error;
  }
}

/** Notes that the text of `value`, and so of its ancestors, has changed. */
export function markEdited(
  transaction: Transaction,
  value: Value | undefined,
): void {
  for (; value && !value.edited; value = value.entry?.container) {
    transaction.set(value, "edited", true);
  }
}

/** Makes `value` a token of another text, and forgets its entries. */
export function rebind(
  transaction: Transaction,
  value: Value,
  text: TreeText,
  token: number,
): void {
  transaction.save(value);
  value.text = text;
  value.token = token;
  value.edited = false;
  value.visited = value.listing = undefined;
  value.lastGap = value.cachedHabits = undefined;
}

/** The action that the errors of edits name. */
export const EDIT = "edit JSON";

/** Where a value stood in the input, unless an edit wrote it. */
export function locationOf({ text, token }: Value): JsonLocation | undefined {
  return text.from === "input"
    ? toLocation(text.tape.positionOf(token))
    : undefined;
}

/** The place of a value, or of what `keys` would lead to from it. */
export function placeOf(value: Value, keys: readonly Key[] = []): Place {
  return {
    pointer: keys.reduce<string>(appendPointer, pointerOf(value)),
    location: locationOf(value),
  };
}

/** The error for a value that is not what was `expected`, a phrase such as `"an array"`. */
export function kindError(
  value: Value,
  expected: string,
  action?: string,
  hint?: string,
): JsonError {
  const fault = wrongType(expected, value.tape.token(value.token), hint);
  return errorAt(fault, placeOf(value), action);
}

/** The error for `keys` whose first leads nowhere from `value`. */
export function absentError(
  value: Value,
  keys: readonly Key[],
  action?: string,
): JsonError {
  const fault = missingKey(value.kind, keys[0]!);
  return errorAt(fault, placeOf(value, keys), action);
}

/** The value at the keys of a pointer, or a `missing` error. */
export function requireKeys(value: Value, keys: readonly string[]): Value {
  const [reached, depth] = descend(value, keys);
  if (depth < keys.length) throw absentError(reached, keys.slice(depth));
  return reached;
}

/**
 * Runs `read` on text that was printed for `value`. No user has seen that text,
 * so an error gets the place of the node at fault instead of a place in it.
 */
export function withNodePlaces<T>(value: Value, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const keys = parsePointer(error.pointer);
    const [reached, depth] = descend(value, keys);
    throw restated(error, placeOf(reached, keys.slice(depth)));
  }
}
