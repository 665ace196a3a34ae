// Builds plain values with the kernel, and with no index.
//
// The kernel does all the work that needs no heap: it converts numbers, gathers
// strings and recognizes the shapes of objects. It leaves one word for each
// value, as `_protocol.ts` lays out, and JavaScript only allocates. That happens
// in three layers, which follow each other in this file:
//
// - `ValueScan` takes each window's words. A container that spans windows has no
//   word, so it collects the parts of those and joins them when they close.
// - `WindowValues` turns a word into its value, and with it everything inside.
//   Objects are made by the functions of `_shapes.ts`.
// - `WindowStrings` makes the strings.
//
// A word has a meaning only until the next window is scanned. So the values of a
// window are all built at once, and nothing of the window is kept afterwards.

import { builtIn, isJavaScriptCore } from "../_core/engine.ts";
import { nativeBuffer } from "../../_internal/host.ts";
import { CLOSE_BRACKET, OPEN_BRACKET } from "../_core/ascii.ts";
import { plainScalar } from "../_core/plain_values.ts";
import { decodeString } from "../_core/strings.ts";
import { DECIMAL, STRING, TAG_BITS, TAG_MASK } from "../_core/tag.ts";
import { decodeAscii, decodeUtf8 } from "../_core/utf8.ts";
import { type Kernel, Scan } from "./_kernel.ts";
import * as protocol from "./_protocol.ts";
import {
  type BIG_INTEGER,
  BRACKETS,
  CLOSE,
  CONSUMED,
  LONG_STRING,
  LOOSE_OBJECT,
  MAX_SHORT_STRING,
  MEMBERS,
  OPEN,
  OUTPUT,
  PACKED_BYTES,
  PACKED_STRING,
  PACKED_TEXT,
  PAYLOADS,
  ROUNDED_TO_INTEGER,
  type SHAPED_OBJECT,
  SHORT_COUNT,
  SHORT_TEXT,
  type WHOLE_ARRAY,
  WIDE_BYTES,
  WIDE_COUNT,
  WIDE_LENGTHS,
  WIDE_TEXT,
  WORDS,
} from "./_protocol.ts";
import { makeLoose, Shapes, type WordReader } from "./_shapes.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at
// each use. These are used for every value, and copying them saves about a tenth.
const DOUBLE = protocol.DOUBLE;
const KIND_BITS = protocol.KIND_BITS;
const KIND_MASK = protocol.KIND_MASK;
const LITERAL = protocol.LITERAL;
const SHAPE_BITS = protocol.SHAPE_BITS;
const SHAPE_MASK = protocol.SHAPE_MASK;
const SHORT_STRING = protocol.SHORT_STRING;
const SMALL_INTEGER = protocol.SMALL_INTEGER;
const WIDE_STRING = protocol.WIDE_STRING;

/** A container that spans windows, or the level at which the scan began. */
interface OpenContainer {
  /** For an object, the names of its first values. A name and a value follow for each further member. */
  readonly names: readonly string[] | undefined;
  /** What it holds so far. Joining the parts once is faster than growing one array, and keeps doubles unboxed. */
  parts: unknown[][];
}

/** Validates input and builds its plain values. Of repeated names, the last wins. */
export class ValueScan extends Scan {
  /** Some number with a fraction or an exponent may have been rounded to an integer, or to infinity. */
  roundedToInteger = false;
  protected readonly rounds: boolean;
  /** The outermost comes first, and holds the scan's entries. */
  readonly #open: OpenContainer[] = [{ names: undefined, parts: [] }];

  /** With `rounds`, an integer past 2 ** 53 is a number and not a bigint. */
  constructor(mode: number, maxDepth: number, rounds: boolean) {
    super(mode, maxDepth);
    this.rounds = rounds;
  }

  /**
   * Hands over the whole entries. A member takes two places: its name, or the
   * integer that the name spells, and then its value. The input of the next call
   * of `advance` must start where these entries ended.
   */
  take(): unknown[] {
    const outermost = this.#open[0]!;
    const values = join(outermost.parts);
    const count = this.mode === MEMBERS ? 2 * this.entries : this.entries;
    outermost.parts = count < values.length ? [values.splice(count)] : [];
    this.consumed -= this.entriesEnd;
    this.entries = this.entriesEnd = 0;
    return values;
  }

