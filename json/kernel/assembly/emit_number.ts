import { DOT, MINUS, ZERO } from "../../_core/ascii.ts";
import { DECIMAL, LONG_INTEGER } from "../../_core/tag.ts";
import { HAS_BIG_INTEGER, ROUNDED_TO_INTEGER } from "../_protocol.ts";
import { BIG_INTEGER, DOUBLE, KIND_BITS, SMALL_INTEGER } from "../_words.ts";
import { decimalValue, integerValue } from "./digits.ts";
import {
  longToDouble,
  MAX_DIGITS,
  MAX_SAFE_INTEGER,
  toDouble,
} from "./doubles.ts";
import { addPayload, emit, emitUnconverted } from "./emit.ts";
import { rarely } from "./hints.ts";
import { report } from "./report.ts";

/** A longer number is left to the tokenizer, so that converting one in script cannot fail. */
const MAX_NUMBER_BYTES: usize = 1024;
/** 2 ** 64 without its last digit. */
const TENTH_OF_U64: u64 = 1844674407370955161;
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
 * Writes the word of the number from `start` to `end`, or returns 0 to refuse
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
  const count = end - digits;
  if (rarely(count > MAX_DIGITS)) {
    if (
      count > MAX_DIGITS + 1 ||
      integerValue(end - 1, MAX_DIGITS) >= TENTH_OF_U64
    ) {
      report(HAS_BIG_INTEGER, <usize> !roundsIntegers);
      const value = roundsIntegers ? longToDouble(digits, end, end, 0) : NaN;
      return isNaN(value)
        ? leaveToScript(out, start, end, LONG_INTEGER)
        : emitDouble(out, value, digits - start);
    }
  }
  const minus = digits - start;
  const magnitude = inline.always(integerValue(end, count));
  // This leaves out -0, which only a double holds.
  if (magnitude - minus < SMALL_LIMIT) {
    const value = (<u32> magnitude ^ -minus) + minus;
    return inline.always(emit(out, SMALL_INTEGER, value));
  }
  if (magnitude <= MAX_SAFE_INTEGER) {
    return inline.always(emitDouble(out, <f64> <i64> magnitude, minus));
  }
  if (rarely(roundsIntegers)) return emitDouble(out, <f64> magnitude, minus);
  inline.always(report(HAS_BIG_INTEGER, 1));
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
      return leaveToScript(out, start, end, DECIMAL);
    }
    // With no fraction, the letter stands where the point would.
    if (fractionEnd == wholeEnd) fraction = 0;
    const exponent = <i32> inline.always(integerValue(end, count));
    power = (sign == MINUS ? -exponent : exponent) - <i32> fraction;
  }

  const count = wholeEnd - digits + fraction;
  const digitsEnd = wholeEnd + 1 + fraction;
  let significand = SIXTEEN_DIGITS;
  let value: f64;
  if (rarely(count > MAX_DIGITS)) {
    if (count - leadingZeroes(digits, fractionEnd) > MAX_DIGITS) {
      value = longToDouble(digits, wholeEnd, fractionEnd, power);
    } else {
      significand = decimalValue(digitsEnd, MAX_DIGITS, MAX_DIGITS);
      value = toDouble(significand, power);
    }
  } else {
    significand = inline.always(decimalValue(digitsEnd, count, fraction));
    value = inline.always(toDouble(significand, power));
  }
  if (rarely(isNaN(value))) return leaveToScript(out, start, end, DECIMAL);
  // With fewer digits, no two decimals have the same double.
  if (significand >= SIXTEEN_DIGITS) {
    if (rarely(value == floor(value))) report(ROUNDED_TO_INTEGER, 1);
  }
  return inline.always(emitDouble(out, value, digits - start));
}

function leadingZeroes(at: usize, end: usize): usize {
  let count: usize = 0;
  for (; at < end && (load<u8>(at) == ZERO || load<u8>(at) == DOT); at++) {
    if (load<u8>(at) == ZERO) count++;
  }
  return count;
}

/** `minus` is 1 for a negative number, and otherwise 0. */
function emitDouble(out: usize, magnitude: f64, minus: usize): usize {
  const bits = reinterpret<u64>(magnitude) | <u64> minus << 63;
  return inline.always(emit(out, DOUBLE, inline.always(addPayload(bits))));
}

function leaveToScript(out: usize, start: usize, end: usize, tag: u32): usize {
  if (end - start > MAX_NUMBER_BYTES) return 0;
  return emitUnconverted(out, start, end - start, tag);
}
