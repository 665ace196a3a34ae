import { CLOSE_BRACKET, OPEN_BRACKET } from "../_core/ascii.ts";
import { isJavaScriptCore } from "../_core/engine.ts";
import { plainScalar } from "../_core/plain_values.ts";
import { decodeString } from "../_core/strings.ts";
import * as tags from "../_core/tag.ts";
import { decodeAscii, decodeUtf8 } from "../_core/utf8.ts";
import { type Kernel, Scan } from "./_kernel.ts";
import * as kinds from "./_protocol.ts";
import {
  BRACKETS,
  CARRIED_WORDS,
  CONSUMED,
  MAX_SHORT_STRING,
  MEMBERS,
  OUTPUT,
  PACKED_BYTES,
  PACKED_TEXT,
  PAYLOADS,
  ROUNDED_TO_INTEGER,
  SHORT_COUNT,
  SHORT_TEXT,
  WIDE_BYTES,
  WIDE_TEXT,
  WORDS,
} from "./_protocol.ts";
import {
  makeLoose,
  Shapes,
  type WordReader,
  type WordReaders,
} from "./_shapes.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE = kinds.CLOSE;
const OPEN = kinds.OPEN;

/** A call takes this many arguments on every engine. */
const MAX_ARGUMENTS = 4096;

/** A container that spans windows, or the level at which the scan began. */
interface OpenContainer {
  /** For an object, the names of its first values. A name and a value follow for each further member. */
  readonly names: readonly string[] | undefined;
  /** What it holds so far, in stretches. Joining them once is faster than growing one array, and keeps doubles unboxed. */
  stretches: unknown[][];
  /** How many names and values have been added to those. */
  size: number;
}

function join(stretches: unknown[][]): unknown[] {
  if (stretches.length === 1) return stretches[0]!;
  if (stretches.length <= MAX_ARGUMENTS) {
    return ([] as unknown[]).concat(...stretches);
  }
  const half = stretches.length >>> 1;
  return join(stretches.slice(0, half)).concat(join(stretches.slice(half)));
}

/** Validates input and builds its plain values, with no index. Of repeated names, the last wins. */
export class ValueScan extends Scan {
  /** Some number with a fraction or an exponent may have been rounded to an integer, or to infinity. */
  roundedToInteger = false;
  protected readonly rounds: boolean;
  readonly #open: OpenContainer[] = [
    { names: undefined, stretches: [], size: 0 },
  ];

  /** With `rounds`, an integer past 2 ** 53 is a number and not a bigint. */
  constructor(mode: number, maxDepth: number, rounds: boolean) {
    super(mode, maxDepth);
    this.rounds = rounds;
  }

  /**
   * Hands over the whole entries; a member is its name, or the integer that
   * this spells, and then its value.
   * From now on, the input starts where they ended.
   */
  take(): unknown[] {
    const outermost = this.#open[0]!;
    const values = join(outermost.stretches);
    const count = this.mode === MEMBERS ? 2 * this.entries : this.entries;
    outermost.stretches = count < values.length ? [values.splice(count)] : [];
    this.consumed -= this.entriesEnd;
    this.entries = this.entriesEnd = 0;
    return values;
  }

  protected scanWindow(engine: Kernel, length: number, last: number): number {
    preparedValues(engine).shapes.beforeWindow(length);
    const rounds = this.rounds ? 1 : 0;
    const status = engine.exports.scanValues(
      length,
      this.consumed,
      last,
      rounds,
    );
    engine.scanned.values += engine.report[CONSUMED]!;
    return status;
  }

  protected takeOutput(engine: Kernel, bytes: Uint8Array): boolean {
    if (engine.report[WORDS] === 0) return true;
    const prepared = preparedValues(engine);
    try {
      prepared.open(bytes, this.rounds);
      this.#takeWords(engine, prepared);
    } finally {
      prepared.close();
    }
    this.roundedToInteger ||= engine.report[ROUNDED_TO_INTEGER] === 1;
    return true;
  }

  #takeWords({ words, report }: Kernel, prepared: Words): void {
    let start = OUTPUT / 4;
    for (let left = report[BRACKETS]!; left > 0; left--) {
      let at = start;
      while ((words[at]! & KIND_MASK) < OPEN) at++;
      this.#addWords(prepared, start, at);
      if (words[at] === CLOSE) this.#close(prepared);
      else this.#begin(prepared, words[at]! >> KIND_BITS);
      start = at + 1;
    }
    this.#addWords(prepared, start, OUTPUT / 4 + report[WORDS]!);
  }

  #addWords(prepared: Words, start: number, end: number): void {
    if (start === end) return;
    this.#add(
      prepared.list(start, end - start),
    );
  }

  #add(stretch: unknown[]): void {
    const innermost = this.#open[this.#open.length - 1]!;
    innermost.stretches.push(stretch);
    innermost.size += stretch.length;
  }

  /** Takes the payload of an `OPEN`. */
  #begin({ shapes }: Words, payload: number): void {
    const names = payload === 0 ? undefined : shapes.namesOf(payload - 1);
    this.#open.push({ names, stretches: [], size: 0 });
  }

  #close({ shapes }: Words): void {
    const { names, stretches } = this.#open.pop()!;
    const values = join(stretches);
    const container = names ? shapes.objectOf(names, values) : values;
    this.#add([container]);
  }
}

