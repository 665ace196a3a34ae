// `JsonElement`: a tape and one token of it. After the class come the internal
// entry points by which other layers get at those two, and then the two methods
// that take more than a few lines: `equals` and `toJSON`.

import { checkCount, constructorError } from "../../_internal/argument.ts";
import { DisposableBase } from "../../_internal/base_classes.ts";
import {
  decimalsEqual,
  parseDecimal,
  printsExactly,
} from "../_core/numbers.ts";
import { parsePointer, toLocation } from "../_core/place.ts";
import { type Token, wrongType } from "../_core/scalars.ts";
import type { NumberRules } from "../_core/settings.ts";
import { DECIMAL, LONG_INTEGER, NON_FINITE } from "../_core/tag.ts";
import { type JsonLocation, type Place, shorten } from "../json_error.ts";
import { JsonNumber } from "../json_number.ts";
import { Handle, type JsonSink } from "./_handle.ts";
import {
  type JsonKind,
  missingError,
  requireAt,
  type Tape,
  TOKEN_WORDS,
} from "./_tape.ts";
import { build, scalarValue, toValue } from "./_values.ts";

/**
 * One value of a `JsonDocument`, decoded on demand. It has the getters of
 * `JsonGetters`, and iterating over it gives an array's items.
 *
 * An element is a small handle on its document's bytes and index. It keeps them
 * alive, and throws once the document is disposed; `clone` outlives that.
 *
 * | Operation | Cost |
 * | --- | --- |
 * | `get`, `length` | O(1), after one pass over a large container |
 * | `toValue`, `equals`, `clone`, `rawText` | O(size of the value) |
 * | `location` | O(1), after one pass up to the value |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonDocument } from "@ferrule/core/json";
 *
 * const { root } = JsonDocument.parse('{"rows": [{"id": 7, "note": null}]}');
 * assert.equal(root.requireAt("/rows/0/id").getInt32(), 7);
 * assert.equal(root.at("/rows/0/note")?.kind, "null");
 * assert.equal(root.at("/rows/1"), undefined);
 * ```
 */
export class JsonElement extends Handle<JsonElement> {
  readonly #document: Tape;
  readonly #token: number;
  // These two are only for deep comparisons, which would otherwise find any two
  // elements equal. A getter of its own for the text would make a walk over
  // elements six times as slow.
  /** @ignore */
  protected readonly source: Uint8Array;
  /** @ignore */
  protected readonly offset: number;

  /** @ignore */
  private constructor(tape: Tape, token: number) {
    super();
    if (typeof token !== "number") {
      throw constructorError("JsonElement", "JsonDocument.parse(json).root");
    }
    this.#document = tape;
    this.#token = token;
    this.source = tape.bytes;
    this.offset = tape.start(token);
  }

  /** @ignore */
  private static create(tape: Tape, token: number): JsonElement {
    return new JsonElement(tape, token);
  }

  /** @ignore */
  private static tapeOf(element: JsonElement): Tape {
    return element.#tape;
  }

  /** @ignore */
  private static tokenOf(element: JsonElement): number {
    return element.#token;
  }

