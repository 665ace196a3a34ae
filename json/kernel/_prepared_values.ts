// From the words of `_words.ts` to plain values.

import { CLOSE_BRACKET, OPEN_BRACKET } from "../_core/ascii.ts";
import { plainScalar } from "../_core/plain_scalar.ts";
import { decodeString } from "../_core/strings.ts";
import * as tags from "../_core/tag.ts";
import { decodeUtf8 } from "../_core/utf8.ts";
import { ASCII_TEXT, PAYLOADS, SHORT_TEXT, WIDE_TEXT } from "./_addresses.ts";
import type { Kernel } from "./_kernel.ts";
import { objectOf } from "./_objects.ts";
import { ASCII_BYTES, SHORT_BYTES, WIDE_BYTES } from "./_protocol.ts";
import { Shapes } from "./_shapes.ts";
import * as kinds from "./_words.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const {
  ASCII_STRING,
  BIG_INTEGER,
  DOUBLE,
  KIND_BITS,
  KIND_MASK,
  KNOWN_NAME,
  LITERAL,
  LOOSE_OBJECT,
  SHAPE_BITS,
  SHAPE_MASK,
  SHAPED_OBJECT,
  SHORT_STRING,
  SMALL_INTEGER,
  WHOLE_ARRAY,
  WIDE_STRING,
} = kinds;
const { NULL, STRING, TAG_BITS, TAG_MASK, TRUE } = tags;

const NO_STRINGS: readonly string[] = [];

/**
 * What the kernel prepared from its last window. Between `open` and `close`,
 * any of that window's words can be turned into its value, in any order. No
 * code of a user runs meanwhile, so nothing else can take the kernel.
 */
export class PreparedValues {
  readonly shapes: Shapes;
  readonly #engine: Kernel;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #magnitudes: BigUint64Array;
  #shortText = "";
  #asciiStrings = NO_STRINGS;
  #wideStrings = NO_STRINGS;
  #input: Uint8Array | undefined;
  #rounds = false;

  constructor(engine: Kernel) {
    this.shapes = new Shapes(engine, this);
    this.#engine = engine;
    this.#words = engine.words;
    this.#doubles = new Float64Array(engine.words.buffer, PAYLOADS);
    this.#magnitudes = new BigUint64Array(engine.words.buffer, PAYLOADS);
  }

