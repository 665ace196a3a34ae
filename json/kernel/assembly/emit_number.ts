import { MINUS, ZERO } from "../../_core/ascii.ts";
import { DECIMAL, LONG_INTEGER } from "../../_core/tag.ts";
import { HAS_BIG_INTEGER, ROUNDED_TO_INTEGER } from "../_protocol.ts";
import { BIG_INTEGER, DOUBLE, KIND_BITS, SMALL_INTEGER } from "../_protocol.ts";
import { decimalValue, integerValue, TOO_LARGE } from "./digits.ts";
import { longToDouble, MAX_SAFE_INTEGER, toDouble } from "./doubles.ts";
import { addPayload, emit, emitUnconverted } from "./emit.ts";
import { rarely } from "./hints.ts";
import { report } from "./report.ts";

/** A longer number is left to the tokenizer, so that converting one in script cannot fail. */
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
  const minus = digits - start;
  const magnitude = inline.always(integerValue(end, end - digits));
  // This leaves out -0, which only a double holds.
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
    if (isNaN(value)) return leaveToScript(out, start, end, LONG_INTEGER);
    return emitDouble(out, value, minus);
  }
  inline.always(report(HAS_BIG_INTEGER, 1));
  if (rarely(magnitude == TOO_LARGE)) {
    return leaveToScript(out, start, end, LONG_INTEGER);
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
      return leaveToScript(out, start, end, DECIMAL);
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
  if (rarely(isNaN(value))) return leaveToScript(out, start, end, DECIMAL);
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

function leaveToScript(out: usize, start: usize, end: usize, tag: u32): usize {
  if (end - start > MAX_NUMBER_BYTES) return 0;
  return emitUnconverted(out, start, end - start, tag);
}
