// What `t.array`, `t.set` and `t.collection` share: a JSON array of like items.

import { shorten } from "../../json_error.ts";
import { TOKEN_WORDS } from "../../document/_tape.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { ARRAY_TAGS, type Codec } from "../codec/_codec.ts";
import { refuse } from "../codec/_faults.ts";
import { isList } from "../codec/_kinds.ts";
import { UNFIT, type Unfit } from "../codec/_parsed.ts";
import type { Reading } from "../codec/_reading.ts";
import { callQuietly, callReading } from "../codec/_user_code.ts";
import { type Constraint, firstBroken } from "../constraints/_constraint.ts";
import { repeatedKeys } from "./_repeats.ts";

/** Constraints on a number of items. */
type Lengths = readonly Constraint<number>[];

const AN_ARRAY = "an array";

export function arrayCodec<T>(item: Codec<T>, lengths: Lengths): Codec<T[]> {
  const { read, convert, write } = item;
  const bounded = lengths.length > 0;
  return {
    tags: ARRAY_TAGS,
    expected: () => AN_ARRAY,
    constraints: lengths,
    read(from, token): T[] {
      const { tape } = from;
      if (!tape.isArray(token)) return from.mismatch(token, AN_ARRAY);
      // An array that grows by `push` starts with room for 17, which the collector then has to move.
      const closer = tape.closer(token);
      let count = 0;
      for (let at = token + TOKEN_WORDS; at < closer; at = tape.next(at)) {
        count++;
      }
      if (bounded) from.check(lengths, count, token);
      const items = new Array<T>(count);
      for (
        let i = 0, at = token + TOKEN_WORDS;
        i < count && !from.ruledOut;
        i++
      ) {
        items[i] = read(from, at);
        at = tape.next(at);
      }
      return items;
    },
    convert(call, parsed): T[] | Unfit {
      if (!Array.isArray(parsed)) return UNFIT;
      if (bounded && firstBroken(lengths, parsed.length)) return UNFIT;
      const items: T[] = call.owns ? parsed : new Array(parsed.length);
      for (let i = 0; i < items.length; i++) {
        const value = convert(call, parsed[i]);
        if (value === UNFIT) return UNFIT;
        if (!call.owns || !Object.is(value, items[i])) items[i] = value;
      }
      return items;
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

/** Writes what stands for an array but is none: a list, or in a stream any iterable. */
function writeOther(
  to: Writing,
  value: unknown,
  write: Write,
  lengths: Lengths,
): void {
  if (isList(value) || to.takesAsArray(value)) {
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
    token: number,
    collection: C,
    items: T[],
  ): void {
    const { tape } = from;
    const changes = changed?.(collection, items);
    for (const index of changes?.indexes ?? []) {
      from.mismatch(tape.item(token, index)!, changes!.expected);
    }
    if (tape.settings.duplicates !== "reject") return;
    for (const index of repeatedKeys(collection, items, () => make(items))) {
      const child = tape.item(token, index)!;
      from.raise({
        token: child,
        fault: () => ({
          code: "duplicate",
          detail: `the item ${
            shorten(tape.text(child))
          } occurs twice in one set`,
          remedy: "remove one",
        }),
      });
    }
  }

  return {
    tags: ARRAY_TAGS,
    expected: array.expected,
    read(from, token): C {
      const before = from.issueCount;
      const items = array.read(from, token);
      if (items === undefined) return undefined as never;
      let collection: C | undefined;
      if (from.issueCount === before) {
        collection = callReading(from, token, make, items);
      }
      if (from.issueCount === before) {
        checkItems(from, token, collection!, items);
      }
      from.check(lengths, sizeOf(collection) ?? items.length, token);
      return collection!;
    },
    convert(call, parsed): C | Unfit {
      const items = array.convert(call, parsed);
      if (items === UNFIT) return UNFIT;
      const collection = callQuietly(make, items);
      return collection === UNFIT || changed?.(collection, items) ||
          firstBroken(lengths, sizeOf(collection) ?? items.length)
        ? UNFIT
        : collection;
    },
    accepts,
    write(to, value): void {
      if (!accepts(value)) refuse(to.out, value, expected);
      writeIterable(to, value as object, item.write, lengths);
    },
  };
}
