// The members of an object whose names are data: a record or a map.

import { TOKEN_WORDS } from "../../document/_tape.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { sortByName } from "../../writer/_names.ts";
import type { Codec } from "../codec/_codec.ts";
import { describeValue, nameTaken, refuse } from "../codec/_faults.ts";
import { isMapLike } from "../codec/_kinds.ts";
import type { Reading } from "../codec/_reading.ts";

/**
 * The keys of an object's members, each with the token of its value. Repeated
 * keys are settled as `duplicates` says, so a value that is replaced is never read.
 */
export function readKeys<K>(
  key: Codec<K>,
  from: Reading,
  object: number,
): Map<K, number> {
  const { tape } = from;
  const entries = new Map<K, number>();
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
  return entries;
}

/** Puts the value in place of each token that {@linkcode readKeys} gave. */
export function readValues<K, V>(
  value: Codec<V>,
  from: Reading,
  tokens: Map<K, number>,
): Map<K, V> {
  const entries: Map<K, unknown> = tokens;
  for (const [key, token] of tokens) {
    if (from.ruledOut) break;
    entries.set(key, value.read(from, token));
  }
  return entries as Map<K, V>;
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
export function mapWriter(key: Codec, value: Codec, distinct: boolean): Write {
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