  protected scanWindow(wasm: Kernel, length: number, last: number): number {
    windowValues(wasm).shapes.beforeWindow(length);
    const rounds = this.rounds ? 1 : 0;
    const status = wasm.exports.scanValues(length, this.consumed, last, rounds);
    wasm.scanned.values += wasm.report[CONSUMED]!;
    return status;
  }

  protected takeOutput(wasm: Kernel, bytes: Uint8Array): boolean {
    if (wasm.report[WORDS] === 0) return true;
    const values = windowValues(wasm);
    try {
      values.open(bytes, this.rounds);
      this.#takeWords(wasm, values);
    } finally {
      values.close();
    }
    this.roundedToInteger ||= wasm.report[ROUNDED_TO_INTEGER] === 1;
    return true;
  }

  /** The output is words of whole values, and between them the brackets of the containers that span windows. */
  #takeWords({ words, report }: Kernel, values: WindowValues): void {
    let start = OUTPUT / 4;
    for (let left = report[BRACKETS]!; left > 0; left--) {
      let at = start;
      while ((words[at]! & KIND_MASK) < OPEN) at++;
      this.#add(values.list(start, at - start));
      if (words[at] === CLOSE) {
        const { names, parts } = this.#open.pop()!;
        this.#add([names ? makeLoose(names, join(parts)) : join(parts)]);
      } else {
        const shape = (words[at]! >> KIND_BITS) - 1;
        const names = shape < 0 ? undefined : values.shapes.namesOf(shape);
        this.#open.push({ names, parts: [] });
      }
      start = at + 1;
    }
    this.#add(values.list(start, OUTPUT / 4 + report[WORDS]! - start));
  }

  /** Adds to the innermost open container. */
  #add(part: unknown[]): void {
    if (part.length > 0) this.#open[this.#open.length - 1]!.parts.push(part);
  }
}

/** A call takes this many arguments on every engine. */
const MAX_ARGUMENTS = 4096;

function join(parts: unknown[][]): unknown[] {
  if (parts.length === 1) return parts[0]!;
  if (parts.length <= MAX_ARGUMENTS) return ([] as unknown[]).concat(...parts);
  const half = parts.length >>> 1;
  return join(parts.slice(0, half)).concat(join(parts.slice(half)));
}

/** Builds the values of the words of the kernel's last window, between `open` and `close`. */
interface WindowValues {
  readonly shapes: Shapes;
  /** Makes most of the window's strings. `input` is what the window was part of. */
  open(input: Uint8Array, rounds: boolean): void;
  /** The values of the `count` words from the address `at` on, which counts in words. */
  list(at: number, count: number): unknown[];
  /** Lets go of the input and the strings. */
  close(): void;
}

let instance: WindowValues | undefined;

/** The one `WindowValues`, which lasts as long as the kernel does. */
export function windowValues(wasm: Kernel): WindowValues {
  return instance ??= createWindowValues(wasm);
}

/**
 * These are closures in constants, and not methods, so that engines take the
 * views and the functions for constants too, and generated code calls them directly.
 */
