// The edits that all others are made of: add, replace, remove and rename an
// entry. A new value is always a root. Each may fail part way, which the
// caller's transaction undoes.

import { emitValue } from "../values/write/_walker.ts";
import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { copyRoot, editedText } from "./_roots.ts";
import type { Transaction } from "./_transaction.ts";
import {
  Entry,
  markEdited,
  NO_SURROUNDINGS,
  NOT_IN_TEXT,
  rebind,
  type Surroundings,
  type Value,
} from "./_tree.ts";
import { addComments, commentsAsSurroundings } from "./layout/_comments.ts";
import { fit } from "./layout/_fit.ts";
import { closeUp } from "./layout/_respace.ts";
import {
  colonBeside,
  gapsBetween,
  styleAt,
  styleOfRoot,
} from "./layout/_style.ts";

/** Adds an entry before `next`, or at the end. A member's `name` must be new. */
export function insertEntry(
  transaction: Transaction,
  container: Value,
  next: Entry | undefined,
  name: string | undefined,
  value: Value,
): void {
  const { list } = container.listed();
  const previous = next ? list.before(next) : list.last;
  const neighbour = previous ?? next;
  const [before, after] = gapsBetween(
    container,
    previous,
    next,
    !value.isContainer,
  );
  const entry = new Entry(container, NOT_IN_TEXT);
  entry.name = name;
  entry.gap = before;
  container.setGapBefore(transaction, next, after);
  list.insert(entry, next);
  transaction.onFailure(() => list.remove(entry));
  if (name !== undefined) {
    entry.spelling = spell(name);
    entry.colon = colonBeside(container, neighbour);
    registerName(transaction, container, name, entry);
  }
  // An item is laid out as its neighbour is. Members differ too much for that.
  attach(
    transaction,
    entry,
    value,
    name === undefined ? neighbour?.child : undefined,
  );
}

/** Gives an entry another value. The comments stay with the entry, and the old value becomes a root. */
export function replaceValue(
  transaction: Transaction,
  entry: Entry,
  value: Value,
): void {
  const old = entry.child;
  makeRoot(transaction, old, NO_SURROUNDINGS);
  attach(transaction, entry, value, old);
  markEdited(transaction, entry.container);
}

/** Gives a root the text of another, and keeps the comments around it. Its old children become roots. */
export function replaceRoot(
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
  addComments(
    transaction,
    root,
    value.surroundings.head,
    value.surroundings.tail,
  );
}

/** Takes an entry out, with every member of the same name, so that no hidden one takes its place. Its value becomes a root. */
export function removeEntry(transaction: Transaction, entry: Entry): void {
  const { container, name, value } = entry;
  const { list } = container.listed();
  if (value) makeRoot(transaction, value, commentsAsSurroundings(entry));
  for (const gone of duplicatesOf(entry)) {
    const next = list.after(gone);
    const sides = {
      previous: list.before(gone) !== undefined,
      next: next !== undefined,
    };
    container.setGapBefore(
      transaction,
      next,
      closeUp(gone.gapBefore, container.gapBefore(next), sides),
    );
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
  const { list } = container.listed();
  const oldName = entry.name!;
  const duplicates = duplicatesOf(entry);
  registerName(transaction, container, oldName, undefined);
  registerName(transaction, container, name, duplicates[0]);
  for (const member of duplicates) {
    list.rename(member, name);
    transaction.onFailure(() => list.rename(member, oldName));
    transaction.set(member, "spelling", spell(name));
  }
  markEdited(transaction, container);
}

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

function spell(name: string): string {
  return emitText(toWriteSettings(undefined), emitValue, name);
}

/** Makes the root `value` the child of `entry`, laid out as `model` is, if there is one. */
function attach(
  transaction: Transaction,
  entry: Entry,
  value: Value,
  model: Value | undefined,
): void {
  const { head, tail } = value.surroundings;
  fit(transaction, value, entry.container.text, () => styleAt(entry, model));
  transaction.set(value, "surroundings", NO_SURROUNDINGS);
  transaction.set(value, "entry", entry);
  transaction.set(entry, "value", value);
  addComments(transaction, value, head, tail);
}

/** Makes a child a root, which remembers how it was laid out. */
function makeRoot(
  transaction: Transaction,
  value: Value,
  surroundings: Surroundings,
): void {
  const style = value.isContainer ? styleAt(value.entry!, value) : undefined;
  transaction.set(
    value,
    "surroundings",
    style ? { ...surroundings, style } : surroundings,
  );
  transaction.set(value, "entry", undefined);
}
