// Edits to a tree, in the order in which one goes through them:
//
// 1. A plain value is serialized (`toNewValue`). That runs the user's code
//    (`toJSON`, getters, iterators), which may itself edit trees, so an edit
//    does it before it looks at its tree or starts its transaction.
// 2. A key or a pointer settles where the value goes (`putAt`, `put`, `insert`
//    and `replace`), and the value becomes a root (`rootToAttach`).
// 3. An entry is added, given another value, removed or renamed. All edits are
//    made of these four.
//
// The last two stages may fail part way, which the caller's transaction undoes.
// The white space and comments that go with an edit are left to `layout/`.

import { type Key, parseIndex } from "../_core/place.ts";
import { toValue } from "../document/_values.ts";
import { valuesEqual } from "../document/json_element.ts";
import { JsonError, restated } from "../json_error.ts";
import { deepIndentation } from "./_allowance.ts";
import {
  copyRoot,
  editedText,
  indexedText,
  plainRoot,
  writePlain,
} from "./_text.ts";
import {
  absentError,
  descend,
  EDIT,
  Entry,
  kindError,
  markEdited,
  NO_SURROUNDINGS,
  NOT_IN_TEXT,
  placeOf,
  pointerOf,
  rebind,
  rootOf,
  type Surroundings,
  type Transaction,
  Value,
} from "./_tree.ts";
import { addComments, commentsAsSurroundings } from "./layout/_comments.ts";
import { closeUp } from "./layout/_gap.ts";
import { fit } from "./layout/_reformat.ts";
import {
  colonBeside,
  gapsBetween,
  marginAfter,
  styleAt,
  styleOfRoot,
} from "./layout/_style.ts";

/** A plain value and its JSON. An error is kept until the value's place is known. */
interface Serialized {
  readonly plain: unknown;
  readonly json: Uint8Array | JsonError;
}

/** The value of a node, or a plain value that has been serialized. */
export type NewValue = Value | Serialized;

/** Serializes a plain value under the options of `tree`. */
export function toNewValue(plain: unknown, tree: Value): NewValue {
  try {
    return { plain, json: writePlain(plain, tree.tape.settings) };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { plain, json: error };
  }
}

/** Sets the value at the keys of a pointer. A missing parent becomes an array if it is that of `-`, and otherwise an object. */
export function putAt(
  transaction: Transaction,
  from: Value,
  keys: readonly string[],
  given: NewValue,
  sorted: boolean,
): Value {
  let [value, depth] = descend(from, keys);
  if (depth === keys.length) return replace(transaction, value, given);
  for (; depth < keys.length; depth++) {
    const child = depth === keys.length - 1
      ? given
      : toNewValue(keys[depth + 1] === "-" ? [] : {}, value);
    value = put(transaction, value, newKey(value, keys[depth]!), child, sorted);
  }
  return value;
}

/** The name or index that a pointer's key gives a new entry of `container`. `-` is an array's end. */
export function newKey(container: Value, key: string): Key {
  if (container.isObject) return key;
  if (!container.isArray) {
    throw kindError(container, "an object or an array", EDIT);
  }
  const index = key === "-" ? container.length : parseIndex(key);
  if (index !== undefined && index <= container.length) return index;
  throw absentError(container, [key], EDIT);
}

/**
 * Replaces what a container has under `key`, or else adds it: at the end, or if
 * `sorted`, before the first member with a greater name.
 */
export function put(
  transaction: Transaction,
  container: Value,
  key: Key,
  given: NewValue,
  sorted = false,
): Value {
  const entry = container.find(key);
  if (entry) return replace(transaction, entry.child, given);
  const next = typeof key === "string" && sorted
    ? container.list.firstAbove(key)
    : undefined;
  return insert(transaction, container, next, key, given);
}

/** Puts `given` in the place of `old`, and returns the value that then stands there. */
export function replace(
  transaction: Transaction,
  old: Value,
  given: NewValue,
): Value {
  if (given === old) return old;
  const value = rootToAttach(given, old);
  // A primitive brings no spelling, so setting 1.5 where `1.50` stands changes nothing.
  if (
    !(given instanceof Value) && typeof given.plain !== "object" &&
    equal(old, value) && Object.is(given.plain, toValue(old.tape, old.token))
  ) return old;
  const { entry } = old;
  if (entry === undefined) {
    replaceRoot(transaction, old, value);
    return old;
  }
  // The comments stay with the entry, and the old value becomes a root.
  makeRoot(transaction, old, NO_SURROUNDINGS);
  attach(transaction, entry, value, old);
  markEdited(transaction, entry.container);
  return value;
}

/** Whether two values are the same JSON, whatever their layout. */
export function equal(a: Value, b: Value): boolean {
  return a.kind === b.kind &&
    valuesEqual(...indexedText(a), ...indexedText(b));
}

/** The root to attach under `host` at `key`, or with no `key` in the place of `host`. It throws any error that `toNewValue` kept. */
export function rootToAttach(
  given: NewValue,
  host: Value,
  key?: Key,
): Value {
  if (given instanceof Value) return checkAttachable(given, host);
  const { json } = given;
  if (!(json instanceof JsonError)) return plainRoot(json, host.tape.settings);
  const { pointer } = placeOf(host, key === undefined ? [] : [key]);
  throw restated(json, { pointer: pointer + json.pointer }, EDIT);
}

