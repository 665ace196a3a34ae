// Every change to a tree goes through here, so that a failed edit or patch can
// be taken back at the cost of what it did, whatever the size of the tree.

/** How to undo each change so far, while something runs atomically. */
let journal: (() => void)[] | undefined;

/** Runs `action`. If that throws, its changes are undone first. Calls may nest. */
export function atomically<T>(action: () => T): T {
  const outer = journal;
  const steps = journal ??= [];
  const mark = steps.length;
  try {
    return action();
  } catch (error) {
    while (steps.length > mark) steps.pop()!();
    throw error;
  } finally {
    journal = outer;
  }
}

/** Notes how to undo a change that was just made. */
export function onFailure(undo: () => void): void {
  journal?.push(undo);
}

/** Sets a field in a way that can be undone. */
export function change<T, Field extends keyof T>(
  target: T,
  field: Field,
  value: T[Field],
): void {
  const old = target[field];
  if (old === value) return;
  target[field] = value;
  onFailure(() => target[field] = old);
}
