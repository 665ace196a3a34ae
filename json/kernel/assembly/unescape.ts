import { BACKSLASH, LOWER_U, QUOTE } from "../../_core/ascii.ts";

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
export function unescape(to: usize, at: usize): usize {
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