  /** Makes all the window's strings, in three calls to the engine. `input` is what the window was part of. */
  open(input: Uint8Array, rounds: boolean): void {
    const { bytes, report } = this.#engine;
    this.#input = input;
    this.#rounds = rounds;
    if (report[SHORT_BYTES]! > 0) {
      this.#shortText = decodeUtf8(
        bytes,
        SHORT_TEXT,
        SHORT_TEXT + report[SHORT_BYTES]!,
      );
    }
    this.#asciiStrings = this.#unpack(ASCII_TEXT, report[ASCII_BYTES]!);
    this.#wideStrings = this.#unpack(WIDE_TEXT, report[WIDE_BYTES]!);
  }

  /** Lets go of the window's input and strings. */
  close(): void {
    this.#input = undefined;
    this.#asciiStrings = this.#wideStrings = NO_STRINGS;
  }

  value(word: number): unknown {
    const payload = word >> KIND_BITS;
    switch (word & KIND_MASK) {
      case 0 satisfies typeof SMALL_INTEGER:
        return payload;
      case 1 satisfies typeof DOUBLE:
        return this.#doubles[payload];
      case 2 satisfies typeof LITERAL:
        return payload === NULL ? null : payload === TRUE;
      case 3 satisfies typeof BIG_INTEGER:
        return payload & 1
          ? -this.#magnitudes[payload >> 1]!
          : this.#magnitudes[payload >> 1];
      case 4 satisfies typeof SHORT_STRING:
        return this.#short(payload);
      case 5 satisfies typeof ASCII_STRING:
        return this.#asciiStrings[payload];
      case 6 satisfies typeof WIDE_STRING:
        return this.#wideStrings[payload];
      case 7 satisfies typeof KNOWN_NAME:
        return this.shapes.nameOf(payload);
      case 9 satisfies typeof WHOLE_ARRAY:
        return this.list(payload + 1, this.#words[payload]! >> SHAPE_BITS);
      case 10 satisfies typeof SHAPED_OBJECT: {
        const shape = this.#words[payload]! & SHAPE_MASK;
        return (this.shapes.makers[shape] ?? this.shapes.learn(shape))(
          payload + 1,
        );
      }
      case 11 satisfies typeof LOOSE_OBJECT:
        return this.#looseObject(payload);
      default:
        return this.#convert(payload);
    }
  }

  likelyInteger(word: number): unknown {
    return (word & KIND_MASK) === SMALL_INTEGER
      ? word >> KIND_BITS
      : this.value(word);
  }
  likelyDouble(word: number): unknown {
    return (word & KIND_MASK) === DOUBLE
      ? this.#doubles[word >> KIND_BITS]
      : this.value(word);
  }
  likelyLiteral(word: number): unknown {
    return (word & KIND_MASK) === LITERAL
      ? (word === LITERAL ? null : word >> KIND_BITS === TRUE)
      : this.value(word);
  }
  likelyShort(word: number): unknown {
    return (word & KIND_MASK) === SHORT_STRING
      ? this.#short(word >> KIND_BITS)
      : this.value(word);
  }
  likelyAscii(word: number): unknown {
    return (word & KIND_MASK) === ASCII_STRING
      ? this.#asciiStrings[word >> KIND_BITS]
      : this.value(word);
  }

  /** The values of `count` words, as an array. */
  list(at: number, count: number): unknown[] {
    if (count === 0) return [];
    const words = this.#words;
    if ((words[at]! & KIND_MASK) <= DOUBLE) {
      let seen = 0;
      for (let i = 0; i < count; i++) seen |= words[at + i]!;
      if ((seen & KIND_MASK) === SMALL_INTEGER) {
        return this.#integers(at, count);
      }
      if ((seen & KIND_MASK) === DOUBLE) return this.#numbers(at, count);
    }
    if (count === 1) return [this.value(words[at]!)];
    if (count === 2) {
      return [this.value(words[at]!), this.value(words[at + 1]!)];
    }
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = this.value(words[at + i]!);
    return items;
  }

  #integers(at: number, count: number): number[] {
    const words = this.#words;
    if (count === 2) {
      return [words[at]! >> KIND_BITS, words[at + 1]! >> KIND_BITS];
    }
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = words[at + i]! >> KIND_BITS;
    return items;
  }

  #numbers(at: number, count: number): number[] {
    if (count === 2) return [this.#number(at), this.#number(at + 1)];
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = this.#number(at + i);
    return items;
  }

  #number(at: number): number {
    const word = this.#words[at]!;
    return word & DOUBLE
      ? this.#doubles[word >> KIND_BITS]!
      : word >> KIND_BITS;
  }

  #short(payload: number): string {
    const start = payload >> 4;
    return this.#shortText.substring(start, start + (payload & 15));
  }

  #looseObject(block: number): Record<string, unknown> {
    const header = this.#words[block]!;
    return objectOf(
      this.shapes.namesOf(header & SHAPE_MASK),
      this.list(block + 1, header >> SHAPE_BITS),
    );
  }

  #convert(index: number): unknown {
    const start = this.#words[PAYLOADS / 4 + 2 * index]!;
    const word = this.#words[PAYLOADS / 4 + 2 * index + 1]!;
    const end = start + (word >>> TAG_BITS);
    const tag = word & TAG_MASK;
    return tag >= STRING
      ? decodeString(this.#input!, start, end, tag)
      : plainScalar(
        this.#input!,
        start,
        end,
        tag,
        this.#rounds ? "float" : "auto",
      );
  }

  /** The strings of a text that has a comma before each. Those that `JSON.parse` makes keep nothing else alive. */
  #unpack(start: number, size: number): readonly string[] {
    if (size === 0) return NO_STRINGS;
    const { bytes } = this.#engine;
    bytes[start] = OPEN_BRACKET;
    bytes[start + size] = CLOSE_BRACKET;
    return JSON.parse(decodeUtf8(bytes, start, start + size + 1));
  }
}

let instance: PreparedValues | undefined;

/** The one reader of the kernel's words. */
export function preparedValues(engine: Kernel): PreparedValues {
  return instance ??= new PreparedValues(engine);
}
