// UTF-8 validation by table lookup, after Keiser and Lemire, "Validating UTF-8
// in less than one instruction per byte" (2021). Every way in which two
// neighbouring bytes can be wrong has a bit. Three tables give the bits that a
// half-byte leaves possible, and a bit that survives all three is a fault.

import {
  ALL_60,
  ALL_70,
  ALL_80,
  ALL_BF,
  highHalves,
  lowHalves,
} from "./primitives.ts";

/** A lead byte, then no continuation. */
const CUT: u8 = 1 << 0;
/** ASCII, then a continuation. */
const STRAY: u8 = 1 << 1;
/** `C0` or `C1`. */
const OVERLONG_2: u8 = 1 << 2;
/** `E0`, then `80`–`9F`. */
const OVERLONG_3: u8 = 1 << 3;
/** `ED`, then `A0`–`BF`. */
const SURROGATE: u8 = 1 << 4;
/** `F0` or `F5`–`FF`, then `80`–`8F`. */
const BAD_4_LOW: u8 = 1 << 5;
/** `F4`–`FF`, then `90`–`BF`. */
const BAD_4_HIGH: u8 = 1 << 6;
/** Two continuations, which is right only as a third or fourth byte. */
const DOUBLE: u8 = 1 << 7;

const ANY: u8 = CUT | STRAY | DOUBLE;
const PAST_F4: u8 = ANY | BAD_4_LOW | BAD_4_HIGH;
const CONTINUATION: u8 = STRAY | OVERLONG_2 | DOUBLE;

// deno-fmt-ignore
const FIRST_HIGH = memory.data<u8>([
  STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY,
  DOUBLE, DOUBLE, DOUBLE, DOUBLE,
  CUT | OVERLONG_2, CUT, CUT | OVERLONG_3 | SURROGATE, CUT | BAD_4_LOW | BAD_4_HIGH,
], 16);
// deno-fmt-ignore
const FIRST_LOW = memory.data<u8>([
  ANY | OVERLONG_2 | OVERLONG_3 | BAD_4_LOW, ANY | OVERLONG_2, ANY, ANY,
  ANY | BAD_4_HIGH, PAST_F4, PAST_F4, PAST_F4,
  PAST_F4, PAST_F4, PAST_F4, PAST_F4,
  PAST_F4, PAST_F4 | SURROGATE, PAST_F4, PAST_F4,
], 16);
// deno-fmt-ignore
const SECOND_HIGH = memory.data<u8>([
  CUT, CUT, CUT, CUT, CUT, CUT, CUT, CUT,
  CONTINUATION | OVERLONG_3 | BAD_4_LOW, CONTINUATION | OVERLONG_3 | BAD_4_HIGH,
  CONTINUATION | SURROGATE | BAD_4_HIGH, CONTINUATION | SURROGATE | BAD_4_HIGH,
  CUT, CUT, CUT, CUT,
], 16);

/** One bit for each of the 16 bytes at `at` that cannot follow the bytes before it. */
export function utf8Faults(at: usize): i32 {
  const first = v128.load(at - 1);
  const pairs = v128.and(
    v128.and(
      i8x16.swizzle(v128.load(FIRST_HIGH), highHalves(first)),
      i8x16.swizzle(v128.load(FIRST_LOW), lowHalves(first)),
    ),
    i8x16.swizzle(v128.load(SECOND_HIGH), highHalves(v128.load(at))),
  );
  // The top bit is left set two bytes after `E0`–`FF` and three after `F0`–`FF`.
  const due = v128.or(
    i8x16.sub_sat_u(v128.load(at - 2), v128.load(ALL_60)),
    i8x16.sub_sat_u(v128.load(at - 3), v128.load(ALL_70)),
  );
  const expected = v128.and(due, v128.load(ALL_80));
  return i8x16.bitmask(i8x16.eq(pairs, expected)) ^ 0xffff;
}

/** How many UTF-16 code units valid text has. It overwrites the 16 bytes after `end`. */
export function utf16Length(at: usize, end: usize): u32 {
  // Continuation bytes count as nothing, and the first of four bytes counts twice.
  v128.store(end, v128.load(ALL_80));
  let units: u32 = 0;
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    const starts = i8x16.bitmask(i8x16.gt_s(bytes, v128.load(ALL_BF)));
    const pairs = i8x16.bitmask(i8x16.sub_sat_u(bytes, v128.load(ALL_70)));
    units += popcnt(starts << 16 | pairs);
  }
  return units;
}
