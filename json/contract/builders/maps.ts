// The builders of objects whose names are data: `t.record` and `t.map`.

import { builderOptions, buildError, type OrIndex } from "../_arguments.ts";
import { typeError } from "../../../_internal/argument.ts";
import { setOwn } from "../../_core/plain_values.ts";
import { isOmitted } from "../../values/_to_json.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { sortByName, sortNames } from "../../writer/_names.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import {
  type Codec,
  OBJECT_TAGS,
  STRING_TAGS,
  withHandling,
  withReasons,
} from "../_codec.ts";
import { AN_OBJECT, describeValue, nameTaken, refuse } from "../_faults.ts";
import { hasName, isMapLike, isPlain, type Struct } from "../_kinds.ts";
import type { Reading } from "../_reading.ts";
import { callReading, withUserCode } from "../_user_code.ts";
import type { CollectionClass, Contract } from "../contract.ts";
import type { ReasonOptions } from "../contract_options.ts";
import { repeatedKeys } from "./_array_codec.ts";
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
  const codec = codecOf(value, "value");
  const whole: Codec<Record<string, V>> = {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, at): Record<string, V> {
      const object = from.object(at);
      if (object === undefined) return from.mismatch(at, AN_OBJECT);
      const result = (from.owns ? object : {}) as Struct;
      from.forEachMember(object, (member, name) => {
        if (from.ruledOut) return;
        const item = from.entry(codec.read, member, name);
        if (!from.owns || !Object.is(item, member)) setOwn(result, name, item);
      });
      return result as Record<string, V>;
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
type MapClass<C> = abstract new (...parameters: never) => C;
/** @internal Any map with these keys and values. */
type MapOf<K, V> = Iterable<readonly [K, V]> & { get(key: K): V | undefined };
/** @internal A map of the class `C`, which is typed as far as it can be if `C` has no type arguments. */
type FilledMap<C, K, V> = C extends MapOf<K, V> ? C : MapOf<K, V> & C;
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
    into: MapClass<C> & NoInfer<MakesMap<unknown, K, V> & Holds<C, K, V>>;
  },
): Contract<FilledMap<C, K, V>, Record<string, Input>>;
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
    throw buildError(
      `"key" is for ${keyCodec.expected()}, but must be for strings or numbers`,
    );
  }
  // Different keys of these kinds have different names.
  const distinct = /^(?:string|number|integer|int32|bigint|decimal)$/.test(
    key.shape.kind,
  );

  function readEntries(from: Reading, at: unknown): Entry[] {
    const entries = readKeys(keyCodec, from, at);
    if (entries === undefined) return from.mismatch(at, AN_OBJECT);
    for (let i = 0; i < entries.length && !from.ruledOut; i++) {
      const entry = entries[i]!;
      entry.value = from.entry(codec.read, entry.value, entry.label);
    }
    return entries;
  }

  function fillOther(from: Reading, at: unknown, entries: Entry[]): unknown {
    const pairs = entries.map(toPair);
    const result = callReading(from, at, make!, pairs);
    if (from.settings.duplicates === "last") return result;
    // Its comparer may take keys for the same that a `Map` does not. Left alone, it keeps the last.
    const keys = entries.map(({ key }) => key);
    const repeats = new Set(repeatedKeys(result, keys, () => make!(pairs)));
    for (const index of repeats) from.replaces(entries[index]!.name);
    return repeats.size === 0
      ? result
      : make!(pairs.filter((_, index) => !repeats.has(index)));
  }

  return {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read: make === undefined
      ? (from, at) => {
        const entries = readEntries(from, at);
        return entries && new Map(entries.map(toPair));
      }
      : withUserCode(readEntries, fillOther),
    accepts: isMapLike,
    write: mapWriter(keyCodec, codec, distinct),
  };
}

/** One entry of a map that is being read. */
interface Entry {
  readonly key: unknown;
  /** The reference of its name, and the text of that for a pointer. */
  readonly name: unknown;
  readonly label: string;
  /** The reference of its value, and once that is read, the value. */
  value: unknown;
}

function toPair({ key, value }: Entry): [unknown, unknown] {
  return [key, value];
}

/**
 * The entries of an object, or of a `Map` that is being checked. Repeated keys are
 * settled as `duplicates` says, so a value that is replaced is never read.
 */
function readKeys(
  codec: Codec,
  from: Reading,
  at: unknown,
): Entry[] | undefined {
  const object = isMapLike(at) ? undefined : from.object(at);
  const members = isMapLike(at)
    ? Array.from(at.entries(), ([key, value]) => [
      hasName(key) ? String(key) : key,
      isOmitted(value) ? undefined : value,
    ])
    : object === undefined
    ? undefined
    : from.names(object).map((name) => [name, from.valueAfter(object, name)]);
  if (members === undefined) return undefined;

  const entries = new Map<unknown, Entry>();
  const byLabel = new Map<string, unknown>();
  for (const [name, value] of members) {
    if (value === undefined) continue;
    const label = from.string(name) ?? from.describe(name);
    const start = from.issues.length;
    let key = from.entry(codec.read, name, label);
    if (from.issues.length > start) continue;
    // A key that is an object is new each time, so it is known by its name.
    if (typeof key === "object" && typeof name !== "object") {
      byLabel.set(label, key = byLabel.get(label) ?? key);
    }
    if (!entries.has(key) || from.replaces(name)) {
      entries.set(key, { key, name, label, value });
    }
  }
  return [...entries.values()];
}

/** Writes a key as the next name, and returns that. */
function writeKey(to: Writing, codec: Codec, key: unknown): string {
  const label = typeof key === "object" ? describeValue(key) : String(key);
  return to.out.nameFromValue(
    label,
    () => to.attempt(codec.write, key, Infinity, null),
  ) ?? refuse(to.out, key, "a key that is written as a string");
}

/** A map's entries in the order of their names. Only writing a key shows its name. */
function sortEntries(
  to: Writing,
  codec: Codec,
  entries: [unknown, unknown][],
): [unknown, unknown][] {
  const mark = to.out.mark();
  const named = entries.map((entry) => {
    const name = writeKey(to, codec, entry[0]);
    to.out.rewind(mark);
    return { name, entry };
  });
  return sortByName(named, ({ name }) => name).map(({ entry }) => entry);
}

/** Writes a `Map` or the like. With `distinct`, different keys of a `Map` are sure to have different names. */
function mapWriter(key: Codec, value: Codec, distinct: boolean): Write {
  const isAbsent = (item: unknown): boolean =>
    item === undefined && value.absence !== undefined;
  return (to, map) => {
    if (!isMapLike(map)) refuse(to.out, map, "a Map");
    const names = distinct && map instanceof Map
      ? undefined
      : new Set<string>();
    to.out.startObject();
    const entries = to.out.settings.sortKeys
      ? sortEntries(
        to,
        key,
        [...map.entries()].filter(([, item]) => !isAbsent(item)),
      ).values()
      : map.entries();
    to.each(entries, (to, [entryKey, item]) => {
      if (isAbsent(item)) return;
      const name = writeKey(to, key, entryKey);
      if (names?.has(name)) throw to.out.errorAtNext(nameTaken(name));
      names?.add(name);
      value.write(to, item);
    });
    to.close();
  };
}
