// Scanners for the inside of a token. Each takes an address and returns the
// address of the first byte that it does not accept.

import {
  BACKSLASH,
  LOWER_A,
  LOWER_U,
  QUOTE,
  SPACE,
  TO_LOWER,
  ZERO,
} from "../../_core/ascii.ts";
import { ESCAPED, NON_ASCII, STRING } from "../../_core/tag.ts";
import {
  ALL_02,
  ALL_21,
  ALL_46,
  ALL_5C,
  ALL_76,
  lowHalves,
} from "./primitives.ts";
import { utf8Faults } from "./utf8.ts";

/** The tag of the string that `scanString` last scanned. */
export let stringTag: u32 = STRING;
/** The byte that made `scanString` stop, which is later than its result in a cut escape or character. */
export let stringReach: usize = 0;

/** Indexed by a byte's low four bits, these hold the byte itself if it is white space. */
export const ANY_SPACE = memory.data<u8>(
  [0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0x09, 0x0a, 0, 0, 0x0d, 0, 0],
  16,
);
export const INLINE_SPACE = memory.data<u8>(
  [0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0x09, 0, 0, 0, 0, 0, 0],
  16,
);

/** Skips the white space that `table` allows. */
export function skipSpace(at: usize, table: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const expected = i8x16.swizzle(
      v128.load(table),
      lowHalves(bytes),
    );
    const others = i8x16.bitmask(i8x16.eq(bytes, expected)) ^ 0xffff;
    if (others) return at + ctz(others);
    at += 16;
  }
}

/** One bit for each of the next 16 bytes that is no digit. */
export function nonDigits(at: usize): i32 {
  // The sum makes the digits the ten greatest signed bytes.
  const raised = i8x16.add(v128.load(at), v128.load(ALL_46));
  return i8x16.bitmask(i8x16.gt_s(v128.load(ALL_76), raised));
}

export function skipDigits(at: usize): usize {
  let others = inline.always(nonDigits(at));
  while (!others) others = inline.always(nonDigits(at += 16));
  return at + ctz(others);
}

/** One bit for each quote, backslash, control character or non-ASCII byte of the next 16. */
function unplain(at: usize): i32 {
  const bytes = v128.load(at);
  // Flipping bit 1 swaps the quote with the space, so that one signed
  // comparison finds all but the backslash.
  return i8x16.bitmask(v128.or(
    i8x16.gt_s(v128.load(ALL_21), v128.xor(bytes, v128.load(ALL_02))),
    i8x16.eq(bytes, v128.load(ALL_5C)),
  ));
}

/** Skips string content that is ASCII and needs no escape. */
export function skipPlain(at: usize): usize {
  let stops = inline.always(unplain(at));
  while (!stops) stops = inline.always(unplain(at += 16));
  return at + ctz(stops);
}

/**
 * Scans any string content, up to the closing quote if all is well. Otherwise
 * the result is a boundary between characters, from which it can go on.
 */
export function scanString(at: usize, tag: u32, end: usize): usize {
  while (true) {
    const byte = <u32> load<u8>(at);
    let next = at;
    stringReach = at;
    if (byte == BACKSLASH) {
      tag |= ESCAPED;
      next = skipEscape(at);
    } else if (byte >= 0x80) {
      tag |= NON_ASCII;
      next = skipUtf8(at, end);
    } else if (<i32> byte >= SPACE && byte != QUOTE) {
      next = skipPlain(at);
    }
    if (next == at) break;
    at = next;
  }
  stringTag = tag;
  return at;
}

/** Whether a byte may follow a backslash: one of `"\/bfnrt`. */
function isShortEscape(byte: u32): bool {
  return byte == QUOTE || byte == 0x6e || byte == 0x2f || byte == BACKSLASH ||
    byte == 0x72 || byte == 0x74 || byte == 0x62 || byte == 0x66;
}

function skipEscape(at: usize): usize {
  const kind = <u32> load<u8>(at, 1);
  if (isShortEscape(kind)) return at + 2;
  let next = at + 1;
  if (kind == LOWER_U) {
    while (++next < at + 6) {
      const digit = <u32> load<u8>(next);
      if (digit - ZERO > 9 && (digit | TO_LOWER) - LOWER_A > 5) break;
    }
    if (next == at + 6) return next;
  }
  stringReach = next;
  return at;
}

/** Skips valid UTF-8 up to the next quote, backslash or control character. */
function skipUtf8(start: usize, end: usize): usize {
  let at = start;
  while (true) {
    const stops = inline.always(unplain(at)) & ~i8x16.bitmask(v128.load(at));
    // Faults count up to and including the first stop, which may cut a character short.
    const faults = utf8Faults(at) & (stops ^ (stops - 1));
    if (faults) {
      stringReach = at + ctz(faults);
      if (stringReach < end) return start;
      let lead = end - 1;
      while ((load<u8>(lead) & 0xc0) == 0x80) lead--;
      return lead;
    }
    if (stops) return at + ctz(stops);
    at += 16;
  }
}