function createWindowValues(wasm: Kernel): WindowValues {
  const { bytes, words, report } = wasm;
  const doubles = new Float64Array(words.buffer, PAYLOADS);
  const magnitudes = new BigUint64Array(words.buffer, PAYLOADS);
  const pairs = new Int32Array(words.buffer, PAYLOADS);
  const strings = new WindowStrings(wasm);
  const { lists } = strings;
  // These are in the order of their tags. A table needs no branch, which could not be predicted.
  const literals = [null, false, true];
  let input = bytes;
  let rounds = false;

  const value = (at: number): unknown => {
    const word = words[at]!;
    const payload = word >> KIND_BITS;
    // V8 makes a jump table only of cases that are literals.
    switch (word & KIND_MASK) {
      case 0 satisfies typeof SMALL_INTEGER:
        return payload;
      case 1 satisfies typeof DOUBLE:
        return doubles[payload];
      case 2 satisfies typeof LITERAL:
        return literals[payload];
      case 3 satisfies typeof BIG_INTEGER:
        return payload & 1
          ? -magnitudes[payload >> 1]!
          : magnitudes[payload >> 1]!;
      case 4 satisfies typeof SHORT_STRING:
      case 5 satisfies typeof PACKED_STRING:
      case 6 satisfies typeof WIDE_STRING:
        return lists[word & 3]![payload];
      case 7 satisfies typeof WHOLE_ARRAY:
        return list(payload + 1, words[payload]! >> SHAPE_BITS);
      case 8 satisfies typeof SHAPED_OBJECT: {
        const shape = words[payload]! & SHAPE_MASK;
        return (shapes.makers[shape] ?? shapes.learn(shape))(payload + 1);
      }
      default:
        return rareValue(word & KIND_MASK, payload);
    }
  };

  const rareValue = (kind: number, payload: number): unknown => {
    if (kind === LOOSE_OBJECT) {
      const header = words[payload]!;
      return makeLoose(
        shapes.namesOf(header & SHAPE_MASK),
        list(payload + 1, header >> SHAPE_BITS),
      );
    }
    const start = pairs[2 * payload]!;
    const second = pairs[2 * payload + 1]!;
    return kind === LONG_STRING
      ? decodeUtf8(bytes, start, second)
      : convert(start, start + (second >>> TAG_BITS), second & TAG_MASK);
  };

  /** Converts a token of the input that the kernel has left `UNCONVERTED`. */
  const convert = (start: number, end: number, tag: number): unknown => {
    if (tag >= STRING) return decodeString(input, start, end, tag);
    const number = plainScalar(
      input,
      start,
      end,
      tag,
      rounds ? "float" : "auto",
    );
    if (tag === DECIMAL && number === Math.floor(number as number)) {
      report[ROUNDED_TO_INTEGER] = 1;
    }
    return number;
  };

  // V8 learns, for each place in the code that allocates arrays, whether they
  // hold small integers, doubles or anything. So each of the three has its own
  // place here. That keeps doubles unboxed, as they are from `JSON.parse`.

  const list = (at: number, count: number): unknown[] => {
    if (count === 0) return [];
    let kinds = words[at]! & KIND_MASK;
    for (let i = 1; i < count && kinds <= DOUBLE; i++) {
      kinds |= words[at + i]! & KIND_MASK;
    }
    if (kinds === SMALL_INTEGER) return integers(at, count);
    if (kinds === DOUBLE) return numbers(at, count);
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = value(at + i);
    return items;
  };

  const integers = (at: number, count: number): number[] => {
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = words[at + i]! >> KIND_BITS;
    return items;
  };

  const numbers = (at: number, count: number): number[] => {
    const items = new Array(count);
    for (let i = 0; i < count; i++) {
      const word = words[at + i]!;
      items[i] = word & DOUBLE
        ? doubles[word >> KIND_BITS]!
        : word >> KIND_BITS;
    }
    return items;
  };

  // A fast path for generated makers. `value` is too large to be inlined into
  // them, and a member mostly holds the same kind of value in every object. So
  // each usual kind has a reader that is small enough. They are written out,
  // since closures of one function would share what V8 learns about it.

  const readInteger: WordReader = (at) => {
    const word = words[at]!;
    return (word & KIND_MASK) === SMALL_INTEGER ? word >> KIND_BITS : value(at);
  };

  const readDouble: WordReader = (at) => {
    const word = words[at]!;
    return (word & KIND_MASK) === DOUBLE
      ? doubles[word >> KIND_BITS]
      : value(at);
  };

  const readLiteral: WordReader = (at) => {
    const word = words[at]!;
    return (word & KIND_MASK) === LITERAL
      ? literals[word >> KIND_BITS]
      : value(at);
  };

  const readString: WordReader = (at) => {
    const word = words[at]!;
    return (word - SHORT_STRING & KIND_MASK) <= WIDE_STRING - SHORT_STRING
      ? lists[word & 3]![word >> KIND_BITS]
      : value(at);
  };

  const readers: Record<number, WordReader> = {
    [SMALL_INTEGER]: readInteger,
    [DOUBLE]: readDouble,
    [LITERAL]: readLiteral,
    [SHORT_STRING]: readString,
    [PACKED_STRING]: readString,
    [WIDE_STRING]: readString,
  };

  const shapes = new Shapes(wasm, {
    value,
    readerLike: (sample) => readers[words[sample]! & KIND_MASK] ?? value,
  });

  return {
    shapes,
    list,
    open(scanned, rounding): void {
      input = scanned;
      rounds = rounding;
      strings.open();
    },
    close(): void {
      input = bytes;
      strings.close();
    },
  };
}

