import { typeError } from "../../../_internal/argument.ts";
import { setOwn } from "../../_core/plain_values.ts";
import { TOKEN_WORDS } from "../../document/_tape.ts";
import { sortNames } from "../../writer/_names.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import {
  type Codec,
  OBJECT_TAGS,
  STRING_TAGS,
  withReasons,
} from "../codec/_codec.ts";
import { AN_OBJECT, refuse } from "../codec/_faults.ts";
import { isMapLike, isPlain } from "../codec/_kinds.ts";
import { withHandling } from "../codec/_number_handling.ts";
import {
  type Converting,
  isAbsent,
  UNFIT,
  type Unfit,
} from "../codec/_parsed.ts";
import type { Reading } from "../codec/_reading.ts";
import { callQuietly, callReading } from "../codec/_user_code.ts";
import { builderOptions, type OrIndex } from "../constraints/_reasons.ts";
import type { Contract } from "../contract.ts";
import type { ReasonOptions } from "../contract_options.ts";
import { mapWriter, readKeys, readValues } from "./_entries.ts";
import { repeatedKeys } from "./_repeats.ts";
import type { CollectionClass } from "./collection.ts";
import { string } from "./scalars.ts";

/**
 * An object with any names, as a plain object. `__proto__` is an ordinary key.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.record(t.int32()).deserialize('{"a": 1, "b": 2}'), { a: 1, b: 2 });
 * ```
 */
export function record<V, Input = unknown>(
  value: Contract<V, Input>,
  options?: OrIndex<ReasonOptions>,
): Contract<Record<string, V>, Record<string, Input>> {
  const reason = builderOptions(options)?.reason;
  const key = string();
  const keyCodec = codecOf(key, "key");
  const codec = codecOf(value, "value");
  const whole: Codec<Record<string, V>> = {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, token): Record<string, V> {
      if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
      const result = {};
      for (
        const [name, item] of readValues(
          codec,
          from,
          readKeys(keyCodec, from, token),
        )
      ) {
        setOwn(result, name, item);
      }
      return result;
    },
    convert(call, parsed): Record<string, V> | Unfit {
      if (!call.isObject(parsed)) return UNFIT;
      const result = {};
      for (const name of Object.keys(parsed)) {
        if (isAbsent(parsed[name])) continue;
        const item = codec.convert(call, parsed[name]);
        if (item === UNFIT) return UNFIT;
        setOwn(result, name, item);
      }
      return result;
    },
    accepts: isPlain,
    write(to, object): void {
      if (!isPlain(object)) refuse(to.out, object, "a plain object");
      to.out.startObject();
      const names = Object.keys(object);
      to.entries(
        to.out.settings.sortKeys ? sortNames(names) : names,
        (to, name) => {
          const item = object[name];
          if (item === undefined && codec.absence !== undefined) return;
          to.out.name(name);
          codec.write(to, item);
        },
      );
      to.close();
    },
  };
  return new BaseContract(
    { kind: "record", key, value },
    withReasons(whole, reason),
    (change) => record(change(value), { reason }),
  );
}

/** @internal Whatever has a `from(entries)`. */
type MakesMap<C, K, V> = CollectionClass<C, [K, V]>;
/** @internal */
type Constructor<C> = abstract new (...parameters: never) => C;
/** @internal Any map with these keys and values. */
type MapOf<K, V> = Iterable<readonly [K, V]> & { get(key: K): V | undefined };
/** @internal A map of the class `C`, which is typed as far as it can be if `C` has no type arguments. */
type Filled<C, K, V> = C extends MapOf<K, V> ? C : MapOf<K, V> & C;
/** @internal Refuses a class whose type arguments are for other entries. */
type Holds<C, K, V> = C extends Iterable<infer Entry>
  ? [K, V] extends Entry ? unknown : never
  : never;

/**
 * As below, but read `into` another class of map: one with a static `from(entries)`,
 * and `size`, `get` and `entries`. Spell the types on a generic class.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Dictionary } from "@ferrule/core/collections";
 * import { t } from "@ferrule/core/json";
 *
 * const Stock = t.map(t.string(), t.int32(), { into: Dictionary<string, number> });
 * assert.equal(Stock.deserialize('{"bolts": 7}').get("bolts"), 7);
 * ```
 */
