import { tagOf } from "../../../_internal/bytes.ts";
import { TOKEN_WORDS } from "../../document/_tape.ts";
import { setOwn } from "../../_core/set_own.ts";
import type { Writing } from "../../values/write/_door.ts";
import { sortByName, sortNames } from "../../writer/_door.ts";
import {
  AN_OBJECT,
  type Codec,
  describeValue,
  nameTaken,
  OBJECT_TAGS,
  refuse,
  STRING_TAGS,
} from "../codec/_codec.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { withHandling } from "../codec/_number_handling.ts";
import type { Reading } from "../codec/_reading.ts";
import type { Contract } from "../contract.ts";
import { string } from "./scalars.ts";

/** Reads the members of an object, with repeated keys settled as `duplicates` says. */
function readEntries<K, V>(
  key: Codec<K>,
  value: Codec<V>,
  from: Reading,
  object: number,
): Map<K, V> {
  const { tape } = from;
  // First the token of each value, so that one that is replaced is never read.
  const entries = new Map<unknown, unknown>();
  let byName: Map<string, K> | undefined;
  const closer = tape.closer(object);
  for (
    let name = object + TOKEN_WORDS;
    name < closer;
    name = tape.next(name + TOKEN_WORDS)
  ) {
    const before = from.issueCount;
    let read = key.read(from, name);
    if (typeof read === "object") {
      // Such a key is new each time, so it is known by its name.
      const text = tape.string(name);
      (byName ??= new Map()).set(text, read = byName.get(text) ?? read);
    }
    if (
      from.issueCount === before && (!entries.has(read) || from.replaces(name))
    ) {
      entries.set(read, name + TOKEN_WORDS);
    }
  }
  for (const [read, token] of entries) {
    if (from.ruledOut) break;
    entries.set(read, value.read(from, token as number));
  }
  return entries as Map<K, V>;
}

/** Whether a value is no instance of a class, whose keys might show none of its data. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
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
export function record<V>(value: Contract<V>): Contract<Record<string, V>> {
  const key = string();
  const keyCodec = codecOf(key, "key");
  const codec = codecOf(value, "value");
  return new BaseContract({ kind: "record", key, value }, {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, token): Record<string, V> {
      if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
      const result = {};
      for (const [name, item] of readEntries(keyCodec, codec, from, token)) {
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
  });
}

/**
 * A `Map`, as an object. A key may be anything that is written as a string or a
 * number, and a number is then quoted. Two spellings of one number are one key.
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
export function map<K, V>(
  key: Contract<K>,
  value: Contract<V>,
): Contract<Map<K, V>> {
  const keyCodec = withHandling(codecOf(key, "key"), { quotedNumbers: true });
  const codec = codecOf(value, "value");
  if (!(keyCodec.tags & STRING_TAGS)) {
    throw new TypeError(
      `Cannot build a contract: "key" is for ${keyCodec.expected()}, but must be for strings or numbers`,
    );
  }
  const accepts = (entries: unknown): entries is Map<unknown, unknown> =>
    entries instanceof Map || tagOf(entries) === "Map";
  const isAbsent = (item: unknown): boolean =>
    item === undefined && codec.absence !== undefined;
  // Different keys of these kinds have different names.
  const distinct = /^(?:string|number|int32|bigint|decimal)$/.test(
    key.shape.kind,
  );
  return new BaseContract({ kind: "map", key, value }, {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read: (from, token) =>
      from.tape.isObject(token)
        ? readEntries(keyCodec, codec, from, token)
        : from.mismatch(token, AN_OBJECT),
    accepts,
    write(to, entries): void {
      if (!accepts(entries)) refuse(to.out, entries, "a Map");
      const names = distinct ? undefined : new Set<string>();
      to.out.startObject();
      const ordered = to.out.settings.sortKeys
        ? sortEntries(
          to,
          keyCodec,
          [...entries].filter(([, item]) => !isAbsent(item)),
        )
        : entries;
      to.each(ordered[Symbol.iterator](), (to, [entryKey, item]) => {
        if (isAbsent(item)) return;
        const name = writeKey(to, keyCodec, entryKey);
        if (names?.has(name)) throw to.out.errorAtNext(nameTaken(name));
        names?.add(name);
        codec.write(to, item);
      });
      to.close();
    },
  });
}
