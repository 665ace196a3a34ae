// What `t.array`, `t.set` and `t.collection` share: a JSON array of like items.

import { CLOSE_BRACKET, COMMA, OPEN_BRACKET } from "../../_core/ascii.ts";
import { shorten } from "../../json_error.ts";
import { isIterable } from "../../values/_to_json.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import {
  ARRAY_TAGS,
  checkConstraints,
  type Codec,
  meeting,
} from "../_codec.ts";
import { refuse } from "../_faults.ts";
import { generateLoop, HotCode } from "../_generate.ts";
import { IndexReading } from "../_index_reading.ts";
import { isList, isSequence } from "../_kinds.ts";
import type { Read, Reading } from "../_reading.ts";
import { callReading, withUserCode } from "../_user_code.ts";
import { type Constraint, firstBroken } from "../constraints/_constraint.ts";

/** Constraints on a number of items. */
type Lengths = readonly Constraint<number>[];

const AN_ARRAY = "an array";

export function arrayCodec<T>(item: Codec<T>, lengths: Lengths): Codec<T[]> {
  const { read, write, passes, put } = item;
  const bounded = lengths.length > 0;
  const loop = new HotCode(() => passes && generateLoop(passes, lengths));
  return {
    tags: ARRAY_TAGS,
    expected: () => AN_ARRAY,
    constraints: lengths,
    read(from, at): T[] {
      const taken = Array.isArray(at) && loop.use(at.length)?.(at, from);
      if (taken) return taken as T[];
      const items = from.items(at);
      if (items === undefined) return from.mismatch(at, AN_ARRAY);
      if (bounded) checkConstraints(from, at, lengths, items.length);
      const { issues } = from;
      let start = issues.length;
      for (let i = 0; i < items.length && !from.ruledOut; i++) {
        const value = read(from, items[i]);
        if (!Object.is(value, items[i])) items[i] = value;
        if (issues.length > start) start = from.within(start, i);
      }
      return items as T[];
    },
    passes(value, constants): string | undefined {
      const take = loop.generate();
      return take &&
        `(taken = ${constants.of(take)}(${value}, from)) && (${value} = taken)`;
    },
    warmUp: () => void loop.generate(),
    put(site): string | undefined {
      const { value, depth, constants } = site;
      const each = `item${depth}`;
      const putItem = put?.({ ...site, value: each, depth: depth + 1 });
      return putItem &&
        `if (!(Array.isArray(${value}) && levels > ${depth} &&
          ${meeting(lengths, `${value}.length`, constants)})) return false;
        output.putByte(${OPEN_BRACKET});
        for (let i = 0; i < ${value}.length; i++) {
          if (output.at > limit) return false;
          if (i > 0) output.putByte(${COMMA});
          const ${each} = ${value}[i];
          ${putItem}
        }
        output.putByte(${CLOSE_BRACKET});`;
    },
    accepts: isList,
    write(to, value): void {
      if (!Array.isArray(value)) return writeOther(to, value, write, lengths);
      if (bounded) checkLength(to, lengths, value.length);
      to.out.startArray();
      to.entries(value, write);
      to.close();
    },
  };
}

function checkLength(to: Writing, lengths: Lengths, count: number): void {
  const fault = firstBroken(lengths, count);
  if (fault !== undefined) throw to.out.errorAtNext(fault);
}

/** Whether a stream takes `value` for the items of an array. */
export function isSource(to: Writing, value: unknown): value is object {
  return to.takesAsArray(value) && (isSequence(value) || !isIterable(value));
}

/** Writes what stands for an array but is none: a list, or in a stream any iterable. */
function writeOther(
  to: Writing,
  value: unknown,
  write: Write,
  lengths: Lengths,
): void {
  if (isList(value) || isSource(to, value)) {
    return writeIterable(to, value, write, lengths);
  }
  const hint = Symbol.asyncIterator in Object(value)
    ? "only serializeToStream takes an async iterable, and not under refine"
    : undefined;
  refuse(to.out, value, AN_ARRAY, hint);
}

function sizeOf(collection: unknown): number | undefined {
  const { size, length } = Object(collection);
  return typeof (size ?? length) === "number" ? size ?? length : undefined;
}

