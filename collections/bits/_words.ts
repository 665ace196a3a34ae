/**
 * Work on the 32-bit words of a `BitArray`. Each loop takes a block of eight words
 * at a time, since no engine turns such a loop into vector code, and the cost of
 * going round it is most of the work.
 */

const BLOCK_WORDS = 8;

/** Zeroed words for `length` bits, rounded up to whole blocks. */
export function wordsFor(length: number): Int32Array<ArrayBuffer> {
  return new Int32Array(Math.ceil(length / 32 / BLOCK_WORDS) * BLOCK_WORDS);
}

/** The index of the lowest bit that is set in the word `at`. Negating keeps that bit, and flips those above it. */
export function lowestOne(word: number, at: number): number {
  return (at << 5 | 31 - Math.clz32(word & (0 - word))) >>> 0;
}

/** A mask of the positions above the lowest bit that is set. */
export function aboveLowestOne(word: number): number {
  return word ^ (0 - word);
}

/** Keeps in `words` the bits that `other` has too. */
export function and(words: Int32Array, other: Int32Array): void {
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
export function or(words: Int32Array, other: Int32Array): void {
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
export function xor(words: Int32Array, other: Int32Array): void {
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
export function not(words: Int32Array): void {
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
export function countOnes(words: Int32Array): number {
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
