import { typeError } from "../memory/_argument.ts";
import type { TypedArray } from "../memory/store.ts";
import { buildFrom, filling, fillingMap } from "./_filling.ts";
import { TypedStore } from "./_list_store.ts";
import type { Builder, Collectable } from "./builder.ts";
import type { Deque } from "./deque.ts";
import type { Dictionary } from "./dictionary.ts";
import type { HashSet } from "./hash_set.ts";
import type { ImmutableArray } from "./immutable_array.ts";
import type { List } from "./list.ts";
import type { OrderedDictionary } from "./ordered_dictionary.ts";
import type { OrderedSet } from "./ordered_set.ts";
import type { PriorityQueue } from "./priority_queue.ts";
import type { Stack } from "./stack.ts";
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

/** The options of a `Target`'s builder. @internal */
export type OptionsOf<Target> = Target extends
  { builder(options?: infer O): unknown } ? O : never;

function builderFor<T>(Target: unknown, options: unknown): Builder<T, unknown> {
  const joined = Target as
    | Partial<Collectable<T, unknown, unknown>>
    | undefined;
  if (typeof joined?.builder === "function") return joined.builder(options);
  const builder = typeof Target === "function" && builtInBuilder(Target);
  if (!builder) {
    const expected =
      "Array, Set, Map, a class of typed array, or have a builder method";
    throw typeError("collect", "Target", Target, expected);
  }
  if (options !== undefined) {
    throw typeError(
      "collect",
      "options",
      options,
      "absent for a built-in collection",
    );
  }
  return builder;
}

function builtInBuilder(
  Class: NewableFunction,
): Builder<unknown, unknown> | undefined {
  const is = (Base: new () => unknown) =>
    Class === Base || Class.prototype instanceof Base;
  const create = <C>(): C => Reflect.construct(Class, []);
  if (is(Array)) {
    return filling(create<unknown[]>(), (array, item) => array.push(item));
  }
  if (is(Set)) {
    return filling(create<Set<unknown>>(), (set, item) => set.add(item));
  }
  if (is(Map)) return fillingMap(create<Map<unknown, unknown>>());
  if (!is(Object.getPrototypeOf(Uint8Array))) return undefined;
  const store = new TypedStore<unknown>(create());
  return {
    add: (item) => store.push(item),
    build: () =>
      Reflect.construct(Class, [store.items.subarray(0, store.length)]),
  };
}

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
  options?: OptionsOf<Target>,
): Collected<T, Target> {
  return buildFrom(builderFor<T>(Target, options), items) as Collected<
    T,
    Target
  >;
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
 * const tags = await collectAsync(ReadableStream.from(["a", "b", "a"]), HashSet);
 * assert.deepEqual([...tags], ["a", "b"]);
 * ```
 */
export async function collectAsync<T, Target extends CollectTarget<T>>(
  items: AsyncIterable<T> | ReadableStream<T> | Iterable<T | PromiseLike<T>>,
  Target: Target,
  options?: OptionsOf<Target>,
): Promise<Collected<T, Target>> {
  const builder = builderFor<T>(Target, options);
  if (items instanceof ReadableStream) {
    // Not every browser can iterate over a stream.
    await items.pipeTo(
      new WritableStream({ write: (item) => void builder.add(item) }),
    );
  } else {
    for await (const item of items) builder.add(item);
  }
  return builder.build() as Collected<T, Target>;
}
