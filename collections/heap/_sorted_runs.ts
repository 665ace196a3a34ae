import { lengthen, VACANT } from "../array/_arrays.ts";
import { checkNumberPriority } from "./_priority.ts";
import type { QueueStorage } from "./_queue_storage.ts";
import { radixOrder } from "./_radix_order.ts";

const MIN_CAPACITY = 8;
/** How many entries the first run holds before it spills into the second. */
const FIRST_LIMIT = 32;
/** How many times as many each further run holds. */
const FAN_OUT = 6;
/** After this many pushes in a row, the rest wait to be sorted all at once. */
const BATCH_AFTER = 1024;

/** Entries in descending order, so that the one to pop is the last. */
class Run<T> {
  length = 0;
  priorities: Float64Array = new Float64Array(0);
  readonly items: T[] = [];

  /** Adds an entry at the end, whatever its priority. */
  append(item: T, priority: number): void {
    if (this.length === this.items.length) this.#grow(this.length + 1);
    this.priorities[this.length] = priority;
    this.items[this.length++] = item;
  }

  /** A run of the entries that were appended to this one. */
  toSorted(): Run<T> {
    const { length, priorities, items } = this;
    const order = radixOrder(priorities.subarray(0, length));
    const run = new Run<T>();
    run.#grow(length);
    for (let i = length - 1; i >= 0; i--) {
      run.append(items[order[i]!]!, priorities[order[i]!]!);
    }
    return run;
  }

  /** Adds an entry that is newer than all the others. */
  insert(item: T, priority: number): void {
    if (this.length === this.items.length) this.#grow(this.length + 1);
    const { priorities, items } = this;
    let at = this.length++;
    for (; at > 0 && priorities[at - 1]! <= priority; at--) {
      priorities[at] = priorities[at - 1]!;
      items[at] = items[at - 1]!;
    }
    priorities[at] = priority;
    items[at] = item;
  }

  /** Empties a run of newer entries into this one, merging in place from the end. */
  absorb(newer: Run<T>): void {
    const total = this.length + newer.length;
    if (total > this.items.length) this.#grow(total);
    const { priorities, items } = this;
    let from = this.length - 1;
    let to = total - 1;
    for (let i = newer.length - 1; i >= 0; i--) {
      const priority = newer.priorities[i]!;
      while (from >= 0 && priorities[from]! <= priority) {
        priorities[to] = priorities[from]!;
        items[to--] = items[from--]!;
      }
      priorities[to] = priority;
      items[to--] = newer.items[i]!;
      newer.items[i] = VACANT;
    }
    this.length = total;
    newer.length = 0;
  }

  #grow(needed: number): void {
    const capacity = Math.max(needed, this.items.length * 2, MIN_CAPACITY);
    const priorities = new Float64Array(capacity);
    priorities.set(this.priorities);
    this.priorities = priorities;
    lengthen(this.items, capacity);
  }
}

/**
 * The storage for priorities that are numbers: a few sorted runs. An entry
 * joins the first run; a run that is full is merged into the next, which is
 * larger and older. The least entry is at the end of one of them.
 *
 * Like a binary heap it takes O(log n) an entry, here amortised, but it walks
 * memory in order, where a heap jumps about. Merges are stable, so ties need no
 * sequence numbers. A bulk load skips the merges: it is sorted in one go when
 * an entry is next asked for.
 */
export class SortedRuns<T> implements QueueStorage<T, number> {
  length = 0;
  version = 0;
  #runs: Run<T>[] = [new Run()];
  /** How many pushes there have been since the runs were last read. */
  #streak = 0;
  /** The entries of a bulk load, not yet sorted. */
  #batch: Run<T> | undefined;

  push(item: T, priority: number): void {
    checkNumberPriority(priority);
    if (this.#streak < BATCH_AFTER) {
      this.#streak++;
      this.#insert(item, priority);
    } else (this.#batch ??= new Run()).append(item, priority);
    this.length++;
    this.version++;
  }

  #insert(item: T, priority: number): void {
    const first = this.#runs[0]!;
    if (first.length === FIRST_LIMIT) this.#spill(0);
    first.insert(item, priority);
  }

  /** The runs, once they hold every entry. */
  #settled(): Run<T>[] {
    this.#streak = 0;
    if (this.#batch !== undefined) {
      this.#spill(this.#batch.length).absorb(this.#batch.toSorted());
      this.#batch = undefined;
    }
    return this.#runs;
  }

  /** Empties the first runs until one has room for `count` more, and returns it. */
  #spill(count: number): Run<T> {
    const runs = this.#runs;
    let i = 0;
    for (let limit = FIRST_LIMIT; runs[i]!.length + count >= limit; i++) {
      (runs[i + 1] ??= new Run()).absorb(runs[i]!);
      limit *= FAN_OUT;
    }
    return runs[i]!;
  }

  /** The run that ends in the least entry; of several, the oldest. */
  #leading(): Run<T> {
    const runs = this.#settled();
    let leading = runs[0]!;
    let least = Infinity;
    for (let i = 0; i < runs.length; i++) {
      const run = runs[i]!;
      if (run.length > 0 && run.priorities[run.length - 1]! <= least) {
        least = run.priorities[run.length - 1]!;
        leading = run;
      }
    }
    return leading;
  }

  pop(): T {
    const run = this.#leading();
    const item = run.items[--run.length]!;
    run.items[run.length] = VACANT;
    this.length--;
    this.version++;
    return item;
  }

  peek(): T {
    const run = this.#leading();
    return run.items[run.length - 1]!;
  }

  peekPriority(): number {
    const run = this.#leading();
    return run.priorities[run.length - 1]!;
  }

  clear(): void {
    this.#runs = [new Run()];
    this.#batch = undefined;
    this.version += this.length;
    this.length = 0;
  }

  sorted(): [T, number][] {
    // From the oldest run to the newest, which a stable sort keeps among ties.
    const entries: [T, number][] = [];
    for (const { items, priorities, length } of this.#settled().toReversed()) {
      for (let i = length - 1; i >= 0; i--) {
        entries.push([items[i]!, priorities[i]!]);
      }
    }
    return entries.sort((a, b) => a[1] - b[1] || 0);
  }
}
