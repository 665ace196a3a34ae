import { typeError } from "../../../_internal/argument.ts";
import { tagOf } from "../../../_internal/bytes.ts";
import { isIterable } from "../../values/write/_door.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { callReading } from "../codec/_user_code.ts";
import type { Reading } from "../codec/_reading.ts";
import { iterableCodec } from "./arrays.ts";
import type { Contract } from "../contract.ts";

/** A class that `t.collection` can fill with items of type `T`. */
export interface CollectionClass<C, T> {
  /** Makes an instance that iterates over `items`, in their order. */
  from(items: T[]): C;
}

/** @internal */
type ItemIn<C> = C extends Iterable<infer Item> ? Item : never;
/** @internal */
type Filled<C, T> = unknown extends ItemIn<C> ? Iterable<T> & C : C;
/** @internal */
type Constructor<C = unknown> = abstract new (...parameters: never) => C;

/**
 * An iterable that a static `from` makes, as an array. A number that a typed
 * array would wrap, cut or overflow is an error.
 *
 * TypeScript cannot hand the item type to a generic class. Spell it on the class,
 * as `List<string>`, as a type argument, or in the contract's annotation.
 * Otherwise only iterating gives typed items.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Levels = t.collection(Int8Array, t.int32());
 * assert.deepEqual(Levels.deserialize("[1, -2]"), Int8Array.of(1, -2));
 * assert.throws(() => Levels.deserialize("[1, 300]"), { pointer: "/1" });
 * ```
 */
export function collection<C extends Iterable<unknown> = never>(
  target: NoInfer<
    unknown extends ItemIn<C> ? never : CollectionClass<C, ItemIn<C>>
  >,
  item: NoInfer<Contract<ItemIn<C>>>,
): Contract<C>;
/** As above, with the type that the class constructs. */
export function collection<C extends Iterable<unknown>, T>(
  target: CollectionClass<unknown, NoInfer<T>> & Constructor<C>,
  item: Contract<T> & NoInfer<Contract<ItemIn<C>>>,
): Contract<Filled<C, T>>;
/** As above, with the type that `from` returns, where there is no public constructor. */
export function collection<C extends Iterable<unknown>, T, Target>(
  target:
    & CollectionClass<C, NoInfer<T>>
    & Target
    & (Target extends Constructor<Iterable<unknown>> ? never : unknown),
  item: Contract<T> & NoInfer<Contract<ItemIn<C>>>,
): Contract<Filled<C, T>>;
export function collection(
  target: CollectionClass<unknown, unknown>,
  item: Contract,
): Contract {
  if (typeof target?.from !== "function") {
    throw typeError(
      "build a contract",
      "target",
      target,
      "a class with a static from(items)",
    );
  }
  const make = callReading((items: unknown[]) => target.from(items));
  function fill(items: unknown[], from: Reading, token: number): unknown {
    const result = make(items, from, token);
    if (ArrayBuffer.isView(result)) {
      checkStored(result as Uint8Array, items, from, token);
    }
    return result;
  }
  const accepts = (value: unknown): boolean =>
    typeof value === "object" && value !== null && isIterable(value);
  return new BaseContract(
    { kind: "collection", item },
    iterableCodec(codecOf(item, "item"), fill, "an iterable", accepts),
  );
}

/** Raises each item that a typed array changed. Only a narrow float may round. */
function checkStored(
  stored: ArrayLike<unknown>,
  items: unknown[],
  from: Reading,
  token: number,
): void {
  const kind = `${tagOf(stored)}`;
  const rounds = kind.startsWith("Float");
  for (let i = 0; i < items.length; i++) {
    if (stored[i] === items[i] || Object.is(stored[i], items[i])) continue;
    if (rounds && typeof items[i] === "number" && Number.isFinite(stored[i])) {
      continue;
    }
    from.mismatch(from.tape.item(token, i)!, `a number that fits in ${kind}`);
  }
}
