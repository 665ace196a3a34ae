// Comparing and copying, sixteen bytes at a time.

import { rarely } from "./hints.ts";

/** Multiplying by this spreads every bit of a word over the high ones, which then make a hash. */
export const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** How many of the sixteen bytes at `a` and `b` are equal, up to the first that differs. */
function equalBytes(a: usize, b: usize): usize {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))));
}

/** Whether two runs of `size` bytes are equal. It reads up to 15 bytes past each. */
export function sameBytes(a: usize, b: usize, size: usize): bool {
  let equal = inline.always(equalBytes(a, b));
  if (rarely(equal < size)) {
    for (let at: usize = 16; equal == at && equal < size; at += 16) {
      equal += inline.always(equalBytes(a + at, b + at));
    }
    if (equal < size) return false;
  }
  return true;
}

/** Copies `size` bytes, and up to 31 more. */
export function copyBytes(to: usize, from: usize, size: usize): void {
  inline.always(copy32(to, from));
  for (let at: usize = 32; at < size; at += 32) {
    inline.always(copy32(to + at, from + at));
  }
}

function copy32(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to + 16, v128.load(from + 16));
}
