/**
 * Access to a collection's storage, with no copy and few checks. Each function
 * says what invalidates its result.
 *
 * @module
 */
import { checkInteger, typeError } from "../_internal/argument.ts";
import { Unproxied } from "../_internal/base_classes.ts";
import { Span } from "../memory/span.ts";
import { checkStore, type Store, type TypedArray } from "../memory/store.ts";
import { MAX_LENGTH } from "./array/_arrays.ts";
import {
  ArrayStorage,
  ListCollection,
  type ListStorage,
  TypedStorage,
} from "./array/_list_storage.ts";
import { HashedMapCollection } from "./base/_map_collection.ts";
import { BitArray } from "./bit_array.ts";
import type { Dictionary } from "./dictionary.ts";
import { ImmutableArray } from "./immutable_array.ts";
import { List } from "./list.ts";
import type { OrderedDictionary } from "./ordered_dictionary.ts";
import type { Stack } from "./stack.ts";
import type { HashedTable } from "./table/_table.ts";

/**
 * A span on the items of a list, or of a stack from the bottom up.
 *
 * Any change of length or capacity invalidates it: it may then show storage
 * that the collection has left or cleared. Nothing checks this. Detaching the
 * span's buffer, as a transfer or a BYOB read does, invalidates the list itself.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { List } from "@ferrule/core/collections";
 * import { asSpan } from "@ferrule/core/collections/marshal";
 *
 * const samples = List.typed(Float32Array);
 * samples.push(1, 2);
 * const view: Float32Array = asSpan(samples).subarray();
 * view[0] = 9;
 * assert.equal(samples.get(0), 9);
 * ```
 */
export function asSpan<T, S extends Store<T> = T[]>(
  list: List<T, S> | Stack<T>,
): Span<T, S> {
  const { items, length } = storageOf("take span", list);
  return Span.unchecked(items, 0, length) as Span<T> as Span<T, S>;
}

/**
 * Sets the length of a list or stack, usually to fill it through a span. New
 * items are zero in a typed list and otherwise `undefined`, never stale.
 *
 * A new length invalidates earlier spans and iterators.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { List } from "@ferrule/core/collections";
 * import { setCount } from "@ferrule/core/collections/marshal";
 *
 * const bytes = List.typed(Uint8Array);
 * bytes.push(7, 8);
 * setCount(bytes, 1);
 * setCount(bytes, 3);
 * assert.deepEqual([...bytes], [7, 0, 0]);
 * ```
 */
export function setCount<T>(list: List<T> | Stack<T>, count: number): void {
  checkInteger("set count", "count", count, 0, MAX_LENGTH);
  storageOf("set count", list).resize(count);
}

/**
 * A list that takes over an array or typed array, with no copy.
 *
 * Using `items` afterwards invalidates the list, which overwrites and resizes
 * an array as it needs. It never writes outside a typed array's own window, and
 * leaves that window when it grows.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { adoptList } from "@ferrule/core/collections/marshal";
 *
 * const list = adoptList(Int32Array.of(1, 2));
 * list.push(3);
 * assert.deepEqual([...list], [1, 2, 3]);
 * ```
 */
export function adoptList<S extends unknown[] | TypedArray>(
  items: S,
): List<S[number], S> {
  checkStore("adopt list", "items", items);
  if (!Array.isArray(items)) {
    return List.over(new TypedStorage<S[number]>(items));
  }
  if (!Object.isExtensible(items)) {
    throw new TypeError(
      'Cannot adopt list: "items" is frozen, sealed or cannot grow',
    );
  }
  return List.over(new ArrayStorage<S[number]>(items));
}

/** @ignore An immutable array whose type remembers its typed array, for `asArray`. The member is never there. */
type Over<S extends TypedArray> = ImmutableArray<S[number]> & {
  readonly "~store"?: S;
};

/** An immutable array over a typed array, with no copy, which `asArray` gives back with its type. */
export function asImmutableArray<S extends TypedArray>(items: S): Over<S>;
/**
 * An immutable array over an array or typed array, with no copy. Any later change
 * to `items` invalidates it, since the change shows through.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { asImmutableArray } from "@ferrule/core/collections/marshal";
 *
 * assert.equal(asImmutableArray("a,b".split(",")).get(1), "b");
 * ```
 */
export function asImmutableArray<T>(items: Store<T>): ImmutableArray<T>;
export function asImmutableArray<T>(items: Store<T>): ImmutableArray<T> {
  checkStore("wrap array", "items", items);
  return ImmutableArray.over(items);
}

/** The typed array that `asImmutableArray` was given, with no copy. */
export function asArray<A extends Over<TypedArray>>(
  array: "~store" extends keyof A ? A : never,
): NonNullable<A["~store"]>;
/**
 * The array inside an immutable array, with no copy. It stays valid for good,
 * unless it is written to, which changes `array` for all who share it.
 *
 * If `asImmutableArray` was given a typed array, that is what comes back. Where
 * the type is a bare `ImmutableArray`, the last signature gives it its type.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { asArray, asImmutableArray } from "@ferrule/core/collections/marshal";
 *
 * const items = [1, 2];
 * assert.equal(asArray(asImmutableArray(items)), items);
 * ```
 */