// From the words of `_words.ts` to plain values.

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const PACKED_STRING = kinds.PACKED_STRING;
const BIG_INTEGER = kinds.BIG_INTEGER;
const CARRIED = kinds.CARRIED;
const DOUBLE = kinds.DOUBLE;
const KIND_BITS = kinds.KIND_BITS;
const KIND_MASK = kinds.KIND_MASK;
const KNOWN_NAME = kinds.KNOWN_NAME;
const LITERAL = kinds.LITERAL;
const LONG_STRING = kinds.LONG_STRING;
const LOOSE_OBJECT = kinds.LOOSE_OBJECT;
const SHAPE_BITS = kinds.SHAPE_BITS;
const SHAPE_MASK = kinds.SHAPE_MASK;
const SHAPED_OBJECT = kinds.SHAPED_OBJECT;
const SHORT_STRING = kinds.SHORT_STRING;
const SMALL_INTEGER = kinds.SMALL_INTEGER;
const WHOLE_ARRAY = kinds.WHOLE_ARRAY;
const WIDE_STRING = kinds.WIDE_STRING;
const DECIMAL = tags.DECIMAL;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

const NOTHING: readonly unknown[] = [];

/** The words of the kernel's last window. Any can be turned into its value, in any order. */
export interface Words extends WordReaders {
  readonly shapes: Shapes;
  /** The values of `count` words, as an array. */
  list(at: number, count: number): unknown[];
  /** The shape of the object that the word at `at` stands for, or -1 for anything else or an object with none. */
  shapeAt(at: number): number;
  /** The length of the array that the word at `at` stands for, or -1 for anything else. */
  lengthAt(at: number): number;
  /** For either of those, the address of the word of its first value. */
  entriesAt(at: number): number;
}

/** Words have values only between `open` and `close`. Meanwhile the kernel takes no other work. */
interface PreparedValues extends Words {
  /** Makes most of the window's strings, in three calls to the engine. `input` is what the window was part of. */
  open(input: Uint8Array, rounds: boolean): void;
  /** Lets go of the window's input and strings. */
  close(): void;
}

let instance: PreparedValues | undefined;

/** The one reader of the kernel's words. */
export function preparedValues(engine: Kernel): PreparedValues {
  return instance ??= createPreparedValues(engine);
}

