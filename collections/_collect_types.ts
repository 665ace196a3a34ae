/** The types by which `collect` knows its target, options and result. */

import type { TypedArray } from "../_internal/typed_array.ts";
import type { Collectable } from "./builder.ts";
import type { ComparerOptions } from "./comparer.ts";
import type { Deque } from "./deque.ts";
import type { Dictionary } from "./dictionary.ts";
import type { HashSet } from "./hash_set.ts";
import type { PriorityOptions } from "./heap/_priority.ts";
import type { ImmutableArray } from "./immutable_array.ts";
import type { List } from "./list.ts";
import type { OrderedDictionary } from "./ordered_dictionary.ts";
import type { OrderedSet } from "./ordered_set.ts";
import type { PriorityQueue } from "./priority_queue.ts";
import type { SortedDictionary } from "./sorted_dictionary.ts";
import type { SortedSet } from "./sorted_set.ts";
import type { Stack } from "./stack.ts";
import type { SortedOptions } from "./tree/_sorted_options.ts";
import type { UpdatablePriorityQueue } from "./updatable_priority_queue.ts";

/**
 * The generic classes as they are when filled with `T`, by their tags. TypeScript
 * cannot apply a class that was passed as a value to a type argument.
 *
 * @internal
 */
export interface Filled<T, A = Part<T, 0>, B = Part<T, 1>> {
  Deque: Deque<T>;
  Dictionary: Dictionary<A, B>;
  HashSet: HashSet<T>;
  ImmutableArray: ImmutableArray<T>;
  List: List<T>;
  OrderedDictionary: OrderedDictionary<A, B>;
  OrderedSet: OrderedSet<T>;
  PriorityQueue: PriorityQueue<A, B>;
  SortedDictionary: SortedDictionary<A, B>;
  SortedSet: SortedSet<T>;
  Stack: Stack<T>;
  UpdatablePriorityQueue: UpdatablePriorityQueue<A, B>;
}

/** @internal */
export type Part<T, I extends 0 | 1> = T extends readonly unknown[] ? T[I]
  : never;

/** What can be filled with `T`: a class with a builder, or a built-in collection. */
export type CollectTarget<T> =
  | Collectable<T, unknown>
  | (new () => unknown[] | ReadonlySet<unknown>)
  | ([T] extends [readonly unknown[]] ? new () => ReadonlyMap<unknown, unknown>
    : never)
  | (new (length: number) => TypedArray<T>)
  | ([T] extends [number] ? new (length: number) => TypedArray<number> : never);

/** What `collect` makes of items of type `T` for a `Target`. */
export type Collected<T, Target> = Target extends
  { builder(): { build(): infer C } }
  ? C extends { [Symbol.toStringTag]: infer Tag extends keyof Filled<T> }
    ? Filled<T>[Tag]
  : C
  : Target extends ArrayConstructor ? T[]
  : Target extends SetConstructor ? Set<T>
  : Target extends MapConstructor ? Map<Part<T, 0>, Part<T, 1>>
  : Target extends new () => infer C ? C
  : never;

/**
 * The options of a `Target`'s builder, with a comparer that suits the items.
 *
 * @internal
 */
export type OptionsOf<T, Target> = Collected<T, Target> extends infer C
  ? C extends
    | HashSet<infer K>
    | OrderedSet<infer K>
    | Dictionary<infer K, Part<T, 1>>
    | OrderedDictionary<infer K, Part<T, 1>> ? ComparerOptions<K>
  : C extends SortedSet<infer K> | SortedDictionary<infer K, Part<T, 1>>
    ? SortedOptions<K>
  : C extends UpdatablePriorityQueue<infer K, infer P>
    ? ComparerOptions<K> & PriorityOptions<P>
  : C extends PriorityQueue<Part<T, 0>, infer P> ? PriorityOptions<P>
  : Target extends { builder(options?: infer Options): unknown } ? Options
  : never
  : never;