function checkAttachable(value: Value, host: Value): Value {
  if (value.entry) {
    throw new TypeError(
      `Cannot attach node: "value" has a parent already, at ${
        pointerOf(value)
      }; detach() or clone() it first`,
    );
  }
  // A value with no entries yet has no descendants, which saves the walk up from `host`.
  if (value === (value.visited || value.listing ? rootOf(host) : host)) {
    throw new TypeError(
      'Cannot attach node: "value" would be inside itself; clone() it first',
    );
  }
  return value;
}

/** Adds an entry before `next`, or at the end. `key` is its name, which must be new, or its index. */
export function insert(
  transaction: Transaction,
  container: Value,
  next: Entry | undefined,
  key: Key,
  given: NewValue,
): Value {
  const value = rootToAttach(given, container, key);
  const { list } = container;
  const previous = next ? list.before(next) : list.last;
  const neighbour = previous ?? next;
  const [before, after] = gapsBetween(container, previous, next, value);
  if (transaction.onIndent && before.eol) {
    // The entry's own line is indented too, which is free unless it is deep.
    const width = marginAfter(before).length;
    transaction.onIndent(deepIndentation(width, width), width);
  }
  const entry = new Entry(container, NOT_IN_TEXT);
  const named = typeof key === "string";
  if (named) entry.name = key;
  entry.gap = before;
  container.setGapBefore(transaction, next, after);
  list.insert(entry, next);
  transaction.onFailure(() => list.remove(entry));
  if (named) {
    entry.spelling = JSON.stringify(key);
    entry.colon = colonBeside(container, neighbour);
    registerName(transaction, container, key, entry);
  }
  // An item is laid out as its neighbour is. Members differ too much for that.
  attach(transaction, entry, value, named ? undefined : neighbour?.child);
  return value;
}

/** Gives a root the text of another, and keeps the comments around it. Its old children become roots. */
function replaceRoot(
  transaction: Transaction,
  root: Value,
  value: Value,
): void {
  const copy = copyRoot(value);
  // No container imposes a layout, so a value that has lines of its own keeps them.
  const style = styleOfRoot(root, copy.text.from !== "plain value");
  fit(transaction, copy, root.text, () => style);
  for (const { value: child } of root.entriesSoFar()) {
    if (child) makeRoot(transaction, child, NO_SURROUNDINGS);
  }
  rebind(transaction, root, editedText(root.text, copy.tape), copy.token);
  if (root.surroundings.style) {
    transaction.set(root, "surroundings", { ...root.surroundings, style });
  }
  addComments(transaction, root, value.surroundings);
}

/** Takes an entry out, with every member of the same name, so that no hidden one takes its place. Its value becomes a root. */
export function removeEntry(transaction: Transaction, entry: Entry): void {
  const { container, name, value } = entry;
  const { list } = container;
  if (value) makeRoot(transaction, value, commentsAsSurroundings(entry));
  for (const gone of duplicatesOf(entry)) {
    const next = list.after(gone);
    const sides = { previous: !!list.before(gone), next: !!next };
    const gap = closeUp(gone.gapBefore, container.gapBefore(next), sides);
    container.setGapBefore(transaction, next, gap);
    list.remove(gone);
    transaction.onFailure(() => list.insert(gone, next));
  }
  if (name !== undefined) registerName(transaction, container, name, undefined);
}

/** Gives a member, and every member of the same name, a `name` that is new. */
export function renameEntry(
  transaction: Transaction,
  entry: Entry,
  name: string,
): void {
  const { container } = entry;
  const { list } = container;
  const oldName = entry.name!;
  const duplicates = duplicatesOf(entry);
  registerName(transaction, container, oldName, undefined);
  registerName(transaction, container, name, duplicates[0]);
  for (const member of duplicates) {
    list.rename(member, name);
    transaction.onFailure(() => list.rename(member, oldName));
    transaction.set(member, "spelling", JSON.stringify(name));
  }
  markEdited(transaction, container);
}

/** `entry` and every other member with its name, in order. */
function duplicatesOf(entry: Entry): Entry[] {
  return entry.container.listed().names?.get(entry.name!)?.duplicates ??
    [entry];
}

/** Makes `name` lead to `entry`, or to nothing. */
function registerName(
  transaction: Transaction,
  object: Value,
  name: string,
  entry: Entry | undefined,
): void {
  const names = object.listed().names!;
  const put = (member: Entry | undefined) =>
    member ? names.set(name, member) : names.delete(name);
  const old = names.get(name);
  put(entry);
  transaction.onFailure(() => put(old));
}

/** Makes the root `value` the child of `entry`, laid out as `model` is, if there is one. */
function attach(
  transaction: Transaction,
  entry: Entry,
  value: Value,
  model: Value | undefined,
): void {
  const { surroundings } = value;
  fit(transaction, value, entry.container.text, () => styleAt(entry, model));
  transaction.set(value, "surroundings", NO_SURROUNDINGS);
  transaction.set(value, "entry", entry);
  transaction.set(entry, "value", value);
  addComments(transaction, value, surroundings);
}

/** Makes a child a root, which remembers how it was laid out. */
function makeRoot(
  transaction: Transaction,
  value: Value,
  surroundings: Surroundings,
): void {
  if (value.isContainer) {
    surroundings = { ...surroundings, style: styleAt(value.entry!, value) };
  }
  transaction.set(value, "surroundings", surroundings);
  transaction.set(value, "entry", undefined);
}
