// From validated digits to integers, sixteen digits at a time. A run of digits
// is given by its end and its length, since it is loaded flush right.

import { rarely } from "./hints.ts";

// deno-fmt-ignore
const TABLE = memory.data<u64>([
  0, 0, 0, 0,
  0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f,
  0x0a010a010a010a01, 0x0a010a010a010a01,
  0x0001006400010064, 0x0001006400010064,
  0x0001271000012710, 0x0001271000012710,
], 16);
/** Sixteen bytes from here on, plus a count from -16 to 32, mask the values of so many last digits. */
const MASKS = TABLE + 16;
/** Multipliers that join neighbouring groups of one, two and four digits. */
const BY_10 = TABLE + 64;
const BY_100 = TABLE + 80;
const BY_10000 = TABLE + 96;

const TEN_TO_16: u64 = 10000000000000000;
/** 2 ** 64 without its last sixteen digits. */
const HIGH_LIMIT: u64 = 1844;
/** Stands for digits that are too many, or that 64 bits may not hold. */
export const TOO_LARGE: u64 = u64.MAX_VALUE;

/** The number that the last `count` of sixteen characters spell. */
function join(text: v128, count: usize): u64 {
  const ones = v128.and(text, v128.load(MASKS + count));
  const twos = i16x8.shr_u(i16x8.mul(ones, v128.load(BY_10)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load(BY_100));
  const eights = <u64> i64x2.extract_lane(
    i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(BY_10000)),
    0,
  );
  return <u64> <u32> eights * 100000000 + (eights >> 32);
}

function joinHalves(high: u64, low: u64): u64 {
  return high < HIGH_LIMIT ? high * TEN_TO_16 + low : TOO_LARGE;
}

/** The value of the `count` digits before `end`, or `TOO_LARGE`. */
export function integerValue(end: usize, count: usize): u64 {
  if (count <= 16) return inline.always(join(v128.load(end - 16), count));
  if (rarely(count > 32)) return TOO_LARGE;
  return inline.always(joinHalves(
    inline.always(join(v128.load(end - 32), count - 16)),
    inline.always(join(v128.load(end - 16), 16)),
  ));
}

/** The sixteen characters before `end`, less the point that has `fraction` digits after it. */
function withoutPoint(end: usize, fraction: usize): v128 {
  return v128.bitselect(
    v128.load(end - 16),
    v128.load(end - 17),
    v128.load(MASKS + fraction),
  );
}

/** As `integerValue`, for digits of which the last `fraction` follow a point. */
export function decimalValue(end: usize, count: usize, fraction: usize): u64 {
  if (rarely(count > 32)) return TOO_LARGE;
  const lowText = inline.always(withoutPoint(end, fraction));
  const low = inline.always(join(lowText, count));
  if (count <= 16) return low;
  const highText = inline.always(withoutPoint(end - 16, fraction - 16));
  return inline.always(
    joinHalves(inline.always(join(highText, count - 16)), low),
  );
}
