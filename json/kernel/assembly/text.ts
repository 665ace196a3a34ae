// The two jobs that need no grammar, and that `../_text.ts` drives: counting
// lines and columns, and removing white space.

import {
  BACKSLASH,
  CARRIAGE_RETURN,
  LINE_FEED,
  QUOTE,
  SPACE,
} from "../../_core/ascii.ts";
import {
  INPUT,
  LAST_LINE_LENGTH,
  LINE_ENDS,
  OUTPUT,
  SHUFFLES,
} from "../_protocol.ts";
import { report } from "./state.ts";

/** Counts the lines of the window's `length` bytes, of which the first is there only to show a cut CRLF. */
export function countLines(length: usize): void {
  const end: usize = INPUT + length;
  // Continuation bytes count as nothing.
  memory.fill(end, 0x80, 64);
  const feed = i8x16.splat(<i8> LINE_FEED);
  const carriageReturn = i8x16.splat(<i8> CARRIAGE_RETURN);
  const lastContinuation = i8x16.splat(<i8> 0xbf);
  let lines = 0;
  let characters = 0;
  for (let block: usize = INPUT + 1; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const least = i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d));
    if (!v128.any_true(i8x16.le_u(least, carriageReturn))) {
      // No line ends here. Each comparison gives -1 where a character starts.
      const starts = i8x16.add(
        i8x16.add(
          i8x16.gt_s(a, lastContinuation),
          i8x16.gt_s(b, lastContinuation),
        ),
        i8x16.add(
          i8x16.gt_s(c, lastContinuation),
          i8x16.gt_s(d, lastContinuation),
        ),
      );
      const halves = i8x16.neg(starts);
      characters +=
        <i32> ((i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1)) *
            0x0101010101010101 >> 56);
      continue;
    }
    // One bit for each byte of the block.
    let feeds: u64 = 0;
    let returns: u64 = 0;
    let starts: u64 = 0;
    for (let i = 0; i < 64; i += 16) {
      const bytes = v128.load(block + i);
      feeds |= <u64> i8x16.bitmask(i8x16.eq(bytes, feed)) << i;
      returns |= <u64> i8x16.bitmask(i8x16.eq(bytes, carriageReturn)) << i;
      starts |= <u64> i8x16.bitmask(i8x16.gt_s(bytes, lastContinuation)) << i;
    }
    const afterReturns = returns << 1 |
      <u64> (load<u8>(block - 1) == CARRIAGE_RETURN);
    lines += <i32> popcnt(returns | feeds & ~afterReturns);
    const ends = feeds | returns;
    characters = ends
      ? <i32> popcnt(starts >> 1 >> (63 - clz(ends)))
      : characters + <i32> popcnt(starts);
  }
  report(LINE_ENDS, lines);
  report(LAST_LINE_LENGTH, characters);
}

// White space is removed only from JSON that is known to be valid, sixteen bytes
// at a time and with no branch for a token.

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
