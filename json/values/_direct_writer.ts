// The one fast path of `serialize`. Most of the walker's time goes to telling the
// emitter about each token, so that it knows the commas and the pointer for an
// error. Plain data needs neither, so a `DirectWriter` puts it straight into the
// bytes, and keeps its place on the call stack alone.
//
// It takes strings, finite numbers, bigints, booleans, null, valid dates, arrays
// and plain objects, and calls `toJSON`. At anything else, and when a chunk is
// full, it stops. It keeps the entries that it has written, and words no error: it
// returns a `Stop`, which says where it is in each open container and holds the
// value that it has read, and the walker carries on from exactly there.
//
// Most of what is left is the engine's time to look properties up, in a loop that
// meets every name on every kind of object. So a shape that comes often gets that
// loop unrolled, as generated code, which stops in the same way. Each place in
// such code first tries the function that it used last. A wrong guess loses
// nothing, since the function passes on what it has found out.
//
// Nothing is read twice, and no work is wasted that a heuristic would have to
// avoid. The invariant is that it does to a user's objects just what the walker
// would, in the same order, so that no getter or Proxy can tell the two apart.

import * as ascii from "../_core/ascii.ts";
import {
  Constants,
  isJavaScriptCore,
  spellName,
  tiering,
} from "../_core/engine.ts";
import {
  putNameSource,
  putPackedName,
  type Shape,
  shapeOf,
} from "../writer/_names.ts";
import type { Output } from "../writer/_output.ts";
import {
  putBigInt,
  putBoolean,
  putDate,
  putNull,
  putNumber,
} from "../writer/_scalars.ts";
import type { WriteSettings } from "../writer/_settings.ts";
import { putString } from "../writer/_strings.ts";
import { putLineBreak } from "../writer/_structure.ts";
import {
  applyToJson,
  callToJson,
  HAS_ONLY_MEMBERS,
  hasOnlyMembers,
  isLiteral,
  isOmitted,
} from "./_to_json.ts";
import { LONG_VALUE, type Writing } from "./_writing.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const CLOSE_BRACKET = ascii.CLOSE_BRACKET;
const COLON = ascii.COLON;
const COMMA = ascii.COMMA;
const OPEN_BRACE = ascii.OPEN_BRACE;
const OPEN_BRACKET = ascii.OPEN_BRACKET;
const SPACE = ascii.SPACE;

/** The walk recurses this many levels, and then starts again from the bottom of the call stack. It is a power of two. */
export const RECURSION_LEVELS = 128;
/** New code is slow until the engine has optimized it, so a shape must be used this many times as often as a contract. */
const SHAPE_HEAT = 8;
/** Generated code leaves a longer string to `DirectWriter.value`, which looks whether the chunk is full. */
const SHORT_STRING = 1024;
/** A bulk copy (see `_bulk_items.ts`) follows an item whose scalars take this many bytes each, if this many items are left. */
export const WIDE_SCALAR = 16;
const BULK_ITEMS = 8;
/** A bulk copy ends after about this many characters. JavaScriptCore is slower once it outgrows a buffer of 8 kB. */
export const BULK_LENGTH = 4096;

/** An object that is written as its own enumerable properties. */
export type Members = Record<string, unknown>;

/** The entry of one container at which direct writing has stopped. */
export interface Stop {
  /** The names of an object, or `undefined` for an array. */
  readonly names: readonly string[] | undefined;
  /** How many items or names there are. */
  readonly length: number;
  readonly index: number;
  /** How many entries are written before this one. Members that are left out do not count. */
  readonly count: number;
  /** The entry's value, with `toJSON` applied. */
  readonly value: unknown;
  readonly reason: Reason;
}

/**
 * Why a value is unfinished. A `Stop` is the place inside it that writing has got
 * to. Otherwise none of its entry is written: `"instance"` is an object that has
 * been found not to be plain, and `"declined"` is any other value.
 */
export type Reason = Stop | "instance" | "declined";

/**
 * The generated function of one shape, for output with no indentation and no extra
 * escapes. Given `names`, it writes a plain object that is known to have them.
 * Without, it makes the tests of `DirectWriter` itself, and takes any object.
 */
