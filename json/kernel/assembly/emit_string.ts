// Script can make a string that keeps nothing else alive in four ways. Which
// costs least depends on its size and on whether it is ASCII:
//
// - a short one is a substring of one text, which V8 copies at that length;
// - most other ASCII is packed into an array for `JSON.parse`;
// - `JSON.parse` is slow on the rest, so that is copied out of one decoded text;
// - a long one is worth a call of `TextDecoder` to itself.
//
// Data repeats its short strings. One that the window has had already gets the same
// word, and so is made only once.

import { COMMA } from "../../_core/ascii.ts";
import { ESCAPED, NON_ASCII, STRING } from "../../_core/tag.ts";
import {
  PACKED_TEXT,
  RECENT_STRINGS,
  SHORT_TEXT,
  UNESCAPED_TEXT,
  WIDE_TEXT,
} from "../_protocol.ts";
import { PACKED_BYTES, SHORT_COUNT, WIDE_BYTES } from "../_protocol.ts";
import {
  LONG_STRING,
  MAX_SHORT_STRING,
  PACKED_STRING,
  SHORT_STRING,
  WIDE_STRING,
} from "../_protocol.ts";
import { copyBytes, GOLDEN_RATIO } from "./bytes.ts";
import { addPair, emit, emitUnconverted } from "./emit.ts";
import { rarely } from "./hints.ts";
import { report } from "./report.ts";
import { unescape } from "./unescape.ts";
import { utf16Length } from "./utf8.ts";

/** From these sizes on, a string is long: one of plain ASCII, of ASCII with escapes, and any other. */
const LONG_PLAIN_FROM: usize = 640;
const LONG_ESCAPED_FROM: usize = 320;
const LONG_WIDE_FROM: usize = 2048;

const HASH_BITS = 10;

/** Sixteen bytes from here on, less a length, mask that many bytes. */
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
