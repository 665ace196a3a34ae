/**
 * Fills a collection that is chosen by passing its class. The types that come
 * first work out the options and the result from that class and the items; they
 * import the classes as types only, so `collect` bundles none of them.
 */

import { typeError } from "../_internal/argument.ts";
import { extendsBuiltIn } from "../_internal/realm.ts";
import type { TypedArray } from "../memory/store.ts";
import { TypedStorage } from "./array/_list_storage.ts";
import type { PriorityOptions } from "./base/_queue_collection.ts";
import {
  type Builder,
  builderOf,
  buildFrom,
  type Collectable,
  mapBuilder,
} from "./builder.ts";
import type { ComparerOptions } from "./comparers.ts";
import type { Deque } from "./deque.ts";
import type { Dictionary } from "./dictionary.ts";
import type { HashSet } from "./hash_set.ts";
import type { ImmutableArray } from "./immutable_array.ts";
import type { List } from "./list.ts";
import type { OrderedDictionary } from "./ordered_dictionary.ts";
import type { OrderedSet } from "./ordered_set.ts";
import type { PriorityQueue } from "./priority_queue.ts";
import type { SortedDictionary } from "./sorted_dictionary.ts";
import type { SortedSet } from "./sorted_set.ts";
import type { Stack } from "./stack.ts";
import type { SortedOptions } from "./tree/_order.ts";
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

/**
 * Fills a new `Target` with `items`. It may be any collection of this module,
 * `Array`, `Set`, `Map`, a class of typed array, or anything with a `builder`
 * method, which is given `options`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { collect, Deque } from "@ferrule/core/collections";
 *
 * assert.equal(collect([1, 2], Deque).shift(), 1);
 * assert.deepEqual(collect(new Set([1, 2]), Uint8Array), Uint8Array.of(1, 2));
 * ```
 */
export function collect<T, Target extends CollectTarget<T>>(
  items: Iterable<T>,
  Target: Target,
  options?: OptionsOf<T, Target>,
): Collected<T, Target> {
  const builder = builderFor<T>(Target, options);
  return buildFrom(builder, items) as Collected<T, Target>;
}

/**
 * As {@linkcode collect}, for a stream or an async iterable. If the builder
 * throws, the source is cancelled.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { collectAsync, HashSet } from "@ferrule/core/collections";
 *
 * async function* pages() {
 *   yield* ["a", "b", "a"];
 * }
 * const tags = await collectAsync(pages(), HashSet);
 * assert.deepEqual([...tags], ["a", "b"]);
 * ```
 */
export async function collectAsync<T, Target extends CollectTarget<T>>(
  items: AsyncIterable<T> | ReadableStream<T> | Iterable<T | PromiseLike<T>>,
  Target: Target,
  options?: OptionsOf<T, Target>,
): Promise<Collected<T, Target>> {
  const builder = builderFor<T>(Target, options);
  if (isStream<T>(items)) {
    await addChunks(builder, items);
  } else {
    for await (const item of items) builder.add(item);
  }
  return builder.build() as Collected<T, Target>;
}

/** The builder of `Target` itself or, for a built-in collection, one of ours. */
function builderFor<T>(Target: unknown, options: unknown): Builder<T, unknown> {
  const collectable = Target as
    | Partial<Collectable<T, unknown, unknown>>
    | undefined;
  if (typeof collectable?.builder === "function") {
    return collectable.builder(options);
  }
  const builder = typeof Target === "function" && builtInBuilder(Target);
  if (!builder) {
    const expected =
      "Array, Set, Map, a class of typed array, or have a builder method";
    throw typeError("collect", "Target", Target, expected);
  }
  if (options !== undefined) {
    const expected = "absent for a built-in collection";
    throw typeError("collect", "options", options, expected);
  }
  return builder;
}

/** A builder for a class that is or extends `Array`, `Set`, `Map` or a typed array. */
function builtInBuilder(
  Class: NewableFunction,
): Builder<unknown, unknown> | undefined {
  const is = (Base: new () => unknown) => extendsBuiltIn(Class, Base);
  const create = <C>(): C => Reflect.construct(Class, []);
  if (is(Array)) {
    return builderOf(create<unknown[]>(), (array, item) => array.push(item));
  }
  if (is(Set)) {
    return builderOf(create<Set<unknown>>(), (set, item) => set.add(item));
  }
  if (is(Map)) return mapBuilder(create<Map<unknown, unknown>>());
  if (!is(Object.getPrototypeOf(Uint8Array))) return undefined;
  // Node's Buffer is made by `from`, and not by `new`.
  const Typed = Class as unknown as {
    from(items: ArrayLike<unknown>): TypedArray<unknown>;
  };
  const storage = new TypedStorage(Typed.from([]));
  return {
    add: (item) => storage.push(item),
    build: () => Typed.from(storage.items.subarray(0, storage.length)),
  };
}

function isStream<T>(items: unknown): items is ReadableStream<T> {
  return typeof (items as Partial<ReadableStream> | undefined)?.getReader ===
    "function";
}

/** Reads with a reader, since not every browser can iterate over a stream. */
async function addChunks<T>(
  builder: Builder<T, unknown>,
  stream: ReadableStream<T>,
): Promise<void> {
  const reader = stream.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) builder.add(next.value);
  } catch (error) {
    // A failure to cancel must not hide the reason for it.
    await reader.cancel(error).catch(() => {});
    throw error;
  } finally {
    reader.releaseLock();
  }
}