export function map<K, V, C, Input = unknown>(
  key: Contract<K>,
  value: Contract<V, Input>,
  options: ReasonOptions & {
    into: Constructor<C> & NoInfer<MakesMap<unknown, K, V> & Holds<C, K, V>>;
  },
): Contract<Filled<C, K, V>, Record<string, Input>>;
/** As above, for a map that needs options: `into: { from: (entries) => Dictionary.from(entries, { comparer }) }`. */
export function map<K, V, C, Input = unknown>(
  key: Contract<K>,
  value: Contract<V, Input>,
  options: ReasonOptions & {
    into: MakesMap<C, NoInfer<K>, NoInfer<V>> & { call?: undefined };
  },
): Contract<C, Record<string, Input>>;
/**
 * A `Map`, as an object. A key may be anything that is written as a string or a
 * number, and a number is then quoted. Two spellings of one number are one key.
 * Writing also takes a `Dictionary` or the like.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Names = t.map(t.bigint(), t.string());
 * assert.deepEqual(Names.deserialize('{"9007199254740993": "a"}'), new Map([[9007199254740993n, "a"]]));
 * ```
 */
export function map<K, V, Input = unknown>(
  key: Contract<K>,
  value: Contract<V, Input>,
  options?: ReasonOptions,
): Contract<Map<K, V>, Record<string, Input>>;
export function map(
  key: Contract,
  value: Contract,
  options?: ReasonOptions & { into?: MakesMap<unknown, unknown, unknown> },
): Contract {
  const { into, reason } = builderOptions(options) ?? {};
  if (into !== undefined && typeof into?.from !== "function") {
    throw typeError(
      "build a contract",
      "into",
      into,
      "a class with a static from(entries)",
    );
  }
  const make = into && ((entries: [unknown, unknown][]) => into.from(entries));
  const rebuilt = (key: Contract, value: Contract): Contract =>
    new BaseContract(
      { kind: "map", key, value },
      withReasons(mapCodec(key, value, make), reason),
      (change) => rebuilt(change(key), change(value)),
    );
  return rebuilt(key, value);
}

/** Makes a map of another class than `Map`. */
type Make = (entries: [unknown, unknown][]) => unknown;

function mapCodec(
  key: Contract,
  value: Contract,
  make: Make | undefined,
): Codec {
  const keyCodec = withHandling(codecOf(key, "key"), { quotedNumbers: true });
  const codec = codecOf(value, "value");
  if (!(keyCodec.tags & STRING_TAGS)) {
    throw new TypeError(
      `Cannot build a contract: "key" is for ${keyCodec.expected()}, but must be for strings or numbers`,
    );
  }
  // Different keys of these kinds have different names.
  const distinct = /^(?:string|number|integer|int32|bigint|decimal)$/.test(
    key.shape.kind,
  );

  function read(from: Reading, token: number): unknown {
    if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
    const before = from.issueCount;
    const keys = readKeys(keyCodec, from, token);
    if (make === undefined) return readValues(codec, from, keys);
    const tokens = [...keys.values()];
    const entries = [...readValues(codec, from, keys)];
    if (from.issueCount > before) return undefined;
    const result = callReading(from, token, make, entries);
    if (from.tape.settings.duplicates === "last") return result;
    // Its comparer may take keys for the same that a `Map` does not. Left alone, it keeps the last.
    const repeats = new Set(
      repeatedKeys(result, [...keys.keys()], () => make(entries)),
    );
    for (const index of repeats) from.replaces(tokens[index]! - TOKEN_WORDS);
    return repeats.size === 0
      ? result
      : make(entries.filter((_, index) => !repeats.has(index)));
  }

  function convert(call: Converting, parsed: unknown): unknown {
    if (!call.isObject(parsed)) return UNFIT;
    const entries = new Map();
    for (const name of Object.keys(parsed)) {
      if (isAbsent(parsed[name])) continue;
      const entryKey = keyCodec.convert(call, name);
      if (entryKey === UNFIT) return UNFIT;
      const item = codec.convert(call, parsed[name]);
      if (item === UNFIT) return UNFIT;
      entries.set(entryKey, item);
    }
    return make === undefined ? entries : callQuietly(make, [...entries]);
  }

  return {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read,
    convert,
    accepts: isMapLike,
    write: mapWriter(keyCodec, codec, distinct),
  };
}
