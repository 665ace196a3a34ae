// Vectors of sixteen equal bytes. V8 rebuilds a vector constant from scalars at
// each use, so they live in memory.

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
