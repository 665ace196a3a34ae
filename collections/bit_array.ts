/**
 * `BitArray`, and the loops over its 32-bit words.
 *
 * Bit `i` is bit `i % 32` of word `i / 32`. The spare bits past the length are
 * kept zero, but are not trusted to be, since `asBytes` lets a caller write
 * some.
 *
 * The words come in whole blocks of eight, and a loop over all of them takes a
 * block at a time. No engine turns such a loop into vector code, so most of its
 * cost is in going round.
 */

import {
  checkInteger,
  checkOptions,
  rangeError,
  typeError,
} from "../_internal/argument.ts";
import { type InspectArguments, show } from "../_internal/base_classes.ts";
import { lostMemoryError } from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { MAX_LENGTH } from "./array/_arrays.ts";
import { Collection, IteratorBase, withThis } from "./base/_collection.ts";
import { type Builder, buildFrom } from "./builder.ts";

const BLOCK_WORDS = 8;

/**
 * A fixed number of bits, eight to a byte. It iterates over the indexes of the
 * bits that are set, and sees any change ahead of the iteration.
 *
 * `and`, `or`, `xor` and `not` change the array in place. To keep it, start from
 * `BitArray.from(bits)`.
 *
 * | Operation                                          | Time                  |
 * | -------------------------------------------------- | --------------------- |
 * | `get`, `set`                                       | O(1)                  |
 * | `count`, `and`, `or`, `xor`, `not`, `fill`, a copy | O(length / 32)        |
 * | iteration                                          | That, and O(bits set) |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { BitArray } from "@ferrule/core/collections";
 *
 * const booked = new BitArray(7);
 * booked.set(1);
 * booked.set(5);
 * const free = BitArray.from(booked).not();
 * assert.equal(free.count(), 5);
 * assert.deepEqual([...free], [0, 2, 3, 4, 6]);
 * ```
 */
export class BitArray extends Collection<number> {
  /** The name of the class. */
  declare readonly [Symbol.toStringTag]: "BitArray";
  // Not `#private`, so that a deep comparison sees it.
  /** @ignore */
  private readonly bitLength: number;
  /**
   * @ignore The bits. This is not `#private`, since such a field is first set to
   * `undefined`. V8 takes a field that is set only once for a constant, which can
   * halve a loop's time.
   */
  declare private readonly words: Int32Array<ArrayBuffer>;

  /** Creates `length` bits, none of them set. */
  constructor(length: number) {
    super();
    if (typeof length === "object") {
      const expected =
        "a number; pass the indexes of the set bits to BitArray.from()";
      throw typeError("create bit array", "length", length, expected);
    }
    checkInteger("create bit array", "length", length, 0, MAX_LENGTH);
    this.bitLength = length;
    this.words = wordsFor(length);
  }

  /**
   * An array in which the bits at `indexes` are set, or a copy of another. By
   * default its `length` is that of the other, or else ends at the greatest index.
   */
  static from(
    indexes: Iterable<number>,
    options?: { length?: number },
  ): BitArray {
    if (!(indexes instanceof BitArray) || lengthOf(options) !== undefined) {
      return buildFrom(BitArray.builder(options), indexes);
    }
    const copy = new BitArray(indexes.length);
    indexes.#checkAttached();
    copy.words.set(indexes.words);
    return copy;
  }

  /** Lets `collect` fill a bit array from indexes. */
  static builder(options?: { length?: number }): Builder<number, BitArray> {
    const length = lengthOf(options);
    if (length !== undefined) {
      const bits = new BitArray(length);
      return { add: (index) => bits.set(index), build: () => bits };
    }
    const indexes: number[] = [];
    let end = 0;
    return {
      add(index) {
        checkInteger("set bit", "index", index, 0, MAX_LENGTH - 1);
        indexes.push(index);
        end = Math.max(end, index + 1);
      },
      build: () => BitArray.from(indexes, { length: end }),
    };
  }

  /**
   * A view of the bytes of `bits`. This is the entry point for marshal.ts.
   *
   * @ignore
   */
  static bytesOf(bits: BitArray): Uint8Array<ArrayBuffer> {
    bits.#checkAttached();
    return new Uint8Array(bits.words.buffer, 0, Math.ceil(bits.bitLength / 8));
  }

  /** @ignore What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "BitArray";
  }

  /** The number of bits, set or not. */
  get length(): number {
    return this.bitLength;
  }