/** These are closures and not methods, so that engines take the views for constants and generated code calls them directly. */
function createPreparedValues(engine: Kernel): PreparedValues {
  const { bytes, words, report } = engine;
  const doubles = new Float64Array(words.buffer, PAYLOADS);
  const magnitudes = new BigUint64Array(words.buffer, PAYLOADS);
  const pairs = new Int32Array(words.buffer, PAYLOADS);
  const strings = new WindowStrings(engine);
  const { lists } = strings;
  // By their tags. A table takes no branch, and which comes cannot be predicted.
  const literals = [null, false, true];
  const window = {
    input: bytes,
    rounds: false,
    carried: NOTHING,
  };

  /** Whether a word is a short or a packed string, whose kinds differ only in the last bit. */
  const isListed = (word: number): boolean =>
    (word & KIND_MASK & ~1) === SHORT_STRING;

  const listed = (word: number): string => lists[word & 1]![word >> KIND_BITS]!;

  const bigInteger = (payload: number): bigint =>
    payload & 1 ? -magnitudes[payload >> 1]! : magnitudes[payload >> 1]!;

  const shapedObject = (block: number): unknown => {
    const shape = words[block]! & SHAPE_MASK;
    return (shapes.makers[shape] ?? shapes.learn(shape))(block + 1);
  };

  const wholeArray = (block: number): unknown[] =>
    list(block + 1, words[block]! >> SHAPE_BITS);

  const value: WordReader = (at) => {
    const word = words[at]!;
    const payload = word >> KIND_BITS;
    // Only literal cases make a jump table in V8.
    switch (word & KIND_MASK) {
      case 0 satisfies typeof SMALL_INTEGER:
        return payload;
      case 1 satisfies typeof DOUBLE:
        return doubles[payload];
      case 2 satisfies typeof LITERAL:
        return literals[payload];
      case 3 satisfies typeof BIG_INTEGER:
        return bigInteger(payload);
      case 4 satisfies typeof SHORT_STRING:
      case 5 satisfies typeof PACKED_STRING:
        return listed(word);
      case 6 satisfies typeof WIDE_STRING:
        return strings.wide(pairs[2 * payload]!, pairs[2 * payload + 1]!);
      case 10 satisfies typeof WHOLE_ARRAY:
        return wholeArray(payload);
      case 11 satisfies typeof SHAPED_OBJECT:
        return shapedObject(payload);
      default:
        return rareValue(word & KIND_MASK, payload);
    }
  };

  const rareValue = (kind: number, payload: number): unknown => {
    if (kind === KNOWN_NAME) return shapes.nameOf(payload);
    if (kind === CARRIED) return window.carried[payload];
    if (kind === LOOSE_OBJECT) {
      const header = words[payload]!;
      return makeLoose(
        shapes.namesOf(header & SHAPE_MASK),
        list(payload + 1, header >> SHAPE_BITS),
      );
    }
    const start = pairs[2 * payload]!;
    const second = pairs[2 * payload + 1]!;
    if (kind === LONG_STRING) return decodeUtf8(bytes, start, second);
    const end = start + (second >>> TAG_BITS);
    const tag = second & TAG_MASK;
    if (tag >= STRING) return decodeString(window.input, start, end, tag);
    const number = plainScalar(
      window.input,
      start,
      end,
      tag,
      window.rounds ? "float" : "auto",
    );
    if (tag === DECIMAL && number === Math.floor(number as number)) {
      report[ROUNDED_TO_INTEGER] = 1;
    }
    return number;
  };

  // Each kind of array has allocations of its own, since V8 learns from each
  // place in the code whether to store small integers, doubles or anything.

  const integers = (at: number, count: number): number[] => {
    if (count === 2) {
      return [words[at]! >> KIND_BITS, words[at + 1]! >> KIND_BITS];
    }
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = words[at + i]! >> KIND_BITS;
    return items;
  };

  const number = (at: number): number => {
    const word = words[at]!;
    return word & DOUBLE ? doubles[word >> KIND_BITS]! : word >> KIND_BITS;
  };

  const numbers = (at: number, count: number): number[] => {
    if (count === 2) return [number(at), number(at + 1)];
    if (count === 3) return [number(at), number(at + 1), number(at + 2)];
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = number(at + i);
    return items;
  };

  /** As `value`, which is too large to be inlined, for the most usual items. */
  const item: WordReader = (at) => {
    const word = words[at]!;
    if (isListed(word)) return listed(word);
    return (word & KIND_MASK) === SHAPED_OBJECT
      ? shapedObject(word >> KIND_BITS)
      : value(at);
  };

  const list = (at: number, count: number): unknown[] => {
    if (count === 0) return [];
    let kindsSeen = words[at]! & KIND_MASK;
    for (let i = 1; i < count && kindsSeen <= DOUBLE; i++) {
      kindsSeen |= words[at + i]! & KIND_MASK;
    }
    if (kindsSeen === SMALL_INTEGER) return integers(at, count);
    if (kindsSeen === DOUBLE) return numbers(at, count);
    if (count === 1) return [item(at)];
    if (count === 2) return [item(at), item(at + 1)];
    const items = new Array(count);
    for (let i = 0; i < count; i++) items[i] = item(at + i);
    return items;
  };

  const likelyString: WordReader = (at) => {
    const word = words[at]!;
    return isListed(word) ? listed(word) : value(at);
  };

  // Written out, since closures of one function would share what V8 learns about it.
  const readers: Record<number, WordReader> = {
    [SMALL_INTEGER]: (at) => {
      const word = words[at]!;
      return (word & KIND_MASK) === SMALL_INTEGER
        ? word >> KIND_BITS
        : value(at);
    },
    [DOUBLE]: (at) =>
      (words[at]! & KIND_MASK) <= DOUBLE ? number(at) : value(at),
    [LITERAL]: (at) => {
      const word = words[at]!;
      return (word & KIND_MASK) === LITERAL
        ? literals[word >> KIND_BITS]
        : value(at);
    },
    [BIG_INTEGER]: (at) => {
      const word = words[at]!;
      return (word & KIND_MASK) === BIG_INTEGER
        ? bigInteger(word >> KIND_BITS)
        : value(at);
    },
    [WHOLE_ARRAY]: (at) => {
      const word = words[at]!;
      return (word & KIND_MASK) === WHOLE_ARRAY
        ? wholeArray(word >> KIND_BITS)
        : value(at);
    },
    [SHORT_STRING]: likelyString,
    [PACKED_STRING]: likelyString,
  };

  const wordReaders: WordReaders = {
    value,
    readerLike: (sample) => readers[words[sample]! & KIND_MASK] ?? value,
    carry(values): number {
      window.carried = values;
      const at = CARRIED_WORDS / 4;
      for (let i = 0; i < values.length; i++) {
        words[at + i] = i << KIND_BITS | CARRIED;
      }
      return at;
    },
  };
  const shapes = new Shapes(engine, wordReaders);

  return {
    ...wordReaders,
    shapes,
    list,
    shapeAt(at): number {
      const word = words[at]!;
      if ((word & KIND_MASK) !== SHAPED_OBJECT) return -1;
      return words[word >> KIND_BITS]! & SHAPE_MASK;
    },
    lengthAt(at): number {
      const word = words[at]!;
      if ((word & KIND_MASK) !== WHOLE_ARRAY) return -1;
      return words[word >> KIND_BITS]! >> SHAPE_BITS;
    },
    entriesAt: (at) => (words[at]! >> KIND_BITS) + 1,
    open(input, rounds): void {
      window.input = input;
      window.rounds = rounds;
      engine.busy = true;
      strings.open();
    },
    close(): void {
      window.input = bytes;
      window.carried = NOTHING;
      strings.close();
      engine.busy = false;
    },
  };
}

