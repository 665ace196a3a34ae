// Converts numbers that the grammar has validated.
//
// Digits become a 64-bit integer, sixteen at a time. A decimal then becomes the
// nearest double by Clinger's method, or else after Eisel and Lemire. Of a
// longer decimal, the first 19 digits nearly always settle the double. What is
// left is for JavaScript to convert: the rare number whose rounding those methods
// leave in doubt, and an integer that 64 bits cannot hold.

import { MINUS, ZERO } from "../../_core/ascii.ts";
import { DECIMAL, LONG_INTEGER } from "../../_core/tag.ts";
import {
  BIG_INTEGER,
  DOUBLE,
  HAS_BIG_INTEGER,
  KIND_BITS,
  POWERS,
  ROUNDED_TO_INTEGER,
  SMALL_INTEGER,
} from "../_protocol.ts";
import { rarely } from "./primitives.ts";
import { report } from "./state.ts";
import { addPayload, emit, emitUnconverted } from "./words.ts";

/** A longer number is left to the tokenizer, so that converting one in JavaScript cannot fail. */
const MAX_NUMBER_BYTES: usize = 1024;
const SIXTEEN_DIGITS: u64 = 1000000000000000;
/** A word holds an integer below this. */
const SMALL_LIMIT: u64 = 1 << (31 - KIND_BITS);
const MAX_EXPONENT_DIGITS: usize = 8;

let roundsIntegers = false;

/** Starts on a window. With `rounds`, an integer past 2 ** 53 becomes a double. */
export function startNumbers(rounds: bool): void {
  roundsIntegers = rounds;
  report(ROUNDED_TO_INTEGER, 0);
  report(HAS_BIG_INTEGER, 0);
}

/**
 * Writes the word of the number from `start` to `end`, or returns 0 to decline
 * it. Its digits start at `digits`, and its fraction and exponent may be empty.
 */
export function emitNumber(
  out: usize,
  start: usize,
  digits: usize,
  wholeEnd: usize,
  fractionEnd: usize,
  end: usize,
): usize {
  if (end == wholeEnd) {
    return inline.always(emitInteger(out, start, digits, end));
  }
  return inline.always(
    emitDecimal(out, start, digits, wholeEnd, fractionEnd, end),
  );
}

function emitInteger(
  out: usize,
  start: usize,
  digits: usize,
  end: usize,
): usize {
  const minus = digits - start;
  const magnitude = inline.always(integerValue(end, end - digits));
  // For -0, which only a double holds, the subtraction wraps and the test fails.
  if (magnitude - minus < SMALL_LIMIT) {
    const value = (<u32> magnitude ^ -minus) + minus;
    return inline.always(emit(out, SMALL_INTEGER, value));
  }
  if (magnitude <= MAX_SAFE_INTEGER) {
    return inline.always(emitDouble(out, <f64> <i64> magnitude, minus));
  }
  if (rarely(roundsIntegers)) {
    const value = magnitude == TOO_LARGE
      ? longToDouble(digits, end, end, 0)
      : <f64> magnitude;
    if (isNaN(value)) return leaveUnconverted(out, start, end, LONG_INTEGER);
    return emitDouble(out, value, minus);
  }
  inline.always(report(HAS_BIG_INTEGER, 1));
  if (rarely(magnitude == TOO_LARGE)) {
    return leaveUnconverted(out, start, end, LONG_INTEGER);
  }
  const index = inline.always(addPayload(magnitude));
  return inline.always(emit(out, BIG_INTEGER, 2 * index + minus));
}

/** A number with a fraction or an exponent. */
function emitDecimal(
  out: usize,
  start: usize,
  digits: usize,
  wholeEnd: usize,
  fractionEnd: usize,
  end: usize,
): usize {
  let fraction = fractionEnd - wholeEnd - 1;
  let power = -<i32> fraction;
  if (rarely(end != fractionEnd)) {
    const sign = <i32> load<u8>(fractionEnd, 1);
    const count = end - fractionEnd - (sign < ZERO ? 2 : 1);
    if (count > MAX_EXPONENT_DIGITS) {
      return leaveUnconverted(out, start, end, DECIMAL);
    }
    // With no fraction, the letter stands where the point would.
    if (fractionEnd == wholeEnd) fraction = 0;
    const exponent = <i32> inline.always(integerValue(end, count));
    power = (sign == MINUS ? -exponent : exponent) - <i32> fraction;
  }

  const significand = inline.always(
    decimalValue(
      wholeEnd + 1 + fraction,
      wholeEnd - digits + fraction,
      fraction,
    ),
  );
  let value: f64;
  if (rarely(significand == TOO_LARGE)) {
    value = longToDouble(digits, wholeEnd, fractionEnd, power);
  } else value = inline.always(toDouble(significand, power));
  if (rarely(isNaN(value))) return leaveUnconverted(out, start, end, DECIMAL);
  // With fewer digits, no two decimals have the same double.
  if (significand >= SIXTEEN_DIGITS) {
    if (rarely(value == floor(value))) report(ROUNDED_TO_INTEGER, 1);
  }
  return inline.always(emitDouble(out, value, digits - start));
}

/** `minus` is 1 for a negative number, and otherwise 0. */
function emitDouble(out: usize, magnitude: f64, minus: usize): usize {
  const bits = reinterpret<u64>(magnitude) | <u64> minus << 63;
  return inline.always(emit(out, DOUBLE, inline.always(addPayload(bits))));
}

function leaveUnconverted(
  out: usize,
  start: usize,
  end: usize,
  tag: u32,
): usize {
  if (end - start > MAX_NUMBER_BYTES) return 0;
  return emitUnconverted(out, start, end - start, tag);
}

// From digits to integers. A sequence of digits is given by its end and its
// length, since it is loaded with its last digit in the last lane of a vector.

// deno-fmt-ignore
const TABLE = memory.data<u64>([
  0, 0, 0, 0,
  0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f,
  0x0a010a010a010a01, 0x0a010a010a010a01,
  0x0001006400010064, 0x0001006400010064,
  0x0001271000012710, 0x0001271000012710,
], 16);
/** The vector at `MASKS + count` keeps the values of the last `count` digits. The count may be from -16 to 32. */
const MASKS = TABLE + 16;
/** Multipliers that join neighbouring groups of one, two and four digits. */
const BY_10 = TABLE + 64;
const BY_100 = TABLE + 80;
const BY_10000 = TABLE + 96;

const TEN_TO_16: u64 = 10000000000000000;
/** 2 ** 64 without its last sixteen digits. */
const HIGH_LIMIT: u64 = 1844;
/** Stands for digits that are too many, or that 64 bits may not hold. */
const TOO_LARGE: u64 = u64.MAX_VALUE;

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
function decimalValue(end: usize, count: usize, fraction: usize): u64 {
  if (rarely(count > 32)) return TOO_LARGE;
  const lowText = inline.always(withoutPoint(end, fraction));
  const low = inline.always(join(lowText, count));
  if (count <= 16) return low;
  const highText = inline.always(withoutPoint(end - 16, fraction - 16));
  return inline.always(
    joinHalves(inline.always(join(highText, count - 16)), low),
  );
}

// From a decimal significand and exponent to the nearest double.

/** The least integer of 19 digits, all of which fit 64 bits. */
const NINETEEN_DIGITS: u64 = 1000000000000000000;
const MAX_SAFE_INTEGER: u64 = 9007199254740991;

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
function toDouble(significand: u64, power: i32): f64 {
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
function longToDouble(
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
