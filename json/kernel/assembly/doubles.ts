// From a decimal significand and exponent to the nearest double.

import { ZERO } from "../../_core/ascii.ts";
import { POWERS } from "../_protocol.ts";
import { rarely } from "./hints.ts";

/** The least integer of 19 digits, all of which fit 64 bits. */
const NINETEEN_DIGITS: u64 = 1000000000000000000;
export const MAX_SAFE_INTEGER: u64 = 9007199254740991;

/** The powers of ten that a double holds exactly. */
// deno-fmt-ignore
const EXACT_POWERS = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const MAX_EXACT_POWER = 22;

/** Beyond these, no significand gives a normal double. */
const MIN_POWER = -326;
const MAX_POWER = 308;

/** The double nearest to `significand * 10 ** power`, or NaN where this cannot be sure. */
export function toDouble(significand: u64, power: i32): f64 {
  if (significand <= MAX_SAFE_INTEGER) {
    // With two exact operands, one operation rounds correctly (Clinger, 1990).
    const exact = <f64> <i64> significand;
    if (<u32> -power <= <u32> MAX_EXACT_POWER) {
      return exact / load<f64>(EXACT_POWERS - 8 * power);
    }
    if (<u32> power <= <u32> MAX_EXACT_POWER) {
      return exact * load<f64>(EXACT_POWERS + 8 * power);
    }
    if (significand == 0) return 0;
  }
  if (rarely(<u32> (power - MIN_POWER) > <u32> (MAX_POWER - MIN_POWER))) {
    return NaN;
  }

  // Multiply by the first 64 bits of the power, after Eisel and Lemire. The
  // product's first 64 bits are then too small by less than 4, which changes
  // the rounding only just below the middle between two doubles.
  if (rarely(!load<u64>(POWERS))) tabulatePowers();
  const zeros = clz(significand);
  const a = significand << zeros;
  const b = load<u64>(POWERS + 8 * (power - MIN_POWER));
  const product = (a >> 32) * (b >> 32) + ((a >> 32) * <u32> b >> 32) +
    (<u32> a * (b >> 32) >> 32);
  const spareBits = 10 + (product >> 63);
  const half = <u64> 1 << (spareBits - 1);
  if (rarely(half - (product & (2 * half - 1)) < 4)) return NaN;

  // 217706 / 2 ** 16 is the logarithm of ten to base two, closely enough.
  const exponent = <i64> (217706 * power >> 16) + <i64> (spareBits - zeros) +
    1076;
  if (rarely(<u64> (exponent - 1) >= 2045)) return NaN;
  // The significand's leading bit, and any carry out of it, add to the exponent.
  const rounded = ((product >> (spareBits - 1)) + 1) >> 1;
  return reinterpret<f64>((<u64> (exponent - 1) << 52) + rounded);
}

/**
 * As `toDouble`, for any number of digits, which have their point, if any, at
 * `wholeEnd`. The first 19 that are significant give a bound on either side, and
 * nearly always both round to the same double.
 */
export function longToDouble(
  at: usize,
  wholeEnd: usize,
  end: usize,
  power: i32,
): f64 {
  let first: u64 = 0;
  for (; first < NINETEEN_DIGITS && at < end; at++) {
    if (at != wholeEnd) first = 10 * first + <u64> (load<u8>(at) - ZERO);
  }
  power += <i32> (end - at) - <i32> (at <= wholeEnd && wholeEnd < end);
  const value = toDouble(first, power);
  return at == end || value == toDouble(first + 1, power) ? value : NaN;
}

/** A number of 32-bit limbs, lowest first, that is long enough for any power of five in the table. */
const LIMB_COUNT = 28;
const LIMBS = memory.data(4 * LIMB_COUNT, 8);

/** The first 64 bits of the limbs, which must have more than that. */
function leadingBits(): u64 {
  let top = LIMBS + 4 * (LIMB_COUNT - 1);
  while (!load<u32>(top)) top -= 4;
  const zeros = <u64> clz(load<u32>(top));
  return load<u64>(top - 4) << zeros | <u64> load<u32>(top - 8) << zeros >> 32;
}

/** Sets the limbs to a power of two. */
function setLimb(index: i32): void {
  memory.fill(LIMBS, 0, 4 * LIMB_COUNT);
  store<u32>(LIMBS + 4 * index, 1);
}

/** Fills `POWERS`. A power of ten has the same bits as that power of five. */
function tabulatePowers(): void {
  setLimb(2);
  for (let power = 0; power <= MAX_POWER; power++) {
    store<u64>(POWERS + 8 * (power - MIN_POWER), leadingBits());
    let carry: u64 = 0;
    for (let at = LIMBS; at < LIMBS + 4 * LIMB_COUNT; at += 4) {
      carry = (carry >> 32) + 5 * <u64> load<u32>(at);
      store<u32>(at, <u32> carry);
    }
  }
  setLimb(LIMB_COUNT - 1);
  for (let power = -1; power >= MIN_POWER; power--) {
    let rest: u64 = 0;
    for (let at = LIMBS + 4 * (LIMB_COUNT - 1); at >= LIMBS; at -= 4) {
      rest = rest % 5 << 32 | load<u32>(at);
      store<u32>(at, <u32> (rest / 5));
    }
    store<u64>(POWERS + 8 * (power - MIN_POWER), leadingBits());
  }
}
