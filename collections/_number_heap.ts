import { checkNumberPriority } from "./_priority.ts";
import type { Heap } from "./_heap.ts";
import { lengthen, VACANT } from "./_slots.ts";

const MIN_CAPACITY = 8;

/**
 * A heap for priorities that are numbers, with four children a node.
 *
 * Sifting moves only numbers in typed arrays: a priority and the seat of its
 * item. An item stays in its seat, out of the garbage collector's way. Past
 * `length`, `seats` lists the seats that are free.
 */
export class NumberHeap<T> implements Heap<T, number> {
  length = 0;
  version = 0;
  #priorities = new Float64Array(0);
  #seats = new Int32Array(0);
  #items: T[] = [];
  /** The version at which each seat was taken, which settles ties. */
  #arrivals = new Float64Array(0);

  push(item: T, priority: number): void {
    checkNumberPriority(priority);
    if (this.length === this.#seats.length) this.#grow();
    const priorities = this.#priorities;
    const seats = this.#seats;
    let at = this.length++;
    const seat = seats[at]!;
    this.#items[seat] = item;
    this.#arrivals[seat] = this.version++;
    // The newest item loses every tie, so priorities alone decide.
    while (at > 0) {
      const parent = (at - 1) >> 2;
      if (priorities[parent]! <= priority) break;
      priorities[at] = priorities[parent]!;
      seats[at] = seats[parent]!;
      at = parent;
    }
    priorities[at] = priority;
    seats[at] = seat;
  }

  pop(): T {
    const priorities = this.#priorities;
    const seats = this.#seats;
    const freed = seats[0]!;
    const last = --this.length;
    // The last entry fills the gap at the root, and sinks. It stays in place
    // until the end, so that it can be compared by position.
    let at = 0;
    for (let first = 1; first < last; first = at * 4 + 1) {
      const child = this.#leastChild(first, last);
      if (this.#precedes(last, child)) break;
      priorities[at] = priorities[child]!;
      seats[at] = seats[child]!;
      at = child;
    }
    priorities[at] = priorities[last]!;
    seats[at] = seats[last]!;
    seats[last] = freed;
    const item = this.#items[freed]!;
    this.#items[freed] = VACANT;
    this.version++;
    return item;
  }

  /** Of the four siblings from `first` that lie before `end`, the one to pop first. */
  #leastChild(first: number, end: number): number {
    if (first + 4 <= end) {
      // Which is least cannot be predicted, so it is computed without a branch.
      const priorities = this.#priorities;
      const a = priorities[first]!;
      const b = priorities[first + 1]!;
      const c = priorities[first + 2]!;
      const d = priorities[first + 3]!;
      const left = first + +(b < a);
      const right = first + 2 + +(d < c);
      const x = priorities[left]!;
      const y = priorities[right]!;
      if (a !== b && c !== d && x !== y) {
        return left + (right - left) * +(y < x);
      }
    }
    let least = first;
    for (let i = first + 1; i < first + 4 && i < end; i++) {
      if (this.#precedes(i, least)) least = i;
    }
    return least;
  }

  #precedes(a: number, b: number): boolean {
    const x = this.#priorities[a]!;
    const y = this.#priorities[b]!;
    return x === y
      ? this.#arrivals[this.#seats[a]!]! < this.#arrivals[this.#seats[b]!]!
      : x < y;
  }

  peek(): T {
    return this.#items[this.#seats[0]!]!;
  }

  peekPriority(): number {
    return this.#priorities[0]!;
  }

  clear(): void {
    for (let i = 0; i < this.length; i++) this.#items[this.#seats[i]!] = VACANT;
    this.version += this.length;
    this.length = 0;
  }

  sorted(): [T, number][] {
    return Array.from({ length: this.length }, (_, at) => at)
      .sort((a, b) => this.#precedes(a, b) ? -1 : 1)
      .map((at) => [this.#items[this.#seats[at]!]!, this.#priorities[at]!]);
  }

  #grow(): void {
    const capacity = Math.max(this.length * 2, MIN_CAPACITY);
    const priorities = new Float64Array(capacity);
    const seats = new Int32Array(capacity);
    const arrivals = new Float64Array(capacity);
    priorities.set(this.#priorities);
    seats.set(this.#seats);
    arrivals.set(this.#arrivals);
    for (let seat = this.length; seat < capacity; seat++) seats[seat] = seat;
    lengthen(this.#items, capacity);
    this.#priorities = priorities;
    this.#seats = seats;
    this.#arrivals = arrivals;
  }
}
