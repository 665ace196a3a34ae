import { typeError } from "../_internal/argument.ts";
import { extendsBuiltIn } from "../_internal/realm.ts";
import type { TypedArray } from "../_internal/typed_array.ts";
import { builderOf, buildFrom, mapBuilder } from "./_builders.ts";
import type { Collected, CollectTarget, OptionsOf } from "./_collect_types.ts";
import { TypedStorage } from "./array/_list_storage.ts";
import type { Builder, Collectable } from "./builder.ts";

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
