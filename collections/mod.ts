/**
 * Lists, queues, hash tables, sorted collections and bits, with the methods of
 * `Array`, `Map` and `Set`.
 *
 * @module
 */
export type { CapacityOptions } from "./array/_arrays.ts";
export type { PriorityOptions } from "./base/_queue_collection.ts";
export { BitArray } from "./bit_array.ts";
export type { Builder, Collectable } from "./builder.ts";
export {
  collect,
  collectAsync,
  type Collected,
  type CollectTarget,
} from "./collect.ts";
export {
  type CodeUnits,
  type Comparer,
  comparerBy,
  type ComparerOptions,
  comparers,
  hashOf,
} from "./comparers.ts";
export { Deque } from "./deque.ts";
export { Dictionary } from "./dictionary.ts";
export { HashSet } from "./hash_set.ts";
export { ImmutableArray } from "./immutable_array.ts";
export { List } from "./list.ts";
export { OrderedDictionary } from "./ordered_dictionary.ts";
export { OrderedSet } from "./ordered_set.ts";
export { PriorityQueue } from "./priority_queue.ts";
export { SortedDictionary } from "./sorted_dictionary.ts";
export { SortedSet } from "./sorted_set.ts";
export { Stack } from "./stack.ts";
export type { RangeOptions, SortedOptions } from "./tree/_order.ts";
export { UpdatablePriorityQueue } from "./updatable_priority_queue.ts";