  get #tape(): Tape {
    if (this.#document.size === 0) {
      throw new TypeError(
        "Cannot use the element: its document is disposed; clone() it before that",
      );
    }
    return this.#document;
  }

  /** What kind of value this is. */
  get kind(): JsonKind {
    return this.#tape.kind(this.#token);
  }

  /** How many items an array has, or how many distinct names an object has. */
  get length(): number {
    const tape = this.#tape;
    if (tape.isObject(this.#token)) return tape.members(this.#token).size;
    if (!tape.isArray(this.#token)) this.#refuse("an array or an object");
    return tape.children(this.#token).length;
  }

  /** Where the value starts in the input. */
  get location(): JsonLocation {
    return toLocation(this.#tape.positionOf(this.#token));
  }

  /** The value's JSON Pointer in the input. */
  get pointer(): string {
    return this.#tape.pointerOf(this.#token);
  }

  /** An object's member by name or an array's item by index, or `undefined`. */
  get(key: string | number): JsonElement | undefined {
    const tape = this.#tape;
    if (typeof key !== "string") checkCount("get item", "key", key);
    return this.#wrap(tape.child(this.#token, key));
  }

  /** As `get`, but what is absent is a `missing` error. */
  require(key: string | number): JsonElement {
    const child = this.get(key);
    if (child === undefined) throw missingError(this.#tape, this.#token, [key]);
    return child;
  }

  /** The value at a JSON Pointer from here, or `undefined`. */
  at(pointer: string): JsonElement | undefined {
    const tape = this.#tape;
    let token: number | undefined = this.#token;
    for (const key of parsePointer(pointer)) {
      token = tape.step(token, key);
      if (token === undefined) break;
    }
    return this.#wrap(token);
  }

  /** As `at`, but what is absent is a `missing` error. */
  requireAt(pointer: string): JsonElement {
    return this.#wrap(requireAt(this.#tape, this.#token, pointer, "pointer"))!;
  }

  /** @ignore */
  protected createIterator(): IterableIterator<JsonElement> {
    // Jest compares fields instead if this call throws, but not if a step does.
    if (!this.#tape.isArray(this.#token)) {
      this.#refuse("an array", "iterate an object with entries()");
    }
    return this.#items();
  }

  *#items(): IterableIterator<JsonElement> {
    const closer = this.#tape.closer(this.#token);
    for (let item = this.#token + TOKEN_WORDS; item < closer;) {
      yield new JsonElement(this.#document, item);
      item = this.#tape.next(item);
    }
  }

  /** An object's members in the order written, each name once. Any other kind is a `type` error. */
  *entries(): IterableIterator<[name: string, value: JsonElement]> {
    if (!this.#tape.isObject(this.#token)) this.#refuse("an object");
    for (const [name, value] of this.#tape.members(this.#token)) {
      yield [name, new JsonElement(this.#tape, value)];
    }
  }

  /** The value as written, in UTF-8: a view of the document's bytes, not a copy. */
  rawBytes(): Uint8Array {
    return this.#tape.rawBytes(this.#token);
  }

  /** The value as written. */
  rawText(): string {
    return this.#tape.text(this.#token);
  }

  /** The plain value, as `deserialize` gives it under the document's options. */
  toValue(): unknown {
    return toValue(this.#tape, this.#token);
  }

  /** Whether two values are the same, ignoring member order and comparing numbers as exact decimals. */
  equals(other: JsonElement): boolean {
    if (!(other instanceof JsonElement)) {
      throw new TypeError(
        'Cannot compare elements: "other" must be a JsonElement',
      );
    }
    return valuesEqual(this.#tape, this.#token, other.#tape, other.#token);
  }

  /** A copy that owns this value's bytes and no others. It keeps its `location` and `pointer`. */
  clone(): JsonElement {
    return new JsonElement(this.#tape.extract(this.#token), 0);
  }

  /** The value as written. */
  override toString(): string {
    return this.rawText();
  }

  /** For `JSON.stringify`: the plain value. It refuses a bigint, and writes a longer decimal exactly or not at all. */
  toJSON(): unknown {
    return toExactJson(this.#tape, this.#token);
  }

  /** @ignore */
  protected inspected(): string {
    return `JsonElement(${
      this.#document.size === 0 ? "disposed" : shorten(this.rawText(), 200)
    })`;
  }

  /** @ignore */
  protected currentElement(): JsonElement {
    return this;
  }

  /** @ignore */
  protected writeSelf(sink: JsonSink): void {
    sink.tokens(() => this.#tape, this.#token);
  }

  /** @ignore */
  protected currentToken(): Token {
    return this.#tape.token(this.#token);
  }

  /** @ignore */
  protected currentPlace(): Place {
    return this.#tape.placeOf(this.#token);
  }

  /** @ignore */
  protected numberRules(): NumberRules {
    return this.#document.settings;
  }

  #wrap(token: number | undefined): JsonElement | undefined {
    return token === undefined
      ? undefined
      : new JsonElement(this.#document, token);
  }

  #refuse(expected: string, hint?: string): never {
    const fault = wrongType(expected, this.currentToken(), hint);
    throw this.#tape.error(fault, this.#token);
  }
}

/** The element for a value of a tape. */
export function elementAt(tape: Tape, token: number): JsonElement {
  return JsonElement["create"](tape, token);
}

/** An element's tape. It throws if that has been disposed. */
export function tapeOf(element: JsonElement): Tape {
  return JsonElement["tapeOf"](element);
}

/** An element's value in its tape. */
export function tokenOf(element: JsonElement): number {
  return JsonElement["tokenOf"](element);
}

/** The element that an element, a document or a node stands for. */
export function asElement(value: object): JsonElement | undefined {
  // Importing `JsonDocument` to test for it would bundle its ways to read a stream.
  const held = value instanceof DisposableBase
    ? (value as { root?: JsonElement }).root
    : value;
  // A node has this method too. Its class is in a layer above.
  return held instanceof Handle
    ? (held as JsonElement)["currentElement"]()
    : undefined;
}

/** Whether two values are the same, whatever their member order, escapes and number spelling. */
export function valuesEqual(
  left: Tape,
  leftRoot: number,
  right: Tape,
  rightRoot: number,
): boolean {
  // Pairs of tokens, so that depth costs no call stack.
  const pending = [leftRoot, rightRoot];
  while (pending.length > 0) {
    const b = pending.pop()!;
    const a = pending.pop()!;
    const kind = left.kind(a);
    if (kind !== right.kind(b)) return false;
    if (kind === "array") {
      const items = left.children(a);
      const others = right.children(b);
      if (items.length !== others.length) return false;
      items.forEach((item, index) => pending.push(item, others[index]!));
    } else if (kind === "object") {
      const members = left.members(a);
      const others = right.members(b);
      if (members.size !== others.size) return false;
      for (const [name, value] of members) {
        const other = others.get(name);
        if (other === undefined) return false;
        pending.push(value, other);
      }
    } else if (kind === "string") {
      if (!right.spells(b, left.string(a))) return false;
    } else if (
      kind === "number" && left.tag(a) !== NON_FINITE &&
      right.tag(b) !== NON_FINITE
    ) {
      if (!decimalsEqual(left.text(a), right.text(b))) return false;
    } else if (left.text(a) !== right.text(b)) {
      return false;
    }
  }
  return true;
}

/** Enough digits to tell any two doubles apart. */
const DOUBLE_DIGITS = 17;

/**
 * Whether a number of a document is as good in its plain value: a bigint, which
 * `JSON.stringify` refuses; rounded as `numbers: "float"` asked; or only a longer
 * spelling of a double, as C prints 0.1 as 0.10000000000000001.
 */
function isPlainEnough(text: string, tape: Tape, tag: number): boolean {
  const value = Number(text);
  if (tape.settings.numbers === "float") return Number.isFinite(value);
  if (tag === LONG_INTEGER || printsExactly(text)) return true;
  const { length } = parseDecimal(text).digits;
  return Number.isFinite(value) && length <= DOUBLE_DIGITS &&
    decimalsEqual(text, value.toPrecision(length));
}

/**
 * What `toJSON` gives for indexed JSON. `JSON.stringify` prints every number as a
 * double, so one that a double would change goes to it as a `JsonNumber`, which is
 * written exactly or refused. The result is the plain value at `token` if `isKept`
 * holds for all its long numbers, and otherwise one with exact numbers.
 */
export function toExactJson(
  tape: Tape,
  token: number,
  isKept: (text: string, tape: Tape, tag: number) => boolean = isPlainEnough,
): unknown {
  let plain = true;
  for (let at = token, end = tape.next(token); at < end; at += TOKEN_WORDS) {
    const tag = tape.tag(at);
    if (tag === NON_FINITE) {
      throw new TypeError(
        `Cannot convert ${
          tape.text(at)
        } for JSON.stringify, which would write null; use stringify with "nonFinite"`,
      );
    }
    if (tag === LONG_INTEGER || tag === DECIMAL) {
      plain &&= isKept(tape.text(at), tape, tag);
    }
  }
  const value = plain
    ? toValue(tape, token)
    : build(tape, token, (_, at) => scalarValue(tape, at, "exact"));
  // `JSON.stringify` does not call `toJSON` on the result of one.
  return value instanceof JsonNumber ? value.toJSON() : value;
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface JsonElement {
  /** An array's items as they stand now, whatever the loop then changes. Any other kind is a `type` error. */ [Symbol.iterator](): IterableIterator<JsonElement>;
  /** The string, unescaped. It keeps none of the input alive. */ getString(): string;
  /** As `getString`, or `undefined`. Text too long for a string is still a `limit` error. */ tryGetString(): string | undefined;
  /** `true` or `false`. */ getBoolean(): boolean;
  /** As `getBoolean`, or `undefined`. */ tryGetBoolean(): boolean | undefined;
  /** The nearest double, as `JSON.parse` gives it. */ getNumber(): number;
  /** As `getNumber`, or `undefined`. */ tryGetNumber(): number | undefined;
  /** A number that is exactly a 32-bit integer, such as `12`, `12.0` or `1e2`. It never rounds. */ getInt32(): number;
  /** As `getInt32`, or `undefined`. */ tryGetInt32(): number | undefined;
  /** A number that is exactly an integer of up to 10,000 digits. It never rounds. */ getBigInt(): bigint;
  /** As `getBigInt`, or `undefined`. */ tryGetBigInt(): bigint | undefined;
  /** A number's exact text, such as `"19.90"`. */ getDecimal(): string;
  /** As `getDecimal`, or `undefined`. */ tryGetDecimal(): string | undefined;
  /** An ISO 8601 date or time, to the millisecond. Without an offset it is UTC. */ getDate(): Date;
  /** As `getDate`, or `undefined`. */ tryGetDate(): Date | undefined;
  /** The bytes of a base64 string, in a new array. */ getBytes(): Uint8Array<ArrayBufferLike>;
  /** As `getBytes`, or `undefined`. */ tryGetBytes(): Uint8Array<ArrayBufferLike> | undefined;
}