// Makes a window's strings from the texts of `assembly/emit_string.ts`. None of
// them keeps another alive, as a plain substring would its parent.

const NONE: readonly string[] = [];

export class WindowStrings {
  /** The short strings and the packed ones, by the last bit of their kinds. */
  readonly lists: (readonly string[])[] = [NONE, NONE];
  /** Nothing reads this. Storing it keeps an optimizer from dropping the call that copies a string. */
  lastLength = 0;
  readonly #engine: Kernel;
  /** JavaScriptCore keeps the parent of even a short substring alive. */
  readonly #copiesShort = !isJavaScriptCore();
  #wideText = "";

  constructor(engine: Kernel) {
    this.#engine = engine;
  }

  /** Decodes the texts of the kernel's last window. */
  open(): void {
    const { bytes, report } = this.#engine;
    const wideBytes = report[WIDE_BYTES]!;
    this.lists[0] = this.#shortStrings(report[SHORT_COUNT]!);
    this.lists[1] = this.#unpack(report[PACKED_BYTES]!);
    if (wideBytes === 0) return;
    this.#wideText = decodeUtf8(bytes, WIDE_TEXT, WIDE_TEXT + wideBytes);
  }

  close(): void {
    this.lists[0] = this.lists[1] = NONE;
    this.#wideText = "";
  }

  /** The non-ASCII string between two indexes of the decoded text. */
  wide(start: number, end: number): string {
    const text = this.#wideText;
    if (this.#copiesShort && end - start <= MAX_SHORT_STRING) {
      return text.substring(start, end);
    }
    if (end - start === 1) return String.fromCharCode(text.charCodeAt(start));
    // To trim a sum of strings, an engine first copies them into one, and lets go of the parts.
    const sum = text[start] + text.substring(start + 1, end);
    this.lastLength = sum.trimEnd().length;
    return sum;
  }

  #shortStrings(count: number): readonly string[] {
    if (count === 0) return NONE;
    const { bytes } = this.#engine;
    const list = new Array<string>(count);
    const text = this.#copiesShort
      ? decodeUtf8(bytes, SHORT_TEXT, SHORT_TEXT + 16 * count)
      : "";
    for (let i = 0; i < count; i++) {
      const start = 16 * i;
      const end = start + bytes[SHORT_TEXT + start + 15]!;
      list[i] = this.#copiesShort
        ? text.substring(start, end)
        : decodeAscii(bytes, SHORT_TEXT + start, SHORT_TEXT + end);
    }
    return list;
  }

  /** The strings of a text that has a comma before each token. */
  #unpack(size: number): readonly string[] {
    if (size === 0) return NONE;
    const { bytes } = this.#engine;
    bytes[PACKED_TEXT] = OPEN_BRACKET;
    bytes[PACKED_TEXT + size] = CLOSE_BRACKET;
    return JSON.parse(decodeUtf8(bytes, PACKED_TEXT, PACKED_TEXT + size + 1));
  }
}
