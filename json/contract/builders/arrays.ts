import type { Write } from "../../values/_writing.ts";
import { builderOptions, contractList, type OrIndex } from "../_arguments.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { ARRAY_TAGS, type Codec, withReasons } from "../_codec.ts";
import { refuse } from "../_faults.ts";
import type { InputOf } from "../_input_types.ts";
import { isSetLike } from "../_kinds.ts";
import { countConstraints } from "../constraints/_constraint.ts";
import type { Contract, Infer } from "../contract.ts";
import type { LengthOptions, ReasonOptions } from "../contract_options.ts";
import { arrayCodec, collectionCodec } from "./_array_codec.ts";

/**
 * An array. Writing also takes a `List` or the like for it, and
 * `serializeToStream` any sync or async iterable.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.array(t.bigint()).deserialize("[1, 2]"), [1n, 2n]);
 * assert.throws(() => t.array(t.bigint(), { minLength: 1 }).deserialize("[]"), { rule: "minLength" });
 * ```
 */
export function array<T, Input = unknown>(
  item: Contract<T, Input>,
  options?: OrIndex<LengthOptions>,
): Contract<T[], Input[]> {
  const own = builderOptions(options);
  const { list, declared } = countConstraints("the array", own);
  return new BaseContract(
    { kind: "array", item, ...declared },
    withReasons(arrayCodec(codecOf(item, "item"), list), own?.reason),
    (change) => array(change(item), { ...declared, reason: own?.reason }),
  );
}

/**
 * An array of exactly these items.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.tuple([t.string(), t.number()]).deserialize('["kg", 81]'), ["kg", 81]);
 * ```
 */
export function tuple<const C extends readonly Contract[]>(
  items: C,
  options?: OrIndex<ReasonOptions>,
): Contract<
  { -readonly [K in keyof C]: Infer<C[K]> },
  { -readonly [K in keyof C]: InputOf<C[K]> }
> {
  const reason = builderOptions(options)?.reason;
  const list = contractList("items", items);
  const codecs = list.map((item) => codecOf(item, "items"));
  const expected = `an array of ${codecs.length} item${
    codecs.length === 1 ? "" : "s"
  }`;
  const accepts = (value: unknown): value is unknown[] =>
    Array.isArray(value) && value.length === codecs.length;
  const writeItem: Write = (to, item) =>
    codecs[to.out.nextKey as number]!.write(to, item);
  const codec: Codec<unknown[]> = {
    tags: ARRAY_TAGS,
    expected: () => expected,
    read(from, at): unknown[] {
      const items = from.items(at);
      if (items?.length !== codecs.length) {
        return from.mismatch(at, expected, items && `it has ${items.length}`);
      }
      for (let i = 0; i < codecs.length; i++) {
        items[i] = from.entry(codecs[i]!.read, items[i], i);
      }
      return items;
    },
    accepts,
    write(to, value): void {
      if (!accepts(value)) {
        refuse(
          to.out,
          value,
          expected,
          Array.isArray(value) ? `it has ${value.length}` : undefined,
        );
      }
      to.out.startArray();
      to.entries(value, writeItem);
      to.close();
    },
  };
  return new BaseContract(
    { kind: "tuple", items: list },
    withReasons(codec as Codec<never>, reason),
    (change) => tuple(list.map((item) => change(item)), { reason }),
  );
}

/**
 * A `Set`, as an array. An item that is repeated counts once, or under
 * `duplicates: "reject"` is an error. Writing also takes a `HashSet` or the like.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.set(t.string()).deserialize('["a", "b"]'), new Set(["a", "b"]));
 * ```
 */
export function set<T, Input = unknown>(
  item: Contract<T, Input>,
  options?: OrIndex<LengthOptions>,
): Contract<Set<T>, Input[]> {
  const own = builderOptions(options);
  const { list, declared } = countConstraints("the set", own);
  const codec = collectionCodec(codecOf(item, "item"), list, {
    make: (items) => new Set(items),
    accepts: isSetLike,
    expected: "a Set",
  });
  return new BaseContract(
    { kind: "set", item, ...declared },
    withReasons(codec, own?.reason),
    (change) => set(change(item), { ...declared, reason: own?.reason }),
  );
}
