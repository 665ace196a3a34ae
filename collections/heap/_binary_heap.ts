/**
 * A binary heap for priorities of any type. Its nodes know their positions, so
 * any of them can be removed or given another priority.
 *
 * Each change first finds where a node belongs, and only then moves anything.
 * So a `compare` that throws leaves the heap as it was, and one that changes
 * the heap is caught in time.
 */

import { changedError } from "../base/_collection.ts";
import {
  checkNumberPriority,
  type QueueStorage,
} from "../base/_queue_collection.ts";

/** An entry of a {@linkcode BinaryHeap}. */
export interface HeapNode<T, P> {
  readonly item: T;
  readonly priority: P;
  /** The heap's version when the item came, which settles ties. */
  readonly arrival: number;
  position: number;
}

/** The storage of any priority queue. Without `compare`, priorities are numbers. */
export class BinaryHeap<T, P> implements QueueStorage<T, P> {
  version = 0;
  readonly #nodes: HeapNode<T, P>[] = [];
  readonly #compare: ((a: P, b: P) => number) | undefined;

  constructor(compare: ((a: P, b: P) => number) | undefined) {
    this.#compare = compare;
  }

  get length(): number {
    return this.#nodes.length;
  }

  push(item: T, priority: P): HeapNode<T, P> {
    return this.#fill(this.#node(item, priority, this.version), this.length);
  }

  /** Replaces `old` by a node with another priority, and returns that node. */
  update(old: HeapNode<T, P>, priority: P): HeapNode<T, P> {
    const node = this.#node(old.item, priority, old.arrival);
    return this.#fill(node, old.position);
  }

  remove(node: HeapNode<T, P>): void {
    const last = this.#nodes.at(-1)!;
    if (last !== node) this.#fill(last, node.position, this.length - 1);
    this.#nodes.pop();
    this.version++;
  }

  pop(): T {
    const first = this.#nodes[0]!;
    this.remove(first);
    return first.item;
  }

  peek(): T {
    return this.#nodes[0]!.item;
  }

  peekPriority(): P {
    return this.#nodes[0]!.priority;
  }

  clear(): void {
    this.version += this.length;
    this.#nodes.length = 0;
  }

  sorted(): [T, P][] {
    return this.#nodes.toSorted((a, b) => this.#precedes(a, b) ? -1 : 1)
      .map(({ item, priority }) => [item, priority]);
  }

  #node(item: T, priority: P, arrival: number): HeapNode<T, P> {
    if (this.#compare === undefined) checkNumberPriority(priority);
    return { item, priority, arrival, position: 0 };
  }

  #precedes(a: HeapNode<T, P>, b: HeapNode<T, P>): boolean {
    const { version } = this;
    // Two equal infinities give NaN, which is a tie like zero.
    const order = this.#compare === undefined
      ? (a.priority as number) - (b.priority as number)
      : this.#compare(a.priority, b.priority);
    if (this.version !== version) throw changedError("compare priorities");
    return order ? order < 0 : a.arrival < b.arrival;
  }

  /** Overwrites the position `gap` with `node`, and restores order before `end`. */
  #fill(node: HeapNode<T, P>, gap: number, end = this.length): HeapNode<T, P> {
    const nodes = this.#nodes;
    let target = gap;
    while (target > 0 && this.#precedes(node, nodes[parentOf(target)]!)) {
      target = parentOf(target);
    }
    if (target < gap) {
      for (let at = gap; at > target; at = parentOf(at)) {
        this.#place(nodes[parentOf(at)]!, at);
      }
      this.#place(node, target);
    } else {
      // The path from the gap to the target moves up one level, bottom first.
      let carried = node;
      target = this.#sinkTarget(node, gap, end);
      for (let at = target; at >= gap; at = parentOf(at)) {
        const displaced = nodes[at]!;
        this.#place(carried, at);
        carried = displaced;
      }
    }
    this.version++;
    return node;
  }

  /** The position to which `node` sinks from `at`. */
  #sinkTarget(node: HeapNode<T, P>, at: number, end: number): number {
    const nodes = this.#nodes;
    for (let child = at * 2 + 1; child < end; child = at * 2 + 1) {
      if (child + 1 < end && this.#precedes(nodes[child + 1]!, nodes[child]!)) {
        child++;
      }
      if (this.#precedes(node, nodes[child]!)) break;
      at = child;
    }
    return at;
  }

  #place(node: HeapNode<T, P>, position: number): void {
    this.#nodes[position] = node;
    node.position = position;
  }
}

function parentOf(position: number): number {
  return (position - 1) >> 1;
}
