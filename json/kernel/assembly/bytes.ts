// Comparing and copying, sixteen bytes at a time.

/** Multiplying by this spreads every bit of a word over the high ones, which then make a hash. */
export const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** Whether two runs of `size` bytes are equal. It reads up to 15 bytes past each. */
export function sameBytes(a: usize, b: usize, size: usize): bool {
  while (true) {
    const equal = <usize> ctz(
      ~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))),
    );
    if (equal >= size) return true;
    if (equal < 16) return false;
    a += 16;
    b += 16;
    size -= 16;
  }
}

/** Copies `size` bytes, and up to 31 more. */
export function copyBytes(to: usize, from: usize, size: usize): void {
  let at: usize = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    at += 32;
  } while (at < size);
}