  /** Whether the bit at `index` is set. Throws a `RangeError` if there is none. */
  get(index: number): boolean {
    if (!this.#hasIndex(index)) throw this.#indexError("get bit", index);
    return (this.words[index >>> 5]! & 1 << index) !== 0;
  }

  /** Sets the bit at `index`, or clears it if `value` is false. Throws a `RangeError` if there is none. */
  set(index: number, value: boolean = true): void {
    if (!this.#hasIndex(index)) throw this.#indexError("set bit", index);
    if (value) this.words[index >>> 5]! |= 1 << index;
    else this.words[index >>> 5]! &= ~(1 << index);
  }

  /** Sets every bit, or clears every bit if `value` is false. */
  fill(value: boolean = true): this {
    this.words.fill(value ? -1 : 0);
    return this.#clearSpareBits();
  }

  /** How many bits are set. */
  count(): number {
    return countOnes(this.#clearSpareBits().words);
  }

  /** Clears each bit that is not set in `other`, which must be as long. */
  and(other: BitArray): this {
    this.#checkOperand("and", other);
    and(this.words, other.words);
    return this;
  }

  /** Sets each bit that is set in `other`, which must be as long. */
  or(other: BitArray): this {
    this.#checkOperand("or", other);
    or(this.words, other.words);
    return this;
  }

  /** Flips each bit that is set in `other`, which must be as long. */
  xor(other: BitArray): this {
    this.#checkOperand("xor", other);
    xor(this.words, other.words);
    return this;
  }

  /** Flips every bit. */
  not(): this {
    not(this.words);
    return this.#clearSpareBits();
  }

  /** @ignore What `for...of` iterates over. */
  protected createIterator(): IteratorObject<number, undefined> {
    this.#checkAttached();
    return new SetBits(this.words, this.bitLength);
  }

  /** Calls `visit` with the index of each bit that is set. */
  forEach(visit: (index: number) => void, thisArg?: unknown): void {
    const { words } = this.#clearSpareBits();
    const { length } = words;
    const bound = withThis(visit, thisArg);
    if (!fastPaths) {
      for (const index of this) bound(index);
      return;
    }
    // A fast path: the iterator takes several times as long as these loops.
    for (let at = 0; at < length; at++) {
      for (let word = words[at]!; word !== 0;) {
        bound(lowestOne(word, at));
        word = words[at]! & aboveLowestOne(word);
      }
    }
  }

  /** A new array of the indexes of the bits that are set. */
  override toArray(): number[] {
    if (!fastPaths) return super.toArray();
    // A fast path, which needs no iterator and never grows the array.
    const indexes = new Array<number>(this.count());
    const { words } = this;
    let count = 0;
    for (let at = 0; count < indexes.length; at++) {
      for (let word = words[at]!; word !== 0; word &= aboveLowestOne(word)) {
        indexes[count++] = lowestOne(word, at);
      }
    }
    return indexes;
  }

  /** @ignore The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    return show(this, "BitArray", () => new Set(this), host, this.bitLength);
  }

  /** Throws if the words were transferred away, through `asBytes`. */
  #checkAttached(): void {
    if (this.words.length === 0 && this.bitLength > 0) {
      throw lostMemoryError("bit array");
    }
  }

  #clearSpareBits(): this {
    this.#checkAttached();
    const { words } = this;
    const last = this.bitLength >>> 5;
    if (last < words.length) words[last]! &= ~(-1 << this.bitLength);
    for (let i = last + 1; i < words.length; i++) words[i] = 0;
    return this;
  }

  /** The test of `checkIndex`, whose call would take longer than the work on the bit. */
  #hasIndex(index: number): boolean {
    return typeof index === "number" && index >>> 0 === index &&
      index < this.bitLength;
  }

  #indexError(action: string, index: number): RangeError {
    return rangeError(action, "index", index, 0, this.bitLength - 1);
  }

  #checkOperand(operation: string, other: BitArray): void {
    if (!(other instanceof BitArray)) {
      throw typeError(`apply ${operation}`, "other", other, "a BitArray");
    }
    this.#checkAttached();
    other.#checkAttached();
    if (other.bitLength === this.bitLength) return;
    throw new RangeError(
      `Cannot apply ${operation}: "other" has ${other.bitLength} bits but must have ${this.bitLength}; ` +
        "BitArray.from(other, { length }) gives it another length",
    );
  }
}

function lengthOf(
  options: { length?: number } | undefined,
): number | undefined {
  checkOptions("create bit array", options, "{ length }");
  return options?.length;
}

/**
 * Iterates over the indexes of the bits that are set, in ascending order. It
 * reads its word anew at each step, and so sees any change ahead of it.
 */
class SetBits extends IteratorBase<number> {
  readonly #words: Int32Array;
  // Not `#private`, so that a deep comparison sees it.
  private readonly bitLength: number;
  /** The index of the word that is being read. */
  #at = 0;
  /** The bits of that word that lie ahead. */
  #ahead = -1;

  constructor(words: Int32Array, length: number) {
    super();
    this.#words = words;
    this.bitLength = length;
  }

  override next(): IteratorResult<number, undefined> {
    const words = this.#words;
    let at = this.#at;
    let word = at < words.length ? words[at]! & this.#ahead : 0;
    while (word === 0 && ++at < words.length) word = words[at]!;
    this.#at = at;
    this.#ahead = aboveLowestOne(word);
    const index = lowestOne(word, at);
    const done = word === 0 || index >= this.bitLength;
    const value = done ? undefined : index;
    // One literal for both outcomes lets the engine drop the allocation.
    return { value, done } as IteratorResult<number, undefined>;
  }
}

