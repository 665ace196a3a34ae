// Takes any value apart by the rules of `serialize`, on which it is the authority,
// and gives the tokens to an emitter. There is one pass: each member and item is
// read once, in the order in which `JSON.stringify` reads it, and is written at
// once. So a getter or a `toJSON` runs exactly once, whatever the data around it.
//
// The walk is plain recursion. It suspends as `_writing.ts` describes, so the
// loops over items and members can go on from an index. Each container is first
// offered to the fast path in `_direct_writer.ts`, and the walker takes over
// wherever that stops.

import { isPlainContainer } from "../_core/plain_values.ts";
import { describe, tagOf } from "../../_internal/argument.ts";
import { isBuffer, viewBytes } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { toBytes } from "../_core/input.ts";
import { isReadyJson } from "../document/_handle.ts";
import { type Fault, shorten } from "../json_error.ts";
import { JsonNumber } from "../json_number.ts";
import type { Emitter } from "../writer/_emitter.ts";
import { shapeOf, sortByName, sortNames } from "../writer/_names.ts";
import {
  type DirectWriter,
  type Members,
  type Reason,
  RECURSION_LEVELS,
  type Stop,
} from "./_direct_writer.ts";
import {
  applyToJson,
  hasOnlyMembers,
  isAsyncSource,
  isDate,
  isIterable,
  isLiteral,
  isOmitted,
  isThenable,
  nativeRawText,
  unbox,
} from "./_to_json.ts";
import { needsStream, writeWhole, type Writing } from "./_writing.ts";

/** Writes any value by the walker alone, for `emitBytes` and `emitText`. */
export function emitPlainly(out: Emitter, value: unknown): void {
  writeWhole(out, (to) => new Walker(to).root(value), value);
}

/** Takes values apart. Each that is given to `root` must start at the same depth, and under the same settings. */
export class Walker {
  readonly #to: Writing;
  readonly #out: Emitter;
  /** The open containers by depth, from `#base` on. */
  readonly #ancestors: object[] = [];
  readonly #base: number;
  /** The fast path, unless the settings ask for what it cannot do. */
  readonly direct: DirectWriter | undefined;

  /** The fast path is passed in, so that a program that only edits nodes does not bundle it. */
  constructor(
    to: Writing,
    makeDirect?: (to: Writing, ancestors: object[]) => DirectWriter,
  ) {
    this.#to = to;
    this.#out = to.out;
    this.#base = to.out.depth;
    const { quotedNumbers, sortKeys } = to.out.settings;
    this.direct = fastPaths && !quotedNumbers && !sortKeys
      ? makeDirect?.(to, this.#ancestors)
      : undefined;
  }

  /** Writes a value that cannot be left out. */
  root(value: unknown): void {
    value = applyToJson(value, "");
    if (isOmitted(value)) throw this.#out.errorAtNext(noValue(value));
    this.#value(value);
  }

  /** Writes a value that `toJSON` has been applied to. */
  #value(value: unknown): void {
    const out = this.#out;
    if (typeof value === "string") this.#to.string(value);
    else if (typeof value === "number") out.number(value);
    else if (typeof value === "object" && value !== null) {
      if ((out.depth + 1) % RECURSION_LEVELS !== 0) this.#object(value);
      else this.#to.later(this.#object.bind(this, value));
    } else if (typeof value === "boolean") out.boolean(value);
    else if (typeof value === "bigint") out.decimal(`${value}`);
    else out.null();
  }

  /** Writes what the fast path has left of a value. */
  finish(value: unknown, reason: Reason): void {
    if (reason === "declined") this.#value(value);
    else if (reason === "instance") this.#instance(value as object);
    else this.#takeOver(value as object, reason);
  }

