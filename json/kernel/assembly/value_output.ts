// Prepares values so that script has only to allocate them. Each becomes one of
// the words of `../_words.ts`.
//
// Words collect in `OUTPUT`, after a word for their container's opening. When
// the container closes, they move to a block, and one word takes their place.
// What is left when the window ends belongs to containers that span windows.
//
// Objects mostly come in the shapes of their predecessors, so each name is
// first compared with a guess. A right guess saves scanning and looking it up.

import { CLOSE_BRACE, COMMA, DOT, MINUS, ZERO } from "../../_core/ascii.ts";
import {
  DECIMAL,
  ESCAPED,
  LONG_INTEGER,
  NON_ASCII,
  STRING,
  TAG_BITS,
} from "../../_core/tag.ts";
import {
  ASCII_TEXT,
  BLOCKS,
  INPUT,
  PAYLOADS,
  SHORT_TEXT,
  UNESCAPED_TEXT,
  WIDE_TEXT,
} from "../_addresses.ts";
import { ASCII_BYTES, SHORT_BYTES, WIDE_BYTES } from "../_protocol.ts";
import {
  ASCII_STRING,
  BIG_INTEGER,
  CLOSE,
  DOUBLE,
  INNER,
  KIND_BITS,
  KNOWN_NAME,
  LITERAL,
  LONG_STRING,
  LOOSE_OBJECT,
  MAX_SHORT_STRING,
  NAME_ADDRESS,
  NAME_SIZE,
  OPEN,
  SHAPE_BITS,
  SHAPED_OBJECT,
  SHORT_STRING,
  SMALL_INTEGER,
  UNCONVERTED,
  WHOLE_ARRAY,
  WIDE_STRING,
} from "../_words.ts";
import {
  appendDigits,
  fewDigits,
  MAX_DIGITS,
  MAX_SAFE_INTEGER,
  toDouble,
} from "./numbers.ts";
import { report } from "./report.ts";
import { copyBytes, sameBytes } from "./bytes.ts";
import { EMPTY, extend, findName, LOOSE, numberOf } from "./shapes.ts";
import {
  BOTTOM,
  CLOSER,
  FRAME_BYTES,
  OPENING,
  OUTER_GUESS,
  TOP,
} from "./stack.ts";
import { unescape } from "./unescape.ts";

/**
 * From these sizes on, a call of `TextDecoder` for one string costs less than
 * passing it through `JSON.parse`, which is fastest on plain ASCII.
 */
const LONG_FROM: usize = 320;
const LONG_PLAIN_FROM: usize = 768;
/** A longer number is left to the tokenizer, so that converting one in script cannot fail. */
const MAX_NUMBER_BYTES: usize = 1024;
/** 2 ** 64 without its last digit. */
const TENTH_OF_U64: u64 = 1844674407370955161;

/** Added to an address in the window, this gives an offset in the input. */
let toOffset: usize = 0;
let roundsIntegers = false;
/**
 * The address of the guess at the next name: the `NEXT` field of the object's
 * shape so far, or before its first name, the `INNER` field of the member that
 * it lies in.
 */
let guess: usize = LOOSE;
let blocksEnd: usize = BLOCKS;
let payloadCount: u32 = 0;
let shortEnd: usize = SHORT_TEXT;
let asciiEnd: usize = ASCII_TEXT;
let asciiCount: u32 = 0;
let unescapedEnd: usize = UNESCAPED_TEXT;
let wideEnd: usize = WIDE_TEXT;
let wideCount: u32 = 0;

function emit(out: usize, kind: u32, payload: u32): usize {
  store<u32>(out, payload << KIND_BITS | kind);
  return out + 4;
}

/** Stores eight bytes, and returns their index. */
function addPayload(bits: u64): u32 {
  store<u64>(8 * payloadCount, bits, PAYLOADS);
  return payloadCount++;
}

function emitUnconverted(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
): usize {
  const token = <u64> (size << TAG_BITS | tag) << 32 | (start + toOffset);
  return emit(out, UNCONVERTED, addPayload(token));
}

/** Adds a token to the JSON array that ends at `end`, and returns the new end. */
function pack(end: usize, start: usize, size: usize): usize {
  store<u8>(end, COMMA);
  inline.always(copyBytes(end + 1, start, size));
  return end + 1 + size;
}

