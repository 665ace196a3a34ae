/**
 * `parse` and `stringify`, in place of the built-in ones. They follow ECMA-262,
 * with two differences: an integer outside the safe range is read as a bigint,
 * and a bigint is written as its digits.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import * as JSON from "@ferrule/core/json/compat";
 *
 * const text = '{"id":9007199254740993}';
 * assert.equal(JSON.parse(text).id, 9007199254740993n);
 * assert.equal(JSON.stringify(JSON.parse(text)), text);
 * ```
 *
 * @module
 */

// A reviver, a replacer, a getter or a Proxy sees every step that is taken on its
// object, so the two walks here take the standard's steps and no others, in its
// order. That rules out the walker of `serialize`, which asks what class an
// object has. Neither walk recurses.
//
// `parse` reads as `deserialize` does, and revives afterwards, with the index to
// find each value's source. `stringify` gives its tokens to an emitter. The exports are arrow functions since the
// built-in ones are not constructors.

import { fastPaths } from "../_internal/fast_paths.ts";
import { nativeBoxTest } from "../_internal/host.ts";
import { builtIn } from "./_core/engine.ts";
import { toBytes } from "./_core/input.ts";
import { MAX_INTEGER_DIGITS } from "./_core/numbers.ts";
import type { Key } from "./_core/place.ts";
import { mayBeIndex } from "./_core/plain_values.ts";
import { DEFAULT_SETTINGS, MAX_BYTES } from "./_core/settings.ts";
import { ARRAY, LONG_INTEGER, STRING } from "./_core/tag.ts";
import { indexUtf8 } from "./document/_parse.ts";
import { type Tape, TOKEN_WORDS } from "./document/_tape.ts";
import { build, scalarValue, wholeValue } from "./document/_values.ts";
import {
  describePlace,
  errorAt,
  type Fault,
  type Place,
} from "./json_error.ts";
import { parseWithoutKernel } from "./kernel/_built_in.ts";
import { isOmitted, nativeRawText } from "./values/_to_json.ts";
import { type Emitter, emitText } from "./writer/_emitter.ts";
import { putBigInt } from "./writer/_scalars.ts";
import { toWriteSettings } from "./writer/_settings.ts";

/** What the built-in's declarations leave unchecked, so that the same programs compile. */
type Unchecked = ReturnType<typeof JSON.parse>;
type Replacer = (this: Unchecked, key: string, value: Unchecked) => unknown;
type Reviver = (
  this: Unchecked,
  key: string,
  value: Unchecked,
  context: { source?: string },
) => unknown;

/** A callback can nest values without end. Past this depth that is a `RangeError`, as a full stack is for the built-in. */
const MAX_DEPTH = 1_000_000;
/** Indented text grows with the square of its depth, and here nears the length of the longest string. */
const MAX_INDENTED_DEPTH = 20_000;
const MAX_GAP = 10;
const FEW_LEVELS = 32;
const NONE = -1;

/** An array or object that is being walked. Its keys are settled when it is opened. */
class Level {
  readonly holder: Record<Key, unknown>;
  /** The names of an object, or `undefined` for an array. */
  readonly names: readonly string[] | undefined;
  readonly length: number;
  /** The token that the holder was read from, or `NONE`. */
  readonly token: number;
  index = 0;

  constructor(holder: object, names?: readonly string[], token = NONE) {
    this.token = token;
    this.holder = holder as Record<Key, unknown>;
    this.names = Array.isArray(holder)
      ? undefined
      : names ?? Object.keys(holder);
    // A Proxy of an array can give anything as its length.
    this.length = Math.trunc(+(this.names ?? holder as unknown[]).length) || 0;
  }

  get key(): Key {
    return this.names === undefined ? this.index : this.names[this.index]!;
  }

