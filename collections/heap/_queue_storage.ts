/** The storage of a priority queue. Of equal priorities, the earlier comes first. */
export interface Heap<T, P> {
  readonly length: number;
  /** Moves at each change. */
  readonly version: number;
  push(item: T, priority: P): void;
  /** Removes the first item. This and the two peeks need a heap that has one. */
  pop(): T;
  peek(): T;
  peekPriority(): P;
  clear(): void;
  /** Every item with its priority, in the order in which they would be popped. */
  sorted(): [T, P][];
}
