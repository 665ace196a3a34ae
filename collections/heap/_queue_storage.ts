/** The storage of a priority queue. Of equal priorities, the earlier comes first. */
export interface QueueStorage<T, P> {
  readonly length: number;
  /** A number that differs after any change. */
  readonly version: number;
  push(item: T, priority: P): void;
  /** Removes the first item. This and the two peeks need a queue that is not empty. */
  pop(): T;
  peek(): T;
  peekPriority(): P;
  clear(): void;
  /** Every item with its priority, in the order in which they would be popped. */
  sorted(): [T, P][];
}
