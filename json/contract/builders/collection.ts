import { tagOf, typeError } from "../../../_internal/argument.ts";
import { builderOptions } from "../_arguments.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { withReasons } from "../_codec.ts";
import { isSequence } from "../_kinds.ts";
import { countConstraints } from "../constraints/_constraint.ts";
import type { CollectionClass, Contract } from "../contract.ts";
import type { LengthOptions } from "../contract_options.ts";
import { collectionCodec } from "./_array_codec.ts";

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
  options?: LengthOptions,
): Contract<C, unknown[]>;
/** As above, with the type that the class constructs. */
export function collection<C extends Iterable<unknown>, T, Input = unknown>(
  target: CollectionClass<unknown, NoInfer<T>> & Constructor<C>,
  item: Contract<T, Input> & NoInfer<Contract<ItemIn<C>>>,
  options?: LengthOptions,
): Contract<Filled<C, T>, Input[]>;
/** As above, with the type that `from` returns, where there is no public constructor. */
export function collection<
  C extends Iterable<unknown>,
  T,
  Target,
  Input = unknown,
>(
  target:
    & CollectionClass<C, NoInfer<T>>
    & Target
    & (Target extends Constructor<Iterable<unknown>> ? never : unknown),
  item: Contract<T, Input> & NoInfer<Contract<ItemIn<C>>>,
  options?: LengthOptions,
): Contract<Filled<C, T>, Input[]>;
export function collection(
  target: CollectionClass<unknown, unknown>,
  item: Contract,
  options?: LengthOptions,
): Contract {
  return collectionOf(target, item, { ...builderOptions(options) });
}

function collectionOf(
  target: CollectionClass<unknown, unknown>,
  item: Contract,
  options: LengthOptions,
): Contract {
  if (typeof target?.from !== "function") {
    throw typeError(
      "build a contract",
      "target",
      target,
      "a class with a static from(items)",
    );
  }
  const { list, declared } = countConstraints("the array", options);
  const codec = collectionCodec(codecOf(item, "item"), list, {
    make: (items) => target.from(items),
    changed: changedNumbers,
    accepts: isSequence,
    expected: "an iterable",
  });
  return new BaseContract(
    { kind: "collection", item, ...declared },
    withReasons(codec, options.reason),
    (change) => collectionOf(target, change(item), options),
  );
}

/** The items that a typed array has changed, if there are any. Only a narrow float may round. */
function changedNumbers(
  collection: unknown,
  items: unknown[],
): { indexes: number[]; expected: string } | undefined {
  if (!ArrayBuffer.isView(collection)) return undefined;
  const stored = collection as Uint8Array;
  const kind = `${tagOf(stored)}`;
  const rounds = kind.startsWith("Float");
  const indexes: number[] = [];
  for (let i = 0; i < items.length; i++) {
    if (stored[i] === items[i] || Object.is(stored[i], items[i])) continue;
    if (rounds && typeof items[i] === "number" && Number.isFinite(stored[i])) {
      continue;
    }
    indexes.push(i);
  }
  return indexes.length === 0
    ? undefined
    : { indexes, expected: `a number that fits in ${kind}` };
}