type CompiledShape = (
  writer: DirectWriter,
  output: Output,
  object: object,
  names: readonly string[] | undefined,
  depth: number,
  inStream: boolean,
  site: Site,
) => Reason | undefined;

/** Writes some items of an open array from `index` on, which is not 0, and returns the index of the next. */
export type WriteBulk = (
  writer: DirectWriter,
  output: Output,
  array: readonly unknown[],
  index: number,
  length: number,
  depth: number,
) => number | Stop;

/** A place where objects stand: a member of a compiled shape, with the arrays in it. */
interface Site {
  /** The function for the last object here that had one. */
  guess: CompiledShape | undefined;
}

/** The site of top-level values, and of the members of shapes that are not compiled. */
export const ELSEWHERE: Site = { guess: undefined };

/** Whether the engine spells doubles faster than `putNumber` does. V8 does not. */
let bulksNumbers: boolean | undefined;

/** Writes plain data for one walker. In its methods, `depth` is how many containers are open. */
export class DirectWriter {
  readonly #to: Writing;
  readonly #output: Output;
  readonly #settings: WriteSettings;
  readonly #indented: boolean;
  readonly #escape: number;
  /** Whether generated code can follow the settings. */
  readonly #compact: boolean;
  readonly #writeBulk: WriteBulk | undefined;
  /** The walker's list of open containers, which starts at the depth `#base`. */
  readonly #ancestors: object[];
  readonly #base: number;
  /** No container is opened inside this many others. */
  #maxDepth = 0;
  /** The length of output at which to stop. It is a small integer, which is faster to compare than `Infinity`. */
  #limit = 0;
  #inStream = false;
  /** Whether the array that was last finished is a short row of wide scalars. */
  #wasWideRow = false;

  constructor(to: Writing, ancestors: object[], writeBulk: WriteBulk) {
    const { output, settings, depth } = to.out;
    this.#to = to;
    this.#output = output;
    this.#settings = settings;
    this.#indented = settings.indent !== "";
    this.#escape = settings.escape;
    this.#compact = !this.#indented && settings.escape === 0;
    this.#writeBulk = this.#compact ? writeBulk : undefined;
    this.#ancestors = ancestors;
    this.#base = depth;
    bulksNumbers ??= isJavaScriptCore();
  }

