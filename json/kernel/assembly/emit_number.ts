import { DOT, MINUS, ZERO } from "../../_core/ascii.ts";
import { DECIMAL, LONG_INTEGER } from "../../_core/tag.ts";
import { ROUNDED_TO_INTEGER } from "../_protocol.ts";
import { BIG_INTEGER, DOUBLE, SMALL_INTEGER } from "../_words.ts";
import { addPayload, emit, emitUnconverted } from "./emit.ts";
import {
  appendDigits,
  fewDigits,
  longToDouble,
  MAX_DIGITS,
  MAX_SAFE_INTEGER,
  toDouble,
} from "./numbers.ts";
import { report } from "./report.ts";

/** A longer number is left to the tokenizer, so that converting one in script cannot fail. */
const MAX_NUMBER_BYTES: usize = 1024;
/** 2 ** 64 without its last digit. */
const TENTH_OF_U64: u64 = 1844674407370955161;
const SIXTEEN_DIGITS: u64 = 1000000000000000;

let roundsIntegers = false;

/** Starts on a window. With `rounds`, an integer past 2 ** 53 becomes a double. */
export function startNumbers(rounds: bool): void {
  roundsIntegers = rounds;
  report(ROUNDED_TO_INTEGER, 0);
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
  if (end == wholeEnd && end - digits <= 8) {
    const value = inline.always(fewDigits(digits, end - digits));
    if (start == digits) return inline.always(emit(out, SMALL_INTEGER, value));
    // Only a double holds -0.
    if (value) return inline.always(emit(out, SMALL_INTEGER, -value));
  }
  return inline.always(
    emitOther(out, start, digits, wholeEnd, fractionEnd, end),
  );
}

/** How many digits of a number with a fraction follow its leading zeroes. */
function significantDigits(at: usize, end: usize): usize {
  if (load<u8>(at) != ZERO) return end - at - 1;
  while (at < end && (load<u8>(at) == ZERO || load<u8>(at) == DOT)) at++;
  return end - at;
}

/** Any number but a small integer. */
function emitOther(
  out: usize,
  start: usize,
  digits: usize,
  wholeEnd: usize,
  fractionEnd: usize,
  end: usize,
): usize {
  const negative = start != digits;
  let significand = inline.always(appendDigits(0, digits, wholeEnd));
  let fits = wholeEnd - digits <= MAX_DIGITS;
  let power = 0;
  if (fractionEnd != wholeEnd) {
    significand = inline.always(
      appendDigits(significand, wholeEnd + 1, fractionEnd),
    );
    power = <i32> (wholeEnd + 1 - fractionEnd);
    fits = fractionEnd - digits <= MAX_DIGITS + 1 ||
      significantDigits(digits, fractionEnd) <= MAX_DIGITS;
  } else if (wholeEnd - digits == MAX_DIGITS + 1) {
    fits = appendDigits(0, digits, wholeEnd - 1) < TENTH_OF_U64;
  }
  if (end != fractionEnd) {
    const sign = <i32> load<u8>(fractionEnd, 1);
    const first = fractionEnd + (sign < ZERO ? 2 : 1);
    if (end - first > 8) return leaveToScript(out, start, end, DECIMAL);
    power += (sign == MINUS ? -1 : 1) * fewDigits(first, end - first);
  }

  if (end == wholeEnd && !roundsIntegers) {
    if (!fits) return leaveToScript(out, start, end, LONG_INTEGER);
    if (significand > MAX_SAFE_INTEGER) {
      const index = inline.always(addPayload(significand));
      return inline.always(emit(out, BIG_INTEGER, 2 * index + <u32> negative));
    }
  }
  const value = fits
    ? inline.always(toDouble(significand, power))
    : longToDouble(digits, wholeEnd, fractionEnd, power);
  if (isNaN(value)) {
    const tag = end == wholeEnd ? LONG_INTEGER : DECIMAL;
    return leaveToScript(out, start, end, tag);
  }
  // With fewer digits, no two decimals have the same double.
  if (
    (significand >= SIXTEEN_DIGITS || !fits) && end != wholeEnd &&
    value == floor(value)
  ) {
    report(ROUNDED_TO_INTEGER, 1);
  }
  const bits = reinterpret<u64>(value) | <u64> negative << 63;
  return inline.always(emit(out, DOUBLE, inline.always(addPayload(bits))));
}

function leaveToScript(out: usize, start: usize, end: usize, tag: u32): usize {
  if (end - start > MAX_NUMBER_BYTES) return 0;
  return emitUnconverted(out, start, end - start, tag);
}