  /** The token that the text has under the current key, or `NONE`. */
  tokenIn(tape: Tape): number {
    return this.token === NONE
      ? NONE
      : tape.child(this.token, this.key) ?? NONE;
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object"
    ? value !== null
    : typeof value === "function";
}

function tooDeep(action: string, most: number): RangeError {
  return new RangeError(
    `Cannot ${action}: nesting is deeper than ${most}; check that no callback adds levels without end`,
  );
}

/**
 * As `JSON.parse`, but an integer outside the safe range is a bigint. A reviver
 * gets `context.source` on every runtime. A `SyntaxError` says where the fault is,
 * in its message and as its `line` and `column`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { parse } from "@ferrule/core/json/compat";
 *
 * const order = parse(
 *   '{"id": 9007199254740993, "total": 19.90}',
 *   (key, value, { source }) => key === "total" ? source : value,
 * );
 * assert.deepEqual(order, { id: 9007199254740993n, total: "19.90" });
 * ```
 */
export const parse = (text: string, reviver?: Reviver): Unchecked => {
  text = `${text}`;
  if (text.startsWith("\ufeff")) throw syntaxError(BYTE_ORDER_MARK, START);
  const sight = typeof reviver === "function" ? sightOf(reviver) : undefined;
  const needsIndex = sight === "context" || sight === "holder";
  // The first two ways are the fast paths of `deserialize`.
  let value = needsIndex
    ? undefined
    : parseWithoutKernel(text, DEFAULT_SETTINGS);
  let bytes: Uint8Array | undefined;
  if (value === undefined) {
    value = wholeValue(bytes = toBytes(text), DEFAULT_SETTINGS);
  }
  const shallow = value !== undefined;
  if (shallow && !needsIndex) {
    return sight ? reviveUnseen(reviver!, "", value) : value;
  }

  const tape = index(text, bytes!);
  try {
    value ??= build(tape, 0, scalarOfAnyLength);
    if (!sight) return value;
    const sources = new Sources(text, tape);
    return shallow && sight === "context"
      ? reviveUnseen(reviver!, "", value, sources)
      : revive(reviver!, value, sources);
  } finally {
    tape.release();
  }
};

const START = { pointer: "", location: { offset: 0, line: 1, column: 1 } };
const BYTE_ORDER_MARK: Fault = {
  code: "syntax",
  detail: "the text starts with a byte-order mark",
  remedy: "remove it",
};

/** The end of a remedy that advises an option, such as `, or pass comments: "skip"`. */
const OPTION_ADVICE = /(?:^|[,;] )(?:or )?(?:pass|give|to) .*: (?:true|").*/;

function syntaxError(fault: Fault, place: Place): SyntaxError {
  const remedy = fault.remedy?.replace(OPTION_ADVICE, "") || undefined;
  const { message, line, column } = errorAt({ ...fault, remedy }, place);
  return Object.assign(new SyntaxError(message), { line, column });
}

/** Validates and indexes the `bytes` of `text`, to any depth. */
function index(text: string, bytes: Uint8Array): Tape {
  // Naming the encoding keeps the tokenizer from taking a NUL for a sign of one.
  const attempt = (bytes: Uint8Array): Tape =>
    indexUtf8({ bytes, encoding: "utf-16" }, {
      ...DEFAULT_SETTINGS,
      maxDepth: MAX_BYTES,
      makeError: syntaxError as typeof errorAt,
    });
  try {
    return attempt(bytes);
  } catch (error) {
    // The bytes have an escape for each lone surrogate, which must count as one column.
    const mended = text.replace(/\p{Surrogate}/gu, "\ufffd");
    if (mended !== text) attempt(toBytes(mended));
    throw error;
  }
}

function scalarOfAnyLength(tape: Tape, token: number): unknown {
  return tape.tag(token) === LONG_INTEGER &&
      tape.byteLength(token) > MAX_INTEGER_DIGITS
    ? BigInt(tape.text(token))
    : scalarValue(tape, token);
}

/** Finds the token of each value, and the text of each primitive. */
class Sources {
  readonly tape: Tape;
  readonly #text: string;
  /** How many more bytes than characters come before each token, unless the text is ASCII. */
  readonly #shifts: Int32Array | undefined;

  constructor(text: string, tape: Tape) {
    this.tape = tape;
    this.#text = text;
    if (text.length === tape.bytes.length) return;
    const shifts = this.#shifts = new Int32Array(tape.size + TOKEN_WORDS);
    for (let token = 0, shift = 0; token < tape.size; token += TOKEN_WORDS) {
      if (tape.tag(token) > STRING && tape.tag(token) < ARRAY) {
        let end = tape.start(token) - shift + 1;
        while (text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
        shift = tape.end(token) - end - 1;
      }
      shifts[token + TOKEN_WORDS] = shift;
    }
  }

  /** The tokens of the entries of a container as it was read, whose `names` are given if it is an object. */
  entries(token: number, names?: readonly string[]): readonly number[] {
    const tokens = this.tape.children(token);
    // Names are in the order of the text unless one is repeated, or is an index.
    return !names ||
        names.length === tokens.length && !mayBeIndex(names[0] ?? "")
      ? tokens
      : names.map((name) => this.tape.member(token, name)!);
  }

  source(token: number): string {
    return this.#text.slice(
      this.tape.start(token) - (this.#shifts?.[token] ?? 0),
      this.tape.end(token) - (this.#shifts?.[token + TOKEN_WORDS] ?? 0),
    );
  }
}

/** What a function needs in its source to reach `this` or `arguments`, or has there if its source is hidden. */
const REACHES_HOLDER = /\b(?:this|super|arguments|eval)\b|\\u|code]/;
/** The start of a function that has at most two parameters, both plain names. */
const TWO_PARAMETERS = /^[\w$\s]*\([\w$\s]*(?:,[\w$\s]*)?\)/;

/** The most that a reviver can see: its key and value, its context too, or even its holder. */
function sightOf(reviver: Reviver): "value" | "context" | "holder" {
  const source = Function.prototype.toString.call(reviver);
  if (!fastPaths || REACHES_HOLDER.test(source)) return "holder";
  return TWO_PARAMETERS.test(source) ? "value" : "context";
}

/**
 * Fast path: `revive` for a reviver that cannot see its holder, and so cannot
 * change what is ahead of the walk. It recurses, so it takes only values that
 * are within the default `maxDepth`.
 */
function reviveUnseen(
  reviver: Reviver,
  key: string,
  value: unknown,
  sources?: Sources,
  token = 0,
): unknown {
  if (!isObject(value)) {
    // A reviver that cannot see its context gets none.
    return reviver(key, value, (sources && { source: sources.source(token) })!);
  }
  const holder = value as Record<Key, unknown>;
  const names = Array.isArray(value) ? undefined : Object.keys(value);
  const tokens = sources?.entries(token, names);
  for (let i = 0, { length } = names ?? value as unknown[]; i < length; i++) {
    const name = names ? names[i]! : `${i}`;
    const old = names ? holder[name] : holder[i];
    const now = reviveUnseen(reviver, name, old, sources, tokens?.[i]);
    if (now === undefined) delete holder[name];
    else if (!Object.is(now, old)) holder[name] = now;
  }
  return reviver(key, value, {});
}

/** The value that each token was read as, noted before a reviver can change any. */
function snapshot(root: unknown, sources: Sources): unknown[] {
  const values: unknown[] = new Array(sources.tape.size / TOKEN_WORDS);
  values[0] = root;
  for (let i = 0; i < values.length; i++) {
    if (!isObject(values[i])) continue;
    const level = new Level(values[i] as object);
    for (const token of sources.entries(i * TOKEN_WORDS, level.names)) {
      values[token / TOKEN_WORDS] = level.holder[level.key];
      level.index++;
    }
  }
  return values;
}

/** The standard's InternalizeJSONProperty: gives each value to the reviver, innermost first. */
function revive(reviver: Reviver, root: unknown, sources: Sources): unknown {
  const values = snapshot(root, sources);
  const outer: Level[] = [];
  let level = new Level({ "": root });
  for (;;) {
    let value: unknown;
    let source: string | undefined;
    if (level.index < level.length) {
      value = level.holder[level.key];
      let token = outer.length === 0 ? 0 : level.tokenIn(sources.tape);
      // What a reviver has put ahead of the walk is not from the text.
      if (token !== NONE && !Object.is(values[token / TOKEN_WORDS], value)) {
        token = NONE;
      }
      if (isObject(value)) {
        if (token === NONE && outer.length > MAX_DEPTH) {
          throw tooDeep("revive JSON", MAX_DEPTH);
        }
        outer.push(level);
        level = new Level(value, undefined, token);
        continue;
      }
      if (token !== NONE) source = sources.source(token);
    } else {
      value = level.holder;
      level = outer.pop()!;
    }
    const context = source === undefined ? {} : { source };
    value = Reflect.apply(reviver, level.holder, [
      `${level.key}`,
      value,
      context,
    ]);
    if (outer.length === 0) return value;
    store(level, value);
    level.index++;
  }
}

/** Stores what a reviver has returned. A holder that it has frozen stays as it is, with no error. */
function store({ holder, key, token }: Level, value: unknown): void {
  if (value === undefined) return void Reflect.deleteProperty(holder, key);
  // Fast path: V8 takes nine times as long to define a property as to look at it and
  // assign to it. A holder from the text is no Proxy, and so cannot tell the two apart.
  const old = fastPaths && token !== NONE &&
    Object.getOwnPropertyDescriptor(holder, key);
  if (old && old.writable && old.enumerable && old.configurable) {
    holder[key] = value;
  } else {
    const flags = { writable: true, enumerable: true, configurable: true };
    Reflect.defineProperty(holder, key, { value, ...flags });
  }
}

/**
 * As `JSON.stringify`, but a bigint is written as its digits. So a `Map` is `{}`
 * and `NaN` is `null`, unlike in the `stringify` of `@ferrule/core/json`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { stringify } from "@ferrule/core/json/compat";
 *
 * const user = { id: 9007199254740993n, pin: "1234" };
 * assert.equal(stringify(user, ["id"], 1), '{\n "id": 9007199254740993\n}');
 * ```
 */
export const stringify = (
  value: unknown,
  replacer?: Replacer | readonly (string | number)[] | null,
  space?: string | number,
): string => {
  const replace = typeof replacer === "function" ? replacer : undefined;
  const names = Array.isArray(replacer) ? listedNames(replacer) : undefined;
  const gap = toGap(space);
  // The emitter gives strings to `JSON.stringify`, which may be this very function.
  if (typeof value === "string" && !replace) return builtIn.stringify(value);

  // UTF-8 cannot hold the lone surrogates that a gap or raw JSON may have. So a tab
  // stands for the gap and a NUL for each raw text, and JSON has neither otherwise.
  const indent = /^ *$/.test(gap) ? gap : "\t";
  const maxDepth = gap === "" ? MAX_DEPTH : MAX_INDENTED_DEPTH;
  const settings = { ...toWriteSettings(undefined), indent, maxDepth };
  let raws: string[] | undefined;
  let text: string;
  try {
    text = emitText(settings, (out) => {
      raws = write(out, value, replace, names);
    }, undefined);
  } catch (error) {
    // Once all is written, only making the string can fail.
    if (raws === undefined) throw error;
    throw new RangeError(
      "Cannot write JSON: the text is too long for a string",
    );
  }
  if (indent !== gap || raws!.length > 0) {
    let next = 0;
    text = text.replace(
      /\t|\0/g,
      (mark) => mark === "\t" ? gap : raws![next++]!,
    );
  }
  return (text || undefined)!;
};

/** Whether `value` is a primitive of a class, or a box of one from any realm. It runs none of the value's code. */
function holds(type: { prototype: object }, value: unknown): boolean {
  try {
    type.prototype.valueOf.call(value);
    return true;
  } catch {
    return false;
  }
}

/** The names in a replacer that is an array, each once. */
function listedNames(list: readonly unknown[]): string[] {
  const names = new Set<string>();
  for (const level = new Level(list); level.index < level.length;) {
    const item = list[level.index++];
    if (holds(String, item) || holds(Number, item)) names.add(`${item}`);
  }
  return [...names];
}

/** One level of indentation. */
function toGap(space: unknown): string {
  if (isObject(space) && holds(Number, space)) space = +space;
  else if (isObject(space) && holds(String, space)) space = `${space}`;
  if (typeof space === "string") return space.slice(0, MAX_GAP);
  return typeof space === "number" && space >= 1
    ? " ".repeat(Math.min(space, MAX_GAP))
    : "";
}

/**
 * The text of an object that is a boxed primitive or is from `JSON.rawJSON`. The
 * built-in tells these from other objects unseen: it does not look into an object
 * when the list of names is empty, nor ask the result of one `toJSON` for another.
 */
function boxedText(object: object): string | undefined {
  if (Array.isArray(object)) return undefined;
  // Fast path: the host's own test halves the time that records take.
  if (nativeBoxTest()?.(object) === false) return nativeRawText(object);
  try {
    const text = builtIn.stringify({ toJSON: () => object }, []);
    return text === "{}" ? undefined : text;
  } catch (error) {
    if (!holds(BigInt, object)) throw error;
    return `${BigInt.prototype.valueOf.call(object)}`;
  }
}

/** The standard's SerializeJSONProperty. It returns the raw texts, for each of which it has written a NUL. */
function write(
  out: Emitter,
  root: unknown,
  replace: Replacer | undefined,
  names: readonly string[] | undefined,
): string[] {
  const raws: string[] = [];
  const outer: Level[] = [];
  // The open containers. A short list is quicker to search than a set is to update.
  const shallow: object[] = [];
  const deep = new Set<object>();
  let level = new Level({ "": root });
  do {
    if (level.index >= level.length) {
      out.close();
      if (deep.size > 0) deep.delete(level.holder);
      else shallow.pop();
      level = outer.pop()!;
      continue;
    }
    const { holder, key } = level;
    level.index++;
    let value = holder[key];
    if (isObject(value) || typeof value === "bigint") {
      const { toJSON } = value as { toJSON?: unknown };
      if (typeof toJSON === "function") {
        value = Reflect.apply(toJSON, value, [`${key}`]);
      }
    }
    if (replace) value = Reflect.apply(replace, holder, [`${key}`, value]);
    if (typeof key === "string") {
      if (isOmitted(value)) continue;
      if (outer.length > 0) out.recurringName(key);
    }

    if (typeof value === "string") out.string(value);
    else if (Number.isFinite(value)) out.number(value as number);
    else if (typeof value === "boolean") out.boolean(value);
    else if (typeof value === "bigint") putBigInt(out.beginValue(), value);
    else if (typeof value !== "object" || value === null) out.null();
    else {
      const text = boxedText(value);
      if (text !== undefined) {
        raws.push(text);
        out.beginValue().putByte(0);
        continue;
      }
      if (shallow.includes(value) || deep.size > 0 && deep.has(value)) {
        const place = describePlace({ pointer: out.nextPointer() });
        throw new TypeError(
          `Cannot write JSON${place}: found a cycle; leave this value out with a replacer or a toJSON method`,
        );
      }
      if (outer.push(level) > out.settings.maxDepth) {
        throw tooDeep("write JSON", out.settings.maxDepth);
      }
      if (shallow.length < FEW_LEVELS) shallow.push(value);
      else deep.add(value);
      level = new Level(value, names);
      if (level.names === undefined) out.startArray();
      else out.startObject();
    }
  } while (outer.length > 0);
  return raws;
}