function writeIterable(
  to: Writing,
  items: object,
  write: Write,
  lengths: Lengths,
): void {
  const size = sizeOf(items);
  if (size !== undefined) checkLength(to, lengths, size);
  if (size !== undefined || lengths.length === 0) return to.items(items, write);

  // Items that come one at a time are counted as they go.
  const pointer = to.out.nextPointer();
  const most = lengths.filter(({ fault }) => fault.rule === "maxLength");
  let count = 0;
  const check = (constraints: Lengths): void => {
    const fault = firstBroken(constraints, count);
    if (fault !== undefined) throw to.out.error(fault, pointer);
  };
  to.items(items, (to, item) => {
    count++;
    check(most);
    write(to, item);
  });
  if (to.suspended) to.later(() => check(lengths));
  // A union that is choosing a variant passes over a stream's sources, and writes them afterwards.
  else if (!(to.streaming && to.choices)) check(lengths);
}

/** How a collection is made from an array, and known when it is to be written. */
export interface Collector<T, C> {
  readonly make: (items: T[]) => C;
  /** The indexes of the items that the collection has changed, and a phrase for what it would have kept. */
  readonly changed?: (
    collection: C,
    items: T[],
  ) => { indexes: number[]; expected: string } | undefined;
  readonly accepts: (value: unknown) => boolean;
  /** A phrase for what it accepts. */
  readonly expected: string;
}

/** A codec for an iterable that is read as an array first. Its length is its own, in which a set has a repeated item once. */
export function collectionCodec<T, C>(
  item: Codec<T>,
  lengths: Lengths,
  { make, changed, accepts, expected }: Collector<T, C>,
): Codec<C> {
  const array = arrayCodec(item, []);

  /** Raises the items that the collection has changed, or dropped where `duplicates` forbids that. */
  function checkItems(
    from: Reading,
    at: unknown,
    collection: C,
    items: T[],
  ): void {
    const changes = changed?.(collection, items);
    const repeats = from.settings.duplicates === "reject"
      ? repeatedKeys(collection, items, () => make(items))
      : [];
    if (changes === undefined && repeats.length === 0) return;
    const places = from.items(at)!;
    const raiseChanged: Read = (from, at) =>
      from.mismatch(at, changes!.expected);
    for (const index of changes?.indexes ?? []) {
      from.entry(raiseChanged, places[index], index);
    }
    for (const index of repeats) from.entry(raiseRepeat, places[index], index);
  }

  return {
    tags: ARRAY_TAGS,
    expected: array.expected,
    read: withUserCode(array.read, (from, at, items) => {
      const start = from.issues.length;
      const collection = callReading(from, at, make, items);
      if (from.issues.length === start) checkItems(from, at, collection, items);
      checkConstraints(from, at, lengths, sizeOf(collection) ?? items.length);
      return collection;
    }, (from, at, items) => {
      if (items !== undefined) {
        checkConstraints(from, at, lengths, items.length);
      }
    }),
    accepts,
    write(to, value): void {
      if (!accepts(value)) refuse(to.out, value, expected);
      writeIterable(to, value as object, item.write, lengths);
    },
  };
}

function raiseRepeat(from: Reading, at: unknown): never {
  const item = (): string =>
    from instanceof IndexReading
      ? `the item ${shorten(from.tape.text(at as number))}`
      : from.describe(at);
  return from.raise({
    at,
    fault: () => ({
      code: "duplicate",
      detail: `${item()} occurs twice in one set`,
      remedy: "remove one",
    }),
  });
}

/**
 * The indexes of the `keys` that a set or dictionary took for repeats of an earlier
 * one. Its own comparer decides, so each key in turn is deleted from a second
 * collection, which `remake` fills in the same way.
 */
export function repeatedKeys(
  collection: unknown,
  keys: readonly unknown[],
  remake: () => unknown,
): number[] {
  const { size, delete: remove } = Object(collection);
  if (!(size < keys.length) || typeof remove !== "function") return [];
  const scratch = remake() as { delete(key: unknown): boolean };
  return [...keys.keys()].filter((index) => !scratch.delete(keys[index]));
}
