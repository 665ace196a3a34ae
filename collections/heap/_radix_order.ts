const RADIX = 256;
const SIGN = 0x8000_0000;

/**
 * The indexes of `numbers`, none of them `NaN`, in ascending order of value and
 * stably. A radix sort makes no comparisons, and so no branch to mispredict.
 */
export function radixOrder(numbers: Float64Array): Int32Array {
  const { length } = numbers;
  let order: Int32Array = new Int32Array(length);
  let spare: Int32Array = new Int32Array(length);
  for (let i = 0; i < length; i++) order[i] = i;
  for (const words of sortableWords(numbers)) {
    let varying = 0;
    for (let i = 1; i < length; i++) varying |= words[i]! ^ words[0]!;
    for (let shift = 0; shift < 32; shift += 8) {
      // Whole numbers differ in only a few of their bytes.
      if ((varying >>> shift) % RADIX === 0) continue;
      sortByByte(order, spare, words, shift);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** The low and the high half of each number, as bits that sort as it does. */
function sortableWords(numbers: Float64Array): Int32Array[] {
  const lows = new Int32Array(numbers.length);
  const highs = new Int32Array(numbers.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < numbers.length; i++) {
    // Adding zero turns -0 into 0, with which it ties.
    bits.setFloat64(0, numbers[i]! + 0, true);
    const high = bits.getInt32(4, true);
    const flip = high >> 31;
    lows[i] = bits.getInt32(0, true) ^ flip;
    highs[i] = high ^ (flip | SIGN);
  }
  return [lows, highs];
}

/** Copies indexes `from` one array `to` another, by one byte of their words. */
function sortByByte(
  from: Int32Array,
  to: Int32Array,
  words: Int32Array,
  shift: number,
): void {
  const starts = new Int32Array(RADIX + 1);
  for (let i = 0; i < words.length; i++) {
    starts[(words[i]! >>> shift & 0xff) + 1]!++;
  }
  for (let byte = 1; byte < RADIX; byte++) starts[byte]! += starts[byte - 1]!;
  for (let i = 0; i < from.length; i++) {
    const index = from[i]!;
    to[starts[words[index]! >>> shift & 0xff]!++] = index;
  }
}