const NO_STRINGS: readonly string[] = [];

/**
 * Makes a window's strings from the three texts that `assembly/strings.ts` has
 * gathered them in. None of them keeps another string alive, as a plain
 * substring would keep its parent.
 */
class WindowStrings {
  /** The short, packed and wide strings, by the last two bits of their kinds, so that choosing takes no branch. */
  readonly lists = [NO_STRINGS, NO_STRINGS, NO_STRINGS];
  /** Nothing reads this. Storing it keeps an optimizer from dropping the call that copies a string. */
  lastLength = 0;
  readonly #wasm: Kernel;
  /** V8 copies a short substring. JavaScriptCore keeps the parent of any substring alive. */
  readonly #copiesShort = !isJavaScriptCore();
  /** On Bun, this makes a string from its bytes faster than it can be copied out of a text. */
  readonly #slice = this.#copiesShort ? undefined : nativeBuffer()?.utf8Slice;
  readonly #wideLengths: Uint16Array;

  constructor(wasm: Kernel) {
    this.#wasm = wasm;
    this.#wideLengths = new Uint16Array(wasm.bytes.buffer, WIDE_LENGTHS);
    if (this.#slice) wasm.exports.useSlicing();
  }

  /** Decodes the texts of the kernel's last window. */
  open(): void {
    const { report } = this.#wasm;
    const shortCount = report[SHORT_COUNT]!;
    const packedBytes = report[PACKED_BYTES]!;
    const wideCount = report[WIDE_COUNT]!;
    if (shortCount > 0) this.lists[0] = this.#cutShort(shortCount);
    if (packedBytes > 0) this.lists[1] = this.#unpack(packedBytes);
    if (wideCount > 0) this.lists[2] = this.#cutWide(wideCount);
  }

  close(): void {
    this.lists[0] = this.lists[1] = this.lists[2] = NO_STRINGS;
  }

  #cutWide(count: number): string[] {
    const { bytes, report } = this.#wasm;
    const slice = this.#slice;
    const strings = new Array<string>(count);
    const text = slice
      ? ""
      : decodeUtf8(bytes, WIDE_TEXT, WIDE_TEXT + report[WIDE_BYTES]!);
    for (let i = 0, start = 0; i < count; i++) {
      const end = start + this.#wideLengths[i]!;
      strings[i] = slice
        ? slice.call(bytes, WIDE_TEXT + start, WIDE_TEXT + end)
        : this.#copy(text, start, end);
      start = end;
    }
    return strings;
  }

  /** A substring that does not keep `text` alive. */
  #copy(text: string, start: number, end: number): string {
    if (this.#copiesShort && end - start <= MAX_SHORT_STRING) {
      return text.substring(start, end);
    }
    if (end - start === 1) return String.fromCharCode(text.charCodeAt(start));
    // To trim a concatenation, an engine first copies its parts into one string, and lets go of them.
    const joined = text[start] + text.substring(start + 1, end);
    this.lastLength = joined.trimEnd().length;
    return joined;
  }

  /** Each short string has sixteen bytes, of which the last is its length. */
  #cutShort(count: number): string[] {
    const { bytes } = this.#wasm;
    const strings = new Array<string>(count);
    const text = this.#copiesShort
      ? decodeUtf8(bytes, SHORT_TEXT, SHORT_TEXT + 16 * count)
      : "";
    for (let i = 0; i < count; i++) {
      const start = 16 * i;
      const end = start + bytes[SHORT_TEXT + start + 15]!;
      strings[i] = this.#copiesShort
        ? text.substring(start, end)
        : decodeAscii(bytes, SHORT_TEXT + start, SHORT_TEXT + end);
    }
    return strings;
  }

  /** The packed text has a comma before each string, so two brackets make it a JSON array. */
  #unpack(size: number): string[] {
    const { bytes } = this.#wasm;
    bytes[PACKED_TEXT] = OPEN_BRACKET;
    bytes[PACKED_TEXT + size] = CLOSE_BRACKET;
    return builtIn.parse(
      decodeUtf8(bytes, PACKED_TEXT, PACKED_TEXT + size + 1),
    );
  }
}
