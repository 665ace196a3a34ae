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
// - `JSON.parse` is slow on text that is not ASCII, escaped or not. These wide
//   strings are unescaped into one text, which JavaScript decodes and copies them
//   out of.
// - A long string is worth a call of `TextDecoder` to itself.
//
// Bun makes a string from a slice of bytes as fast as its `JSON.parse` does, and
// with no text to collect afterwards. So there nothing is packed: every string
// that is neither short nor long counts as wide, and is sliced from the bytes.
//
// Data repeats its strings. Unless it is long, one that the window has had
// already gets the same word, and so is made only once.

import { BACKSLASH, COMMA, LOWER_U, QUOTE } from "../../_core/ascii.ts";
import { ESCAPED, NON_ASCII, STRING } from "../../_core/tag.ts";
import {
  LONG_STRING,
  MAX_SHORT_STRING,
  PACKED_BYTES,
  PACKED_STRING,
  PACKED_TEXT,
  RECENT_STRINGS,
  RECENT_TOKENS,
  SHORT_COUNT,
  SHORT_STRING,
  SHORT_TEXT,
  UNESCAPED_TEXT,
  WIDE_BYTES,
  WIDE_COUNT,
  WIDE_LENGTHS,
  WIDE_STRING,
  WIDE_TEXT,
} from "../_protocol.ts";
import { copyBytes, GOLDEN_RATIO, rarely, sameBytes } from "./primitives.ts";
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
let wideCount: u32 = 0;
let unescapedEnd: usize = UNESCAPED_TEXT;

let slices = false;

/** Says that JavaScript makes each wide string from its own bytes, from now on. */
export function useSlicing(): void {
  slices = true;
}

export function startStrings(): void {
  if (packedCount | wideCount) memory.fill(RECENT_TOKENS, 0, 8 << HASH_BITS);
  shortCount = packedCount = wideCount = 0;
  packedEnd = PACKED_TEXT;
  wideEnd = WIDE_TEXT;
  unescapedEnd = UNESCAPED_TEXT;
}

export function reportStrings(): void {
  report(SHORT_COUNT, shortCount);
  report(PACKED_BYTES, packedEnd - PACKED_TEXT);
  report(WIDE_COUNT, wideCount);
  report(WIDE_BYTES, wideEnd - WIDE_TEXT);
}

/** Writes the word of the string whose token is the `size` bytes at `start`. */
export function emitString(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
): usize {
  if (tag == STRING && size - 2 <= <usize> MAX_SHORT_STRING) {
    return inline.always(emitShort(out, start + 1, size - 2));
  }
  return emitLonger(out, start, size, tag);
}

/** Writes the word of a string that is not short. If the window has had it already, that is the same word again. */
function emitLonger(out: usize, start: usize, size: usize, tag: u32): usize {
  const longFrom = tag & NON_ASCII
    ? LONG_WIDE_FROM
    : tag & ESCAPED
    ? LONG_ESCAPED_FROM
    : LONG_PLAIN_FROM;
  if (rarely(size >= longFrom)) return emitLong(out, start, size, tag);

  // URLs and the like have much in common, so the hash takes from the middle and the end.
  const hash = (load<u64>(start + (size >> 1) - 4) + size +
    rotl(load<u64>(start + size - 8) * GOLDEN_RATIO, 29)) * GOLDEN_RATIO;
  const recent = RECENT_TOKENS + 8 * <usize> (hash >> (64 - HASH_BITS));
  const earlier = load<usize>(recent);
  if (earlier && inline.always(sameBytes(start, earlier, size))) {
    store<u32>(out, load<u32>(recent, 4));
    return out + 4;
  }

  if (tag == STRING && !slices) inline.always(emitPacked(out, start, size));
  else if (!inline.always(emitWide(out, start, size, tag))) {
    return emitUnconverted(out, start, size, tag);
  }
  store<usize>(recent, start);
  store<u32>(recent, load<u32>(out), 4);
  return out + 4;
}

function emitPacked(out: usize, start: usize, size: usize): usize {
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

/** Returns 0 for a string with a lone surrogate, which UTF-8 cannot hold. */
function emitWide(out: usize, start: usize, size: usize, tag: u32): usize {
  let end = wideEnd + size - 2;
  if (tag & ESCAPED) end = unescape(wideEnd, start + 1);
  else inline.always(copyBytes(wideEnd, start + 1, size - 2));
  if (!end) return 0;
  let length = end - wideEnd;
  if (!slices) {
    length = inline.always(utf16Length(wideEnd, end));
    // Escapes that all stand for ASCII leave a string that is not wide after all.
    if (length == end - wideEnd) return emitPacked(out, start, size);
  }
  store<u16>(WIDE_LENGTHS + 2 * wideCount, length);
  wideEnd = end;
  return inline.always(emit(out, WIDE_STRING, wideCount++));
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
  // A letter has bit 6 set, and its low four bits are 9 short of its value.
  const text = load<u32>(at, 2);
  const digits = (text & 0x0f0f0f0f) + 9 * (text >> 6 & 0x01010101);
  const pairs = digits << 4 | digits >> 8;
  return (pairs & 0xff) << 8 | pairs >> 16 & 0xff;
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

    let code = inline.always(escapedUnit(at));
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
    to = inline.always(putCodePoint(to, code));
  }
}