export function asArray<T>(array: ImmutableArray<T>): T[];
/** The typed array inside an immutable array, as in `asArray<number, Float64Array>(array)`. */
export function asArray<T, S extends TypedArray<T>>(
  array: ImmutableArray<T>,
): S;
export function asArray<T>(array: ImmutableArray<T>): Store<T> {
  if (array instanceof ImmutableArray) return ImmutableArray.itemsOf(array);
  throw typeError("unwrap array", "array", array, "an ImmutableArray");
}

/**
 * The bytes of a bit array, with no copy. Bit `i` is bit `i % 8` of byte
 * `i >> 3`, counted from the least significant, as in .NET.
 *
 * The view stays valid for good, and writing to it changes the bits. The spare
 * bits of the last byte are ignored, and only such a write makes them other than
 * zero. Detaching its buffer invalidates the bit array.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { BitArray } from "@ferrule/core/collections";
 * import { asBytes } from "@ferrule/core/collections/marshal";
 *
 * const bits = new BitArray(10);
 * asBytes(bits).set([0b101, 0b10]);
 * assert.deepEqual([...bits], [0, 2, 9]);
 * ```
 */
export function asBytes(bits: BitArray): Uint8Array<ArrayBuffer> {
  if (bits instanceof BitArray) return BitArray.bytesOf(bits);
  throw typeError("take bytes", "bits", bits, "a BitArray");
}

/** The place of one value in a dictionary. */
export interface ValueRef<V> {
  /** The value, which is read and written with no further call of the comparer. */
  value: V;
  /** Whether the key was added to make this reference. */
  readonly added: boolean;
}

/**
 * A reference to the value of `key`, which is first added with the value
 * `options.initial` if it is absent. The comparer hashes the key once.
 *
 * Adding or removing any key invalidates it, and using it then throws.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Dictionary } from "@ferrule/core/collections";
 * import { valueRef } from "@ferrule/core/collections/marshal";
 *
 * const counts = new Dictionary<string, number>();
 * for (const letter of "abca") valueRef(counts, letter, { initial: 0 }).value++;
 * assert.equal(counts.get("a"), 2);
 * assert.equal(valueRef(counts, "z"), undefined);
 * ```
 */
export function valueRef<K, V>(
  dictionary: Dictionary<K, V> | OrderedDictionary<K, V>,
  key: K,
  options: { initial: V },
): ValueRef<V>;
/** A reference to the value of `key`, or `undefined` if it is absent. */
export function valueRef<K, V>(
  dictionary: Dictionary<K, V> | OrderedDictionary<K, V>,
  key: K,
): ValueRef<V> | undefined;
export function valueRef<K, V>(
  dictionary: Dictionary<K, V> | OrderedDictionary<K, V>,
  key: K,
  options?: { initial: V },
): ValueRef<V> | undefined {
  if (!(dictionary instanceof HashedMapCollection)) {
    const expected = "a Dictionary or an OrderedDictionary";
    throw typeError("take reference", "dictionary", dictionary, expected);
  }
  const table = HashedMapCollection.tableOf(dictionary);
  if (options !== undefined && !("initial" in Object(options))) {
    throw typeError("take reference", "options", options, "{ initial }");
  }
  const { size } = table;
  const place = options
    ? table.locateOrAdd(key, options.initial)
    : table.locate(key);
  return place === undefined
    ? undefined
    : new CheckedRef(table, place, table.size > size);
}

function storageOf<T>(
  action: string,
  list: List<T> | Stack<T>,
): ListStorage<T> {
  if (list instanceof ListCollection) return ListCollection.storageOf(list);
  throw typeError(action, "list", list, "a List or a Stack");
}

/** A reference that throws once its place may hold the value of another key. */
class CheckedRef<K, V> extends Unproxied implements ValueRef<V> {
  readonly added: boolean;
  readonly #table: HashedTable<K, V>;
  readonly #place: unknown;
  readonly #version: number;
  readonly #size: number;

  constructor(table: HashedTable<K, V>, place: unknown, added: boolean) {
    super();
    this.added = added;
    this.#table = table;
    this.#place = place;
    this.#version = table.version;
    this.#size = table.size;
  }

  get value(): V {
    return this.#unchanged().read(this.#place);
  }

  set value(value: V) {
    this.#unchanged().write(this.#place, value);
  }

  #unchanged(): HashedTable<K, V> {
    const table = this.#table;
    if (table.version === this.#version && table.size === this.#size) {
      return table;
    }
    throw new TypeError(
      "Cannot use reference: a key has been added or removed since it was taken",
    );
  }
}