  /** Takes the limits for the emitter's next value, which `value` then keeps to. */
  prepare(): void {
    const { out, limit, streaming } = this.#to;
    const { depth } = out;
    this.#maxDepth =
      Math.min(this.#settings.maxDepth, depth | RECURSION_LEVELS - 1) | 0;
    this.#limit = Math.min(limit, 0x3fff_ffff) | 0;
    this.#inStream = streaming !== undefined;
  }

  /** Writes an object as the emitter's next value, or says why it is unfinished. */
  write(value: object): Reason | undefined {
    const { out } = this.#to;
    this.prepare();
    const mark = out.mark();
    out.beginValue();
    const reason = this.value(value, out.depth, ELSEWHERE);
    if (typeof reason === "string") out.rewind(mark);
    return reason;
  }

  /** Appends a value that `toJSON` has been applied to, or says why it is unfinished. */
  value(value: unknown, depth: number, site: Site): Reason | undefined {
    const output = this.#output;
    if (output.at >= this.#limit) return "declined";
    if (typeof value === "object" && value !== null) {
      return this.#object(value, depth, site);
    }
    if (typeof value === "string") {
      if (value.length >= LONG_VALUE) return "declined";
      putString(output, value, this.#escape);
    } else if (typeof value === "number") {
      if (!Number.isFinite(value)) return "declined";
      putNumber(output, value);
    } else if (typeof value === "boolean") putBoolean(output, value);
    else if (typeof value === "bigint") putBigInt(output, value);
    else putNull(output);
    return undefined;
  }

  /** Notes a container that is about to be opened, unless it is too deep or closes a cycle. */
  enter(value: object, depth: number): boolean {
    const level = depth - this.#base;
    // The walker makes the same test for a cycle, and then words the error.
    const inCycle = level > 0 && this.#ancestors[level >> 1] === value;
    if (inCycle || depth >= this.#maxDepth) return false;
    this.#ancestors[level] = value;
    return true;
  }

  #object(value: object, depth: number, site: Site): Reason | undefined {
    if (!this.enter(value, depth)) return "declined";
    depth++;
    if (Array.isArray(value)) return this.#array(value, depth, site);
    const { guess } = site;
    const inStream = this.#inStream;
    if (guess !== undefined && this.#compact) {
      return guess(this, this.#output, value, undefined, depth, inStream, site);
    }
    if (!hasOnlyMembers(value, inStream)) return "instance";
    return this.byPrototype(value, Object.getPrototypeOf(value), depth, site);
  }

  /** Goes on with an object that has only members, once its prototype is known. */
  byPrototype(
    object: object,
    prototype: unknown,
    depth: number,
    site: Site,
  ): Reason | undefined {
    if (isLiteral(object, prototype)) {
      return this.byNames(object, Object.keys(object), depth, site);
    }
    if (
      prototype !== Date.prototype || Number.isNaN((object as Date).getTime())
    ) {
      return "instance";
    }
    putDate(this.#output, object as Date);
    return undefined;
  }

  /** Goes on with a plain object, once its names are known. */
  byNames(
    object: Members,
    names: readonly string[],
    depth: number,
    site: Site,
  ): Reason | undefined {
    const shape = shapeOf(names);
    if (shape === undefined || (shape.escapedBy & this.#escape) !== 0) {
      return this.#members(object, names, undefined, depth);
    }
    const compiled = this.#compact ? compiledFor(shape) : undefined;
    if (compiled === undefined) {
      return this.#members(object, names, shape.path, depth);
    }
    site.guess = compiled;
    const inStream = this.#inStream;
    return compiled(this, this.#output, object, names, depth, inStream, site);
  }

  #array(
    array: readonly unknown[],
    depth: number,
    site: Site,
  ): Stop | undefined {
    const output = this.#output;
    const { length } = array;
    // The length of the scalars that the engine spells faster. It reaches
    // `BULK_LENGTH` if this array is too long or too nested to be a row of a bulk copy.
    let gain = 0;
    let wasWide = false;
    output.putByte(OPEN_BRACKET);
    for (let index = 0; index < length; index++) {
      if (
        wasWide && length - index >= BULK_ITEMS && this.#writeBulk &&
        output.at < this.#limit
      ) {
        const next = this.#writeBulk(this, output, array, index, length, depth);
        if (typeof next !== "number") return next;
        if ((index = next) === length) break;
      }
      const item = array[index];
      const start = output.at;
      if (index > 0) output.putByte(COMMA);
      if (this.#indented) putLineBreak(output, this.#settings, depth);
      // Numbers and strings are common enough to spare them two calls. A double
      // that is passed to `value` must even be copied to the heap first.
      if (start < this.#limit) {
        if (typeof item === "number" && item - item === 0) {
          putNumber(output, item);
          const size = bulksNumbers ? output.at - start : 0;
          wasWide = size > WIDE_SCALAR;
          gain += size;
          continue;
        }
        if (typeof item === "string" && item.length < SHORT_STRING) {
          putString(output, item, this.#escape);
          wasWide = item.length > WIDE_SCALAR;
          gain += item.length;
          continue;
        }
      }
      const value = applyToJson(item, index);
      const reason = this.value(value, depth, site);
      wasWide = this.#wasWideRow && Array.isArray(value);
      if (value !== null && typeof value !== "boolean") gain = BULK_LENGTH;
      if (reason === undefined) continue;
      return stopAt(output, start, itemStop(length, index, value, reason));
    }
    if (this.#indented && length > 0) {
      putLineBreak(output, this.#settings, depth - 1);
    }
    output.putByte(CLOSE_BRACKET);
    this.#wasWideRow = gain > WIDE_SCALAR * length && gain < BULK_LENGTH;
    return undefined;
  }

  /** The loop that `compileShape` unrolls. `path` has the spelling of each name, if the cache keeps those. */
  #members(
    object: Members,
    names: readonly string[],
    path: readonly Shape[] | undefined,
    depth: number,
  ): Stop | undefined {
    const output = this.#output;
    const { length } = names;
    let count = 0;
    output.putByte(OPEN_BRACE);
    for (let index = 0; index < length; index++) {
      const name = names[index]!;
      const value = applyToJson(object[name], name);
      if (isOmitted(value)) continue;
      const start = output.at;
      if (count > 0) output.putByte(COMMA);
      if (this.#indented) putLineBreak(output, this.#settings, depth);
      if (path !== undefined) putPackedName(output, path[index]!.spelling);
      else {
        putString(output, name, this.#escape);
        output.putByte(COLON);
      }
      if (this.#indented) output.putByte(SPACE);
      const reason = this.value(value, depth, ELSEWHERE);
      if (reason !== undefined) {
        const stop = { names, length, index, count, value, reason };
        return stopAt(output, start, stop);
      }
      count++;
    }
    if (this.#indented && count > 0) {
      putLineBreak(output, this.#settings, depth - 1);
    }
    output.putByte(CLOSE_BRACE);
    return undefined;
  }
}

/** The `Stop` at an item of an array. */
export function itemStop(
  length: number,
  index: number,
  value: unknown,
  reason: Reason,
): Stop {
  return { names: undefined, length, index, count: index, value, reason };
}

/** Passes `stop` on. If its value is not begun, this drops the comma and the name from `start` on, which the walker writes with the value. */
function stopAt(output: Output, start: number, stop: Stop): Stop {
  if (typeof stop.reason === "string") output.at = start;
  return stop;
}

/** Counts one more object of a shape, and gives the shape's function if it has been used enough to have one. */
function compiledFor(shape: Shape): CompiledShape | undefined {
  if (
    shape.compiled === undefined &&
    shape.uses++ >= SHAPE_HEAT * tiering.hotAfter
  ) {
    // Null stands for a runtime that forbids generated code.
    shape.compiled = compileShape(shape.path.map(({ name }) => name)) ?? null;
  }
  return shape.compiled as CompiledShape | null ?? undefined;
}

/**
 * Generates the function for the objects that have these names. Each load of a
 * property sees one kind of object, and each name is a few stores of constants.
 * It depends on the names alone, and has looked at no object.
 */
function compileShape(names: readonly string[]): CompiledShape | undefined {
  const constants = new Constants();
  const of = (value: unknown): string => constants.of(value);
  const keys = names.map((name) => spellName(name) ?? of(name));
  const differences = keys.map((key, index) =>
    ` || names[${index}] !== ${key}`
  );
  const members = names.map((name, index) => {
    const key = keys[index];
    const site: Site = { guess: undefined };
    // deno-fmt-ignore
    return `value = object[${key}];
      if (typeof value === "object" ? value !== null : typeof value === "bigint" || typeof value === "function") {
        const { toJSON } = value;
        if (typeof toJSON === "function") value = ${of(callToJson)}(value, toJSON, ${key});
      }
      if (value !== undefined && typeof value !== "function" && typeof value !== "symbol") {
        start = output.at;
        if (count > 0) { ${putNameSource(name, ",")} } else { ${putNameSource(name, "")} }
        if (typeof value === "string" && value.length < ${SHORT_STRING}) ${of(putString)}(output, value, 0);
        else if (typeof value === "number" && value - value === 0) ${of(putNumber)}(output, value);
        else if (value === null) ${of(putNull)}(output);
        else if (typeof value === "boolean") ${of(putBoolean)}(output, value);
        else if ((reason = writer.value(value, depth, ${of(site)})) !== undefined) { index = ${index}; break members; }
        count++;
      }`;
  });
  // deno-fmt-ignore
  return constants.compile(
    `function (writer, output, object, names, depth, inStream, site) {
    if (names === undefined) {
      if (!(${HAS_ONLY_MEMBERS})) return "instance";
      const prototype = Object.getPrototypeOf(object);
      if (prototype !== Object.prototype) return writer.byPrototype(object, prototype, depth, site);
      names = Object.keys(object);
      if (names.length !== ${names.length}${differences.join("")}) {
        return writer.byNames(object, names, depth, site);
      }
    }
    let count = 0, index, value, reason, start, at, view;
    output.putByte(${OPEN_BRACE});
    members: {
      ${members.join("\n")}
      return output.putByte(${CLOSE_BRACE});
    }
    return ${of(stopAt)}(output, start,
      { names, length: names.length, index, count, value, reason });
  }`,
  );
}