/** Takes a string's content, without its quotes. 0 means that UTF-8 cannot hold it. */
function emitLongString(out: usize, start: usize, end: usize, tag: u32): usize {
  if (tag & ESCAPED) {
    end = unescape(unescapedEnd, start);
    if (!end) return 0;
    start = unescapedEnd;
    unescapedEnd = end;
  }
  return emit(out, LONG_STRING, addPayload(<u64> end << 32 | start));
}

function emitString(out: usize, start: usize, size: usize, tag: u32): usize {
  const length = size - 2;
  if (length <= <usize> MAX_SHORT_STRING && tag == STRING) {
    const offset = shortEnd - SHORT_TEXT;
    v128.store(shortEnd, v128.load(start, 1));
    shortEnd += length;
    return inline.always(emit(out, SHORT_STRING, offset << 4 | length));
  }
  if (size >= LONG_FROM && (tag != STRING || size >= LONG_PLAIN_FROM)) {
    const written = emitLongString(out, start + 1, start + 1 + length, tag);
    if (written) return written;
  }
  if (tag & NON_ASCII) {
    wideEnd = inline.always(pack(wideEnd, start, size));
    return inline.always(emit(out, WIDE_STRING, wideCount++));
  }
  asciiEnd = inline.always(pack(asciiEnd, start, size));
  return inline.always(emit(out, ASCII_STRING, asciiCount++));
}

/** The shape so far of an object whose next name has this guess. */
function shapeAt(guess: usize): usize {
  return guess & INNER ? EMPTY : guess;
}

/** Notes an object's shape so far in its opening word, since its further names will be written out. */
function loosen(frame: usize, shape: usize): void {
  emit(load<usize>(frame, OPENING), OPEN, numberOf(shape) + 1);
}

/** The guess to go on with in a container that began in an earlier window. */
function looseGuess(frame: usize): usize {
  return load<u32>(frame, CLOSER) == CLOSE_BRACE ? LOOSE : LOOSE + INNER;
}

/** How many digits of a number with a fraction follow its leading zeroes. */
function significantDigits(at: usize, end: usize): usize {
  if (load<u8>(at) != ZERO) return end - at - 1;
  while (at < end && (load<u8>(at) == ZERO || load<u8>(at) == DOT)) at++;
  return end - at;
}

/** Any number but a small integer. The arguments are those of `ValueOutput.number`. */
function emitNumber(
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
    if (end - first > 8) fits = false;
    else power += (sign == MINUS ? -1 : 1) * fewDigits(first, end - first);
  }

  if (fits) {
    if (end == wholeEnd && significand > MAX_SAFE_INTEGER && !roundsIntegers) {
      const index = inline.always(addPayload(significand));
      return inline.always(emit(out, BIG_INTEGER, 2 * index + <u32> negative));
    }
    const value = inline.always(toDouble(significand, power));
    if (!isNaN(value)) {
      const bits = reinterpret<u64>(value) | <u64> negative << 63;
      return inline.always(emit(out, DOUBLE, inline.always(addPayload(bits))));
    }
  }
  if (end - start > MAX_NUMBER_BYTES) return 0;
  const tag = end == wholeEnd ? LONG_INTEGER : DECIMAL;
  return emitUnconverted(out, start, end - start, tag);
}

/** A name that was not the guess. */
function emitName(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
  top: usize,
): usize {
  if (guess != LOOSE) {
    const shape = extend(shapeAt(guess), start, size);
    if (shape != EMPTY) {
      store<usize>(guess, shape);
      guess = shape;
      return out;
    }
    loosen(top, shapeAt(guess));
    guess = LOOSE;
  }
  const known = findName(start, size);
  return known == EMPTY
    ? emitString(out, start, size, tag)
    : emit(out, KNOWN_NAME, numberOf(known));
}

/** Each method takes the address to write at, and returns the next. A token is `size` bytes at `start`. */
@unmanaged
export class ValueOutput {
  static start(offset: usize, rounds: bool): ValueOutput {
    toOffset = offset - INPUT;
    roundsIntegers = rounds;
    guess = looseGuess(load<usize>(TOP));
    blocksEnd = BLOCKS;
    shortEnd = SHORT_TEXT;
    asciiEnd = ASCII_TEXT;
    wideEnd = WIDE_TEXT;
    unescapedEnd = UNESCAPED_TEXT;
    payloadCount = asciiCount = wideCount = 0;
    return changetype<ValueOutput>(0);
  }