/** Zeroed words for `length` bits, rounded up to whole blocks. */
function wordsFor(length: number): Int32Array<ArrayBuffer> {
  return new Int32Array(Math.ceil(length / 32 / BLOCK_WORDS) * BLOCK_WORDS);
}

/** The index of the lowest bit that is set in the word `at`. Negating keeps that bit, and flips those above it. */
function lowestOne(word: number, at: number): number {
  return (at << 5 | 31 - Math.clz32(word & (0 - word))) >>> 0;
}

/** A mask of the positions above the lowest bit that is set. */
function aboveLowestOne(word: number): number {
  return word ^ (0 - word);
}

/** Keeps in `words` the bits that `other` has too. */
function and(words: Int32Array, other: Int32Array): void {
  for (let i = 0; i < words.length; i += BLOCK_WORDS) {
    words[i]! &= other[i]!;
    words[i + 1]! &= other[i + 1]!;
    words[i + 2]! &= other[i + 2]!;
    words[i + 3]! &= other[i + 3]!;
    words[i + 4]! &= other[i + 4]!;
    words[i + 5]! &= other[i + 5]!;
    words[i + 6]! &= other[i + 6]!;
    words[i + 7]! &= other[i + 7]!;
  }
}

/** Adds to `words` the bits of `other`. */
function or(words: Int32Array, other: Int32Array): void {
  for (let i = 0; i < words.length; i += BLOCK_WORDS) {
    words[i]! |= other[i]!;
    words[i + 1]! |= other[i + 1]!;
    words[i + 2]! |= other[i + 2]!;
    words[i + 3]! |= other[i + 3]!;
    words[i + 4]! |= other[i + 4]!;
    words[i + 5]! |= other[i + 5]!;
    words[i + 6]! |= other[i + 6]!;
    words[i + 7]! |= other[i + 7]!;
  }
}

/** Flips in `words` the bits of `other`. */
function xor(words: Int32Array, other: Int32Array): void {
  for (let i = 0; i < words.length; i += BLOCK_WORDS) {
    words[i]! ^= other[i]!;
    words[i + 1]! ^= other[i + 1]!;
    words[i + 2]! ^= other[i + 2]!;
    words[i + 3]! ^= other[i + 3]!;
    words[i + 4]! ^= other[i + 4]!;
    words[i + 5]! ^= other[i + 5]!;
    words[i + 6]! ^= other[i + 6]!;
    words[i + 7]! ^= other[i + 7]!;
  }
}

/** Flips every bit. */
function not(words: Int32Array): void {
  for (let i = 0; i < words.length; i += BLOCK_WORDS) {
    words[i]! ^= -1;
    words[i + 1]! ^= -1;
    words[i + 2]! ^= -1;
    words[i + 3]! ^= -1;
    words[i + 4]! ^= -1;
    words[i + 5]! ^= -1;
    words[i + 6]! ^= -1;
    words[i + 7]! ^= -1;
  }
}

/**
 * How many bits are set.
 *
 * This is Harley and Seal's method. Each of the 32 columns of bits has a counter
 * of three bits, kept across `ones`, `twos` and `fours`. Only what carries out of
 * those is counted, which is one word in eight.
 */
function countOnes(words: Int32Array): number {
  let ones = 0;
  let twos = 0;
  let fours = 0;
  let eights = 0;
  for (let i = 0; i < words.length; i += BLOCK_WORDS) {
    const twosA = carry(ones, words[i]!, words[i + 1]!);
    ones ^= words[i]! ^ words[i + 1]!;
    const twosB = carry(ones, words[i + 2]!, words[i + 3]!);
    ones ^= words[i + 2]! ^ words[i + 3]!;
    const foursA = carry(twos, twosA, twosB);
    twos ^= twosA ^ twosB;
    const twosC = carry(ones, words[i + 4]!, words[i + 5]!);
    ones ^= words[i + 4]! ^ words[i + 5]!;
    const twosD = carry(ones, words[i + 6]!, words[i + 7]!);
    ones ^= words[i + 6]! ^ words[i + 7]!;
    const foursB = carry(twos, twosC, twosD);
    twos ^= twosC ^ twosD;
    eights += onesIn(carry(fours, foursA, foursB));
    fours ^= foursA ^ foursB;
  }
  return 8 * eights + 4 * onesIn(fours) + 2 * onesIn(twos) + onesIn(ones);
}

/** The columns in which at least two of three words have a bit set. */
function carry(a: number, b: number, c: number): number {
  return (b & c) | (a & (b ^ c));
}

/** Sums the bits in pairs, then in fours, and then in bytes. */
function onesIn(word: number): number {
  word = (word - (word >>> 1 & 0x5555_5555)) | 0;
  word = (word & 0x3333_3333) + (word >>> 2 & 0x3333_3333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface BitArray {
  /** The items as an array, which the class's `from` turns back. */ toJSON(): number[];
  /** Iterates over the items, in order. */ [Symbol.iterator](): IteratorObject<number, undefined, unknown>;
}
