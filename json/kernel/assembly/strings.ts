// Prepares strings for JavaScript to make.
//
// A string that is handed out must keep nothing else alive, and engines keep the
// parent of a substring. There are four ways around that. Which costs least
// depends on a string's size and on whether it is ASCII:
//
// - A short string, of up to 12 bytes of ASCII, is cut from one text that holds
//   them all, since V8 copies a substring of that length.
// - Other ASCII of up to some hundred bytes is packed into a JSON array, for one
//   call of `JSON.parse`.
// - `JSON.parse` is slow on text that is not ASCII. These wide strings are
//   unescaped into one text, which JavaScript decodes and copies them out of.
// - A long string is worth a call of `TextDecoder` to itself.
//
// Data repeats its short strings. One that the window has had already gets the
// same word, and so is made only once.

import { BACKSLASH, COMMA, LOWER_U, QUOTE } from "../../_core/ascii.ts";
import { ESCAPED, NON_ASCII, STRING } from "../../_core/tag.ts";
import {
  LONG_STRING,
  MAX_SHORT_STRING,
  PACKED_BYTES,
  PACKED_STRING,
  PACKED_TEXT,
  RECENT_STRINGS,
  SHORT_COUNT,
  SHORT_STRING,
  SHORT_TEXT,
  UNESCAPED_TEXT,
  WIDE_BYTES,
  WIDE_STRING,
  WIDE_TEXT,
} from "../_protocol.ts";
import { copyBytes, GOLDEN_RATIO, rarely } from "./primitives.ts";
import { report } from "./state.ts";
import { utf16Length } from "./utf8.ts";
import { addPair, emit, emitUnconverted } from "./words.ts";

/** From these sizes on, a string is long: one of plain ASCII, of ASCII with escapes, and any other. */
const LONG_PLAIN_FROM: usize = 640;
const LONG_ESCAPED_FROM: usize = 320;
const LONG_WIDE_FROM: usize = 2048;

const HASH_BITS = 10;

/** The vector at `MASKS - length` keeps the first `length` bytes of another. */
const MASKS = memory.data<i64>([-1, -1, 0, 0], 16) + 16;

let shortCount: u32 = 0;
let packedEnd: usize = PACKED_TEXT;
let packedCount: u32 = 0;
let wideEnd: usize = WIDE_TEXT;
let wideUnits: u32 = 0;
let unescapedEnd: usize = UNESCAPED_TEXT;

export function startStrings(): void {
  shortCount = packedCount = wideUnits = 0;
  packedEnd = PACKED_TEXT;
  wideEnd = WIDE_TEXT;
  unescapedEnd = UNESCAPED_TEXT;
}

export function reportStrings(): void {
  report(SHORT_COUNT, shortCount);
  report(PACKED_BYTES, packedEnd - PACKED_TEXT);
  report(WIDE_BYTES, wideEnd - WIDE_TEXT);
}

/** Writes the word of the string whose token is the `size` bytes at `start`. */
export function emitString(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
): usize {
  if (tag == STRING) {
    if (size - 2 <= <usize> MAX_SHORT_STRING) {
      return inline.always(emitShort(out, start + 1, size - 2));
    }
    if (rarely(size >= LONG_PLAIN_FROM)) return emitLong(out, start, size, tag);
  } else if (tag & NON_ASCII) {
    return size >= LONG_WIDE_FROM
      ? emitLong(out, start, size, tag)
      : emitWide(out, start, size, tag);
  } else if (size >= LONG_ESCAPED_FROM) return emitLong(out, start, size, tag);

  store<u8>(packedEnd, COMMA);
  inline.always(copyBytes(packedEnd + 1, start, size));
  packedEnd += 1 + size;
  return inline.always(emit(out, PACKED_STRING, packedCount++));
}

/** Writes the word of a short string. It has no branch, since nothing could predict which strings are new. */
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

function emitWide(out: usize, start: usize, size: usize, tag: u32): usize {
  let end = wideEnd + size - 2;
  if (tag & ESCAPED) end = unescape(wideEnd, start + 1);
  else inline.always(copyBytes(wideEnd, start + 1, size - 2));
  // UTF-8 cannot hold a lone surrogate.
  if (!end) return emitUnconverted(out, start, size, tag);
  const firstUnit = wideUnits;
  wideUnits += utf16Length(wideEnd, end);
  wideEnd = end;
  return emit(out, WIDE_STRING, addPair(firstUnit, wideUnits));
}

function emitLong(out: usize, start: usize, size: usize, tag: u32): usize {
  if (!(tag & ESCAPED)) {
    return emit(out, LONG_STRING, addPair(start + 1, start + size - 1));
  }
  const text = unescapedEnd;
  const end = unescape(text, start + 1);
  if (!end) return emitUnconverted(out, start, size, tag);
  unescapedEnd = end;
  return emit(out, LONG_STRING, addPair(text, end));
}

/** The code unit of the valid `\u` escape at `at`. */
function escapedUnit(at: usize): u32 {
  let unit: u32 = 0;
  for (let i: usize = 2; i < 6; i++) {
    // A letter has bit 6 set, and its low four bits are 9 short of its value.
    const digit = <u32> load<u8>(at + i);
    unit = unit << 4 | (digit & 15) + 9 * (digit >> 6);
  }
  return unit;
}

/** The byte that a backslash and `letter` stand for. */
function escapedByte(letter: u32): u32 {
  if (letter == 0x6e) return 0x0a;
  if (letter == 0x72) return 0x0d;
  if (letter == 0x74) return 0x09;
  return letter == 0x62 ? 0x08 : letter == 0x66 ? 0x0c : letter;
}

/** Writes a code point as UTF-8, and returns the address after it. */
function putCodePoint(to: usize, code: u32): usize {
  const length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (let i = length - 1; i > 0; i--, code >>= 6) {
    store<u8>(to + i, 0x80 | code & 0x3f);
  }
  store<u8>(to, length == 1 ? code : 0xf00 >> length | code);
  return to + length;
}

/**
 * Writes a valid string's content, from `at` to its closing quote, as plain
 * UTF-8. Returns the end of that, or 0 if the string has a lone surrogate.
 */
function unescape(to: usize, at: usize): usize {
  const quote = i8x16.splat(<i8> QUOTE);
  const backslash = i8x16.splat(<i8> BACKSLASH);
  while (true) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const stops = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, quote), i8x16.eq(bytes, backslash)),
    );
    if (!stops) {
      at += 16;
      to += 16;
      continue;
    }
    at += ctz(stops);
    to += ctz(stops);
    if (load<u8>(at) == QUOTE) return to;
    if (load<u8>(at, 1) != LOWER_U) {
      store<u8>(to++, escapedByte(load<u8>(at, 1)));
      at += 2;
      continue;
    }

    let code = escapedUnit(at);
    at += 6;
    if ((code & 0xf800) == 0xd800) {
      if (
        code >= 0xdc00 || load<u8>(at) != BACKSLASH ||
        load<u8>(at, 1) != LOWER_U
      ) return 0;
      const low = escapedUnit(at);
      if ((low & 0xfc00) != 0xdc00) return 0;
      code = 0x10000 + ((code & 0x3ff) << 10 | low & 0x3ff);
      at += 6;
    }
    to = putCodePoint(to, code);
  }
}
