/** See {@linkcode Transaction.onIndent}. */
export type OnIndent = ((gained: number, width: number) => void) | undefined;

/**
 * The state of one call that edits a tree. Every change is noted here with the
 * way to undo it, so that taking back a failed edit or patch costs what that
 * did, whatever the size of the tree.
 */
export class Transaction {
  /**
   * Told, for each line of an attached value as it is indented for its place,
   * how many bytes of white space the line gains and how many it then has. It
   * may throw to stop that.
   */
  onIndent: OnIndent = undefined;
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
