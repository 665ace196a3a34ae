/**
 * A fast path for a priority queue whose priorities are numbers: a few sorted
 * runs in place of a binary heap.
 *
 * An entry joins the first run. A run that is full is merged into the next,
 * which is larger and holds only older entries. The least entry is at the end
 * of one of the runs.
 *
 * Like a heap this takes O(log n) an entry, here amortised, but it walks memory
 * in order, where a heap jumps about. Merges are stable, so ties need no
 * sequence numbers.
 */

import { lengthen, VACANT } from "../array/_arrays.ts";
import {
  checkNumberPriority,
  type QueueStorage,
} from "../base/_queue_collection.ts";

const MIN_CAPACITY = 8;
/** How many entries the first run holds before it spills into the second. */
const FIRST_LIMIT = 32;
/** How many times as many each further run holds. */
const FAN_OUT = 6;

/** Entries in descending order, so that the one to pop is the last. */
class Run<T> {
  length = 0;
  priorities: Float64Array = new Float64Array(0);
  readonly items: T[] = [];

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

/** The storage of a priority queue, as runs from the newest to the oldest. */
export class SortedRuns<T> implements QueueStorage<T, number> {
  length = 0;
  version = 0;
  #runs: Run<T>[] = [new Run()];

  push(item: T, priority: number): void {
    checkNumberPriority(priority);
    const first = this.#runs[0]!;
    if (first.length === FIRST_LIMIT) this.#spill();
    first.insert(item, priority);
    this.length++;
    this.version++;
  }

  /** Merges the first run into the second, and so on while that fills a run. */
  #spill(): void {
    const runs = this.#runs;
    for (let i = 0, limit = FIRST_LIMIT; runs[i]!.length >= limit; i++) {
      (runs[i + 1] ??= new Run()).absorb(runs[i]!);
      limit *= FAN_OUT;
    }
  }

  /** The run that ends in the least entry; of several, the oldest. */
  #leading(): Run<T> {
    const runs = this.#runs;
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
    this.version += this.length;
    this.length = 0;
  }

  sorted(): [T, number][] {
    // From the oldest run to the newest, which a stable sort keeps among ties.
    const entries: [T, number][] = [];
    for (const { items, priorities, length } of this.#runs.toReversed()) {
      for (let i = length - 1; i >= 0; i--) {
        entries.push([items[i]!, priorities[i]!]);
      }
    }
    return entries.sort((a, b) => a[1] - b[1] || 0);
  }
}