  /** The size of the name at `at` if it is the guess, and otherwise 0. */
  guessName(at: usize): usize {
    const shape = load<usize>(guess);
    if (!shape) return 0;
    const size = load<usize>(shape, NAME_SIZE);
    if (inline.always(sameBytes(at, load<usize>(shape, NAME_ADDRESS), size))) {
      return size;
    }
    return 0;
  }

  acceptGuess(): void {
    guess = load<usize>(guess);
  }

  name(out: usize, start: usize, size: usize, tag: u32, top: usize): usize {
    return emitName(out, start, size, tag, top);
  }

  string(out: usize, start: usize, size: usize, tag: u32): usize {
    return inline.always(emitString(out, start, size, tag));
  }

  beginCutString(out: usize, _start: usize): usize {
    return out;
  }

  endCutString(out: usize, end: usize, size: usize, tag: u32): usize {
    return emitUnconverted(out, end - size, size, tag);
  }

  literal(out: usize, _start: usize, _size: usize, tag: u32): usize {
    return inline.always(emit(out, LITERAL, tag));
  }

  /** The number's digits start at `digits`, and its fraction and exponent may be empty. 0 refuses it. */
  number(
    out: usize,
    start: usize,
    digits: usize,
    wholeEnd: usize,
    fractionEnd: usize,
    end: usize,
  ): usize {
    if (end == wholeEnd && end - digits <= 8) {
      const value = inline.always(fewDigits(digits, end - digits));
      if (start == digits) {
        return inline.always(emit(out, SMALL_INTEGER, value));
      }
      // Only a double holds -0.
      if (value) return inline.always(emit(out, SMALL_INTEGER, -value));
    }
    return inline.always(
      emitNumber(out, start, digits, wholeEnd, fractionEnd, end),
    );
  }

  open(out: usize, _start: usize, top: usize): usize {
    store<usize>(top, out, OPENING);
    store<usize>(top, guess, OUTER_GUESS);
    guess |= INNER;
    return inline.always(emit(out, OPEN, 0));
  }

  close(out: usize, _start: usize, top: usize, closer: u32): usize {
    const opening = load<usize>(top, OPENING);
    const last = guess;
    guess = load<usize>(top, OUTER_GUESS);
    if (!opening) return emit(out, CLOSE, 0);

    const size = out - opening;
    let header = ((size >> 2) - 1) << SHAPE_BITS;
    let kind: u32 = WHOLE_ARRAY;
    if (last == LOOSE) {
      header |= (load<u32>(opening) >> KIND_BITS) - 1;
      kind = LOOSE_OBJECT;
    } else if (closer == CLOSE_BRACE) {
      header |= inline.always(numberOf(inline.always(shapeAt(last))));
      kind = SHAPED_OBJECT;
    }
    const block = blocksEnd;
    // Word by word, since a vector load would stall on the stores just made.
    store<u32>(block, header);
    for (let at: usize = 4; at < size; at += 4) {
      store<u32>(block + at, load<u32>(opening + at));
    }
    blocksEnd = block + size;
    return inline.always(emit(opening, kind, block >> 2));
  }

  /** Leaves no shape in the frames, so that the table may be emptied before the next window. */
  endWindow(top: usize): void {
    for (; top > BOTTOM && load<usize>(top, OPENING); top -= FRAME_BYTES) {
      if (load<u32>(top, CLOSER) == CLOSE_BRACE && guess != LOOSE) {
        loosen(top, shapeAt(guess));
      }
      guess = load<usize>(top, OUTER_GUESS);
      store<usize>(top, 0, OPENING);
      store<usize>(top, looseGuess(top - FRAME_BYTES), OUTER_GUESS);
    }
    report(SHORT_BYTES, shortEnd - SHORT_TEXT);
    report(ASCII_BYTES, asciiEnd - ASCII_TEXT);
    report(WIDE_BYTES, wideEnd - WIDE_TEXT);
  }
}
