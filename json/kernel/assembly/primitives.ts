// What the rest of the kernel is written with: branch hints, vector constants,
// and comparing and copying sixteen bytes at a time.

/**
 * Gives back a condition that seldom holds. It must be the whole condition of an
 * `if`: the build replaces the call by a branch hint. An engine then lays out
 * the usual path in one piece, and keeps its values in registers.
 */
export declare function rarely(condition: i32): i32;

/** Multiplying by this spreads every bit of a word over the high ones, which then make a hash. */
export const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** How many of the sixteen bytes at `a` and `b` are equal, up to the first that differs. */
function equalBytes(a: usize, b: usize): usize {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))));
}

/** Whether two ranges of `size` bytes are equal. It reads up to 15 bytes past each. */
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

// These are vectors of sixteen equal bytes. V8 rebuilds a vector constant from
// scalars at each use, so they live in memory.

export const ALL_02 = memory.data<u64>(
  [0x0202020202020202, 0x0202020202020202],
  16,
);
const ALL_0F = memory.data<u64>([0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f], 16);
export const ALL_21 = memory.data<u64>(
  [0x2121212121212121, 0x2121212121212121],
  16,
);
export const ALL_46 = memory.data<u64>(
  [0x4646464646464646, 0x4646464646464646],
  16,
);
export const ALL_5C = memory.data<u64>(
  [0x5c5c5c5c5c5c5c5c, 0x5c5c5c5c5c5c5c5c],
  16,
);
export const ALL_60 = memory.data<u64>(
  [0x6060606060606060, 0x6060606060606060],
  16,
);
export const ALL_70 = memory.data<u64>(
  [0x7070707070707070, 0x7070707070707070],
  16,
);
export const ALL_76 = memory.data<u64>(
  [0x7676767676767676, 0x7676767676767676],
  16,
);
export const ALL_80 = memory.data<u64>(
  [0x8080808080808080, 0x8080808080808080],
  16,
);
export const ALL_BF = memory.data<u64>(
  [0xbfbfbfbfbfbfbfbf, 0xbfbfbfbfbfbfbfbf],
  16,
);

/** The low four bits of each byte. */
export function lowHalves(bytes: v128): v128 {
  return v128.and(bytes, v128.load(ALL_0F));
}

/** The high four bits of each byte. */
export function highHalves(bytes: v128): v128 {
  return lowHalves(i16x8.shr_u(bytes, 4));
}
