// Script can make a string that keeps nothing else alive in three ways, and the
// size decides which costs least: cutting a short one from a longer text,
// having `JSON.parse` make many at once, or a call of `TextDecoder` for each.
//
// Data repeats its short strings. One that the window has had already gets the same
// word, and so is made only once.

import { COMMA } from "../../_core/ascii.ts";
import { ESCAPED, NON_ASCII, STRING } from "../../_core/tag.ts";
import {
  ASCII_TEXT,
  RECENT_STRINGS,
  SHORT_TEXT,
  UNESCAPED_TEXT,
  WIDE_TEXT,
} from "../_addresses.ts";
import { ASCII_BYTES, SHORT_COUNT, WIDE_BYTES } from "../_protocol.ts";
import {
  ASCII_STRING,
  LONG_STRING,
  MAX_SHORT_STRING,
  SHORT_STRING,
  WIDE_STRING,
} from "../_words.ts";
import { copyBytes, GOLDEN_RATIO } from "./bytes.ts";
import { addPayload, emit } from "./emit.ts";
import { rarely } from "./hints.ts";
import { report } from "./report.ts";
import { unescape } from "./unescape.ts";

/** From these sizes on, a string gets a call of its own. `JSON.parse` is fastest on plain ASCII. */
const LONG_FROM: usize = 320;
const LONG_PLAIN_FROM: usize = 768;

const HASH_BITS = 10;

/** Sixteen bytes from here on, less a length, mask that many bytes. */
const MASKS = memory.data<i64>([-1, -1, 0, 0], 16) + 16;

let shortCount: u32 = 0;
let asciiEnd: usize = ASCII_TEXT;
let asciiCount: u32 = 0;
let wideEnd: usize = WIDE_TEXT;
let wideCount: u32 = 0;
let unescapedEnd: usize = UNESCAPED_TEXT;

export function startStrings(): void {
  shortCount = asciiCount = wideCount = 0;
  asciiEnd = ASCII_TEXT;
  wideEnd = WIDE_TEXT;
  unescapedEnd = UNESCAPED_TEXT;
}

export function reportStrings(): void {
  report(SHORT_COUNT, shortCount);
  report(ASCII_BYTES, asciiEnd - ASCII_TEXT);
  report(WIDE_BYTES, wideEnd - WIDE_TEXT);
}

/** Writes the word of the string whose token is the `size` bytes at `start`. */
export function emitString(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
): usize {
  if (size - 2 <= <usize> MAX_SHORT_STRING && tag == STRING) {
    return inline.always(emitShort(out, start + 1, size - 2));
  }
  if (rarely(size >= (tag == STRING ? LONG_PLAIN_FROM : LONG_FROM))) {
    const written = emitLong(out, start + 1, start + size - 1, tag);
    if (written) return written;
  }
  if (tag & NON_ASCII) {
    wideEnd = inline.always(pack(wideEnd, start, size));
    return inline.always(emit(out, WIDE_STRING, wideCount++));
  }
  asciiEnd = inline.always(pack(asciiEnd, start, size));
  return inline.always(emit(out, ASCII_STRING, asciiCount++));
}

/** It has no branch, since nothing could predict which strings are new. */
function emitShort(out: usize, start: usize, length: usize): usize {
  const text = v128.and(v128.load(start), v128.load(MASKS - length));
  const slot = i8x16.replace_lane(text, 15, <i8> length);
  const hash = (<u64> i64x2.extract_lane(text, 0) +
    rotl(<u64> i64x2.extract_lane(text, 1), 29)) * GOLDEN_RATIO;
  const recent = RECENT_STRINGS + 2 * <usize> (hash >> (64 - HASH_BITS));
  // The table is never emptied, so this may be from an earlier window.
  const earlier = <u32> load<u16>(recent);
  const count = shortCount;
  v128.store(SHORT_TEXT + 16 * count, slot);
  const candidate = min(earlier, count);
  const same = i8x16.eq(slot, v128.load(SHORT_TEXT + 16 * candidate));
  const index = select<u32>(candidate, count, i8x16.bitmask(same) == 0xffff);
  store<u16>(recent, index);
  shortCount = count + <u32> (index == count);
  return inline.always(emit(out, SHORT_STRING, index));
}

/** Adds a token to the JSON array that ends at `end`, and returns the new end. */
function pack(end: usize, start: usize, size: usize): usize {
  store<u8>(end, COMMA);
  inline.always(copyBytes(end + 1, start, size));
  return end + 1 + size;
}

/** Takes a string's content, without its quotes. 0 means that UTF-8 cannot hold it. */
function emitLong(out: usize, start: usize, end: usize, tag: u32): usize {
  if (tag & ESCAPED) {
    end = unescape(unescapedEnd, start);
    if (!end) return 0;
    start = unescapedEnd;
    unescapedEnd = end;
  }
  return emit(out, LONG_STRING, addPayload(<u64> end << 32 | start));
}
