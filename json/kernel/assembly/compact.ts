// Removes the white space from JSON that is known to be valid, sixteen bytes at
// a time and with no branch for a token.

import { BACKSLASH, QUOTE, SPACE } from "../../_core/ascii.ts";
import { INPUT, OUTPUT, SHUFFLES } from "../_protocol.ts";

/** Whether the text so far ends inside a string, as sixteen equal bits, and after a backslash, as one. */
let inString: u32 = 0;
let afterBackslash: u32 = 0;

/** For each choice among eight bytes, the places of those that are chosen. */
function tabulateShuffles(): void {
  for (let choice = 0; choice < 256; choice++) {
    let at = SHUFFLES + 8 * choice;
    for (let rest = choice; rest; rest &= rest - 1) store<u8>(at++, ctz(rest));
  }
}

/** Writes those of the eight bytes at `at` that have a bit in `choice`, and returns the address after them. */
function keep(out: usize, at: usize, choice: u32): usize {
  v128.store(
    out,
    i8x16.swizzle(v128.load(at), v128.load(8 * choice, SHUFFLES)),
  );
  return out + popcnt(choice);
}

/**
 * Writes the window's `length` bytes to `OUTPUT` without their white space, and
 * returns how many are left. Each window of a text but the last must be full.
 */
export function compact(length: usize): usize {
  if (!load<u8>(SHUFFLES + 8 * 2)) tabulateShuffles();
  const end: usize = INPUT + length;
  v128.store(end, i8x16.splat(0));
  const quote = i8x16.splat(<i8> QUOTE);
  const backslash = i8x16.splat(<i8> BACKSLASH);
  const space = i8x16.splat(<i8> SPACE);
  let out: usize = OUTPUT;
  for (let at: usize = INPUT; at < end; at += 16) {
    const bytes = v128.load(at);
    let escaped = afterBackslash;
    let backslashes = <u32> i8x16.bitmask(i8x16.eq(bytes, backslash)) &
      ~escaped;
    while (backslashes) {
      const first = backslashes & -backslashes;
      escaped |= first << 1;
      backslashes &= ~(first | first << 1);
    }
    afterBackslash = escaped >> 16;

    // A byte is in a string if an odd number of quotes come before it.
    let inside = <u32> i8x16.bitmask(i8x16.eq(bytes, quote)) & ~escaped;
    inside ^= inside << 1;
    inside ^= inside << 2;
    inside ^= inside << 4;
    inside = (inside ^ inside << 8 ^ inString) & 0xffff;
    inString = -(inside >> 15) & 0xffff;

    const kept = inside | i8x16.bitmask(i8x16.gt_u(bytes, space));
    out = inline.always(keep(out, at, kept & 0xff));
    out = inline.always(keep(out, at + 8, kept >> 8));
  }
  return out - OUTPUT;
}
