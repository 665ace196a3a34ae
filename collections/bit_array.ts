import {
  checkInteger,
  checkOptions,
  rangeError,
  typeError,
} from "../_internal/argument.ts";
import { type InspectArguments, show } from "../_internal/base_classes.ts";
import { lostMemoryError } from "../_internal/bytes.ts";
import { buildFrom } from "./_builders.ts";
import { withThis } from "./_iteration.ts";
import { MAX_LENGTH } from "./array/_arrays.ts";
import { Collection } from "./base/_collection.ts";
import { SetBits } from "./bits/_set_bits.ts";
import {
  aboveLowestOne,
  and,
  countOnes,
  lowestOne,
  not,
  or,
  wordsFor,
  xor,
} from "./bits/_words.ts";
import type { Builder } from "./builder.ts";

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
  readonly #length: number;
  /**
   * Bit `i` is bit `i % 32` of word `i / 32`. The spare bits past the length are
   * kept zero, but not trusted to be, since `asBytes` lets a caller write some.
   *
   * It is not `#private`, since such a field is first set to `undefined`. V8 takes
   * a field that is set only once for a constant, which can halve a loop's time.
   */
  declare private readonly words: Int32Array<ArrayBuffer>;

  /** Creates `length` bits, none of them set. */
  constructor(length: number) {
    super();
    if (typeof length === "object") {
      const expected = "a number; pass items to BitArray.from()";
      throw typeError("create bit array", "length", length, expected);
    }
    checkInteger("create bit array", "length", length, 0, MAX_LENGTH);
    this.#length = length;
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
    indexes.checkAttached();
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

  /** What `Symbol.toStringTag` gives. */
  protected get toStringTag(): string {
    return "BitArray";
  }

  /** The number of bits, set or not. */
  get length(): number {
    return this.#length;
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

  /** What `for...of` iterates over. */
  protected createIterator(): IteratorObject<number, undefined> {
    this.checkAttached();
    return new SetBits(this.words, this.#length);
  }

  /** Calls `visit` with the index of each bit that is set. */
  forEach(visit: (index: number) => void, thisArg?: unknown): void {
    const { words } = this.#clearSpareBits();
    const { length } = words;
    const bound = withThis(visit, thisArg);
    // Not through the iterator, which takes several times as long.
    for (let at = 0; at < length; at++) {
      for (let word = words[at]!; word !== 0;) {
        bound(lowestOne(word, at));
        word = words[at]! & aboveLowestOne(word);
      }
    }
  }

  /** A new array of the indexes of the bits that are set. */
  override toArray(): number[] {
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

  /** The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    return show(this, "BitArray", () => new Set(this), host, this.#length);
  }

  /** Throws if the words were transferred away, through `asBytes`. */
  private checkAttached(): void {
    if (this.words.length === 0 && this.#length > 0) {
      throw lostMemoryError("bit array");
    }
  }

  #clearSpareBits(): this {
    this.checkAttached();
    const { words } = this;
    const last = this.#length >>> 5;
    if (last < words.length) words[last]! &= ~(-1 << this.#length);
    for (let i = last + 1; i < words.length; i++) words[i] = 0;
    return this;
  }

  /** The test of `checkIndex`, whose call would take longer than the work on the bit. */
  #hasIndex(index: number): boolean {
    return typeof index === "number" && index >>> 0 === index &&
      index < this.#length;
  }

  #indexError(action: string, index: number): RangeError {
    return rangeError(action, "index", index, 0, this.#length - 1);
  }

  #checkOperand(operation: string, other: BitArray): void {
    if (!(other instanceof BitArray)) {
      throw typeError(`apply ${operation}`, "other", other, "a BitArray");
    }
    this.checkAttached();
    other.checkAttached();
    if (other.#length === this.#length) return;
    throw new RangeError(
      `Cannot apply ${operation}: "other" has ${other.#length} bits but must have ${this.#length}; ` +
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
