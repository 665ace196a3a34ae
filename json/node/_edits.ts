// The changes of shape. Each takes roots as its new values, and may fail part
// way: callers run them atomically.

import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { writeValue } from "../values/write/_walker.ts";
import { addComments, commentsAsFrame } from "./layout/_comments.ts";
import { fit } from "./layout/_fit.ts";
import { change, onFailure } from "./_transaction.ts";
import { closeUp } from "./layout/_respace.ts";
import { copyRoot, derivedSource } from "./_roots.ts";
import {
  colonBeside,
  gapsBetween,
  styleAt,
  styleOfRoot,
} from "./layout/_style.ts";
import {
  Entry,
  type Frame,
  markEdited,
  NO_FRAME,
  NO_TOKEN,
  rebind,
  type Value,
} from "./_tree.ts";

/** Adds an entry before `next`, or at the end. A member's `name` must be new. */
export function insertEntry(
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
  const entry = new Entry(container, NO_TOKEN);
  entry.gap = before;
  container.setGapBefore(next, after);
  list.insert(entry, next);
  onFailure(() => list.remove(entry));
  if (name !== undefined) {
    entry.name = name;
    entry.spelling = spell(name);
    entry.colon = colonBeside(container, neighbour);
    fileUnder(container, name, entry);
  }
  // Items are usually alike, and members are not.
  attach(entry, value, name === undefined ? neighbour?.child : undefined);
}

/** Gives an entry another value. The comments stay with the entry, and the old value becomes a root. */
export function replaceValue(entry: Entry, value: Value): void {
  const old = entry.child;
  release(old, NO_FRAME);
  attach(entry, value, old);
  markEdited(entry.container);
}

/** Gives a root the text of another, within the same frame. Its old children become roots. */
export function replaceRoot(root: Value, value: Value): void {
  const copy = copyRoot(value);
  // No container is around it, so a layout of its own can stay.
  const style = styleOfRoot(root, copy.source.origin !== "unplaced");
  fit(copy, root.source, () => style);
  for (const { value: child } of root.known()) {
    if (child) release(child, NO_FRAME);
  }
  rebind(root, derivedSource(root.source, copy.tape), copy.token);
  if (root.frame.style) change(root, "frame", { ...root.frame, style });
  addComments(root, value.frame.head, value.frame.tail);
}

/** Takes an entry out, with its namesakes, which would otherwise show. Its value becomes a root. */
export function removeEntry(entry: Entry): void {
  const { container, name, value } = entry;
  const { list } = container.listed();
  if (value) release(value, commentsAsFrame(entry));
  for (const gone of namesakesOf(entry)) {
    const next = list.after(gone);
    const sides = {
      previous: list.before(gone) !== undefined,
      next: next !== undefined,
    };
    container.setGapBefore(
      next,
      closeUp(gone.gapBefore, container.gapBefore(next), sides),
    );
    list.remove(gone);
    onFailure(() => list.insert(gone, next));
  }
  if (name !== undefined) fileUnder(container, name, undefined);
}

/** Gives a member, and its namesakes, a `name` that is new. */
export function renameEntry(entry: Entry, name: string): void {
  const { container } = entry;
  const namesakes = namesakesOf(entry);
  fileUnder(container, entry.name!, undefined);
  fileUnder(container, name, namesakes[0]);
  for (const member of namesakes) {
    change(member, "name", name);
    change(member, "spelling", spell(name));
  }
  markEdited(container);
}

function namesakesOf(entry: Entry): Entry[] {
  return entry.container.listed().names?.get(entry.name!)?.namesakes ?? [entry];
}

function fileUnder(
  object: Value,
  name: string,
  entry: Entry | undefined,
): void {
  const names = object.listed().names!;
  const put = (member: Entry | undefined) =>
    member ? names.set(name, member) : names.delete(name);
  const old = names.get(name);
  put(entry);
  onFailure(() => put(old));
}

function spell(name: string): string {
  return emitText(toWriteSettings(undefined), writeValue, name);
}

function attach(entry: Entry, value: Value, model: Value | undefined): void {
  const { head, tail } = value.frame;
  fit(value, entry.container.source, () => styleAt(entry, model));
  change(value, "frame", NO_FRAME);
  change(value, "entry", entry);
  change(entry, "value", value);
  addComments(value, head, tail);
}

/** Makes a child a root, which remembers how it was laid out. */
function release(value: Value, frame: Frame): void {
  const style = value.isContainer ? styleAt(value.entry!, value) : undefined;
  change(value, "frame", style ? { ...frame, style } : frame);
  change(value, "entry", undefined);
}