  /** Writes the next value, wherever it stands. */
  #next(value: unknown): void {
    this.#value(applyToJson(value, this.#out.nextKey));
  }

  #object(value: object): void {
    const reason = this.direct ? this.direct.write(value) : "declined";
    if (reason === "declined") this.#takeApart(value);
    else if (reason !== undefined) this.finish(value, reason);
  }

  /** Writes any object through the emitter. `DirectWriter` makes the same tests, in the same order. */
  #takeApart(value: object): void {
    if (Array.isArray(value)) {
      const { length } = value;
      this.#enter(value).startArray();
      return this.#items(value, 0, length);
    }
    if (
      hasOnlyMembers(value, this.#to.streaming !== undefined) &&
      isLiteral(value, Object.getPrototypeOf(value))
    ) {
      this.#properties(value);
    } else this.#instance(value);
  }

  /** Finishes a container in which the fast path has stopped, once the emitter has been told how far that got. */
  #takeOver(container: object, stop: Stop): void {
    const out = this.#out;
    const { names, length, index, count, value, reason } = stop;
    const name = names?.[index];
    out.enter(names !== undefined);
    if (typeof reason === "object") {
      out.passEntries(count + 1, name);
      this.#takeOver(value as object, reason);
    } else {
      out.passEntries(count, name);
      if (name !== undefined) out.name(name);
      this.finish(value, reason);
    }
    if (names === undefined) {
      this.#items(container as unknown[], index + 1, length);
    } else this.#members(container as Members, names, index + 1);
  }

  /** Notes a container that is about to be opened, and refuses a cycle. */
  #enter(container: object): Emitter {
    const out = this.#out;
    const level = out.depth - this.#base;
    this.#ancestors[level] = container;
    // A walk round a cycle sooner or later meets the container that is open at half
    // its depth (Floyd's method), so one comparison for each container will do.
    if (
      level > 0 && this.#ancestors[level >> 1] === container ||
      out.depth >= out.settings.maxDepth
    ) this.#refuseCycle(level);
    return out;
  }

  /** Throws if a container is open twice among the levels up to `last`. */
  #refuseCycle(last: number): void {
    const out = this.#out;
    const depths = new Map<object, number>();
    for (let level = 0; level <= last; level++) {
      const depth = this.#base + level;
      const first = depths.get(this.#ancestors[level]!);
      if (first !== undefined) {
        const pointer = level < last ? out.pointerAt(depth) : out.nextPointer();
        const plain = [...depths.keys()].every(isPlainContainer);
        throw out.error(cycle(out.pointerAt(first), plain), pointer);
      }
      depths.set(this.#ancestors[level]!, depth);
    }
  }

  #items(array: readonly unknown[], index: number, length: number): void {
    const to = this.#to;
    for (; index < length; index++) {
      if (to.mustPause) {
        return to.later(this.#items.bind(this, array, index, length));
      }
      this.#value(applyToJson(array[index], index));
    }
    to.close();
  }

  /** Writes an object as its own enumerable properties. */
  #properties(object: Members): void {
    const names = Object.keys(object);
    this.#enter(object).startObject();
    const ordered = this.#out.settings.sortKeys
      ? shapeOf(names)?.sortedNames ?? sortNames(names)
      : names;
    this.#members(object, ordered, 0);
  }

  #members(object: Members, names: readonly string[], index: number): void {
    const to = this.#to;
    for (; index < names.length; index++) {
      if (to.mustPause) {
        return to.later(this.#members.bind(this, object, names, index));
      }
      const name = names[index]!;
      this.#member(name, object[name], true);
    }
    to.close();
  }

  /** Writes a member, unless it is to be left out. `recurring` says that its name is likely to come again. */
  #member(name: string, value: unknown, recurring: boolean): void {
    value = applyToJson(value, name);
    if (isOmitted(value)) return;
    if (recurring) this.#out.recurringName(name);
    else this.#out.name(name);
    this.#value(value);
  }

  /** Writes an object that is neither an array nor plain. */
  #instance(value: object): void {
    const out = this.#out;
    if (isDate(value)) return out.date(value);
    if (value instanceof JsonNumber) return out.decimal(value.text);
    if (isReadyJson(value)) return value.writeSelf(this.#to);
    const tag = tagOf(value);
    if (tag === "Uint8Array" || tag === "DataView" || isBuffer(value)) {
      const bytes = viewBytes("write JSON", "value", value as Uint8Array);
      return this.#to.bytes(bytes);
    }
    if (tag === "Map" || value instanceof Map) {
      return this.#map(value as Map<unknown, unknown>);
    }
    if (tag === "Promise") return this.#promise(value as Promise<unknown>);
    const primitive = unbox(value);
    if (primitive !== value) return this.#value(primitive);
    if (isIterable(value) || isAsyncSource(value)) {
      this.#enter(value);
      return this.#to.items(value, (_, item) => this.#next(item));
    }
    // Outside a stream, a thenable is the object that it is to `JSON.stringify`.
    if (this.#to.streaming !== undefined && isThenable(value)) {
      return this.#promise(value);
    }
    const raw = nativeRawText(value);
    if (raw !== undefined) return out.raw(toBytes(raw));
    this.#properties(value as Members);
  }

  #promise(promise: PromiseLike<unknown>): void {
    const to = this.#to;
    if (to.streaming === undefined) {
      throw this.#out.errorAtNext(needsStream("a promise"));
    }
    to.streaming.promised(to, promise, (_, value) => this.#next(value));
  }

  #map(map: Map<unknown, unknown>): void {
    this.#enter(map).startObject();
    const nameOf = ([key]: [unknown, unknown]): string =>
      this.#nameOf(key, map);
    this.#to.each(
      this.#out.settings.sortKeys
        ? sortByName([...map.entries()], nameOf).values()
        : map.entries(),
      (_, entry) => this.#member(nameOf(entry), entry[1], false),
    );
    this.#to.close();
  }

  /** The name for a key of the map that is open. */
  #nameOf(key: unknown, map: Map<unknown, unknown>): string {
    if (typeof key === "string") return key;
    const fault = !/^(?:number|bigint|boolean)$/.test(typeof key)
      ? badMapKey(key)
      : map.has(`${key}`) || typeof key === "bigint" && map.has(Number(key))
      ? mapKeysCollide(`${key}`)
      : undefined;
    if (fault === undefined) return `${key}`;
    throw this.#out.error(fault, this.#out.pointerAt(this.#out.depth - 1));
  }
}

function unwritable(detail: string): Fault {
  return { code: "type", detail };
}

/** The fault of a top-level value that JSON leaves out. */
export function noValue(value: unknown): Fault {
  return unwritable(`${describe(value)} has no JSON form; write null instead`);
}

/** `plain` says that only arrays and plain objects lead round it. `preserveReferences` looks into no others. */
function cycle(ancestor: string, plain: boolean): Fault {
  const ways = plain
    ? "give it a toJSON method, or write preserveReferences(value) and read that with resolveReferences"
    : "or give its class a toJSON method that writes an id in its place";
  return unwritable(
    `found a cycle: this is the value at ${
      shorten(ancestor, 120) || "the root"
    } again; leave it out, ${ways}`,
  );
}

function badMapKey(key: unknown): Fault {
  return unwritable(
    `a map has ${describe(key)} as a key, which cannot be a name; ` +
      "use strings or numbers, or write [...map]",
  );
}

function mapKeysCollide(name: string): Fault {
  return {
    code: "duplicate",
    detail: `two keys of a map would both be the name "${shorten(name)}"; ` +
      "use keys of one type, or write [...map]",
  };
}
