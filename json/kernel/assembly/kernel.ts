// Validates strict JSON and writes its index in one pass, a window at a time.
// This is AssemblyScript: `deno task kernel` compiles it into `../_binary.ts`.
//
// It never explains a fault. It stops at the last place from which it could go
// on, and says only whether it was the end of the window that stopped it.

import {
  CARRIAGE_RETURN,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  LINE_FEED,
  LOWER_A,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  PLUS,
  QUOTE,
  SPACE,
  TO_CLOSER,
  TO_LOWER,
  ZERO,
} from "../../_core/ascii.ts";
import {
  ARRAY,
  DECIMAL,
  END,
  ESCAPED,
  FALSE,
  INTEGER,
  LONG_INTEGER,
  MAX_SIZE,
  NEEDS_MENDING,
  NULL,
  OBJECT,
  SAFE_DIGITS,
  STRING,
  TAG_BITS,
  TRUE,
} from "../../_core/tag.ts";
import {
  COMPLETE,
  ITEMS,
  LINES,
  MEMBERS,
  NOT_MINE,
  STARVED,
} from "../_protocol.ts";
import { INPUT, MAX_DEPTH, OUTPUT, PATCHES, REPORT, STACK } from "./layout.ts";
import {
  ANY_SPACE,
  INLINE_SPACE,
  scanString,
  skipDigits,
  skipPlain,
  skipSpace,
  stringReach,
  stringTag,
} from "./scanners.ts";

export { INPUT, OUTPUT, PATCHES, REPORT, WINDOW_BYTES } from "./layout.ts";

// Where the next window goes on.
const AT_ENTRY = 0;
const AFTER_VALUE = 1;
const IN_STRING = 2;

/** Stands in for the closing bracket when no container is open. */
const TOP_LEVEL: u32 = 0x100;

// The literals, as little-endian words.
const TRUE_WORD: u32 = 0x65757274;
const NULL_WORD: u32 = 0x6c6c756e;
const FALS_WORD: u32 = 0x736c6166;

let resume = AT_ENTRY;
let spaceTable: usize = ANY_SPACE;
/** The byte that closes the innermost container. */
let savedCloser: u32 = TOP_LEVEL;
let savedTop: usize = STACK;
let stackLimit: usize = STACK;
/** The word index of the latest long integer or escaped name, which flags each container that began before it. */
let latestDoubt: i32 = -1;
let patchEnd: usize = PATCHES;
/** The offset of a string that an earlier window left open. */
let stringOffset: usize = 0;

/** Starts on a new input. */
export function begin(mode: i32, maxDepth: u32): void {
  resume = AT_ENTRY;
  spaceTable = mode == LINES ? INLINE_SPACE : ANY_SPACE;
  savedCloser = mode == ITEMS
    ? CLOSE_BRACKET
    : mode == MEMBERS
    ? CLOSE_BRACE
    : TOP_LEVEL;
  savedTop = STACK;
  stackLimit = STACK + 8 * min(maxDepth, MAX_DEPTH);
  latestDoubt = -1;
}

function patch(word: i32, value: u32): void {
  store<i32>(patchEnd, word);
  store<u32>(patchEnd, value, 4);
  patchEnd += 8;
}

function emit(out: usize, offset: usize, size: usize, tag: u32): usize {
  store<u32>(out, offset);
  store<u32>(out, size << TAG_BITS | tag, 4);
  return out + 8;
}

/** Moves to the next token. Minified input and a single space stay out of the vector loop. */
function nextToken(at: usize): usize {
  const byte = <i32> load<u8>(at);
  if (byte > SPACE) return at;
  if (byte == SPACE && <i32> load<u8>(at, 1) > SPACE) return at + 1;
  return inline.always(skipSpace(at, spaceTable));
}

function isDigit(at: usize): bool {
  return <u32> load<u8>(at) - ZERO <= 9;
}

/**
 * Indexes the `length` bytes at `INPUT`, which are the input from `offset` on,
 * after `written` words of index. With `last`, a number may end with them.
 */
export function scan(
  length: usize,
  offset: usize,
  written: i32,
  last: bool,
): i32 {
  const end = INPUT + length;
  v128.store(end, i8x16.splat(0));
  patchEnd = PATCHES;
  const toOffset = offset - INPUT;

  let closer = savedCloser;
  let top = savedTop;
  let state = resume;
  let at = INPUT;
  let out = OUTPUT;
  // The last place from which the next window can go on, in `state`.
  let safeAt = at;
  let safeOut = out;
  let complete = false;

  if (state == IN_STRING) {
    safeAt = scanString(at, stringTag, end);
    at = stringReach;
    const size = safeAt + 1 + toOffset - stringOffset;
    if (size >= <usize> MAX_SIZE) {
      at = INPUT;
    } else if (load<u8>(safeAt) == QUOTE) {
      patch(written - 1, size << TAG_BITS | stringTag);
      at++;
      state = AFTER_VALUE;
    }
  }

  while (state != IN_STRING) {
    safeAt = at;
    safeOut = out;

    if (state == AT_ENTRY) {
      at = inline.always(nextToken(at));
      if (closer == CLOSE_BRACE) {
        if (load<u8>(at) != QUOTE) break;
        let quote = inline.always(skipPlain(at + 1));
        let tag: u32 = STRING;
        if (load<u8>(quote) != QUOTE) {
          quote = scanString(quote, STRING, end);
          tag = stringTag;
          if (load<u8>(quote) != QUOTE) {
            at = stringReach;
            break;
          }
          if (tag & ESCAPED) latestDoubt = written + ((out - OUTPUT) >> 2);
        }
        out = inline.always(emit(out, at + toOffset, quote + 1 - at, tag));
        at = quote + 1;
        if (load<u8>(at) != COLON) {
          at = skipSpace(at, spaceTable);
          if (load<u8>(at) != COLON) break;
        }
        at = inline.always(nextToken(at + 1));
      }

      const start = at;
      const first = <u32> load<u8>(at);
      let tag: u32 = STRING;
      if (first == QUOTE) {
        at = inline.always(skipPlain(at + 1));
        if (load<u8>(at) != QUOTE) {
          at = scanString(at, STRING, end);
          tag = stringTag;
          if (load<u8>(at) != QUOTE) {
            // A value may be longer than any window, so it is left open, with no size.
            stringOffset = start + toOffset;
            safeOut = emit(out, stringOffset, 0, STRING);
            safeAt = at;
            at = stringReach;
            state = IN_STRING;
            break;
          }
        }
        at++;
      } else if (<i32> first < COLON) {
        if (first == MINUS) at++;
        if (!inline.always(isDigit(at))) break;
        const digits = at;
        at = load<u8>(at) == ZERO ? at + 1 : inline.always(skipDigits(at + 1));
        tag = at - digits > <usize> SAFE_DIGITS ? LONG_INTEGER : INTEGER;
        if (load<u8>(at) == DOT) {
          if (!inline.always(isDigit(++at))) break;
          at = inline.always(skipDigits(at + 1));
          tag = DECIMAL;
        }
        if ((load<u8>(at) | TO_LOWER) == LOWER_E) {
          const sign = load<u8>(++at);
          if (sign == MINUS || sign == PLUS) at++;
          if (!isDigit(at)) break;
          at = skipDigits(at);
          tag = DECIMAL;
        }
        if (at == end && !last) break;
        if (tag == LONG_INTEGER) latestDoubt = written + ((out - OUTPUT) >> 2);
      } else if ((first | TO_LOWER) == OPEN_BRACE) {
        if (top == stackLimit) break;
        at = inline.always(nextToken(at + 1));
        if (at == end) break;
        store<i32>(top, written + ((out - OUTPUT) >> 2));
        store<u32>(top, closer, 4);
        top += 8;
        closer = first + TO_CLOSER;
        out = inline.always(emit(out, start + toOffset, 0, ARRAY));
        if (<u32> load<u8>(at) == closer) state = AFTER_VALUE;
        continue;
      } else {
        const word = load<u32>(at);
        at += 4;
        if (word == NULL_WORD) {
          tag = NULL;
        } else if (word == TRUE_WORD) {
          tag = TRUE;
        } else if (word == FALS_WORD && load<u8>(at) == LOWER_E) {
          tag = FALSE;
          at++;
        } else {
          // Letters up to the end of the window may be a literal that was cut.
          at = start;
          while (at < start + 4 && <u32> load<u8>(at) - LOWER_A < 26) at++;
          break;
        }
      }
      out = inline.always(emit(out, start + toOffset, at - start, tag));
      safeAt = at;
      safeOut = out;
    }

    state = AFTER_VALUE;
    if (closer == TOP_LEVEL) {
      if (spaceTable == ANY_SPACE) {
        complete = true;
        break;
      }
      at = skipSpace(at, INLINE_SPACE);
      const byte = load<u8>(at);
      if (byte != LINE_FEED && byte != CARRIAGE_RETURN) break;
      at = skipSpace(at, ANY_SPACE);
      state = AT_ENTRY;
      continue;
    }

    if (load<u8>(at) != COMMA) {
      at = inline.always(nextToken(at));
      if (<u32> load<u8>(at) == closer) {
        if (top == STACK) {
          complete = true;
          break;
        }
        top -= 8;
        out = inline.always(emit(out, at++ + toOffset, 1, END));
        const opener = load<i32>(top);
        const size = written + ((out - OUTPUT) >> 2) - opener;
        const word = size << TAG_BITS |
          (closer == CLOSE_BRACE ? OBJECT : ARRAY) |
          (latestDoubt > opener ? NEEDS_MENDING : 0);
        if (opener < written) patch(opener + 1, word);
        else store<u32>(out - 4 * size, word, 4);
        closer = load<u32>(top, 4);
        continue;
      }
      if (load<u8>(at) != COMMA) break;
    }
    at++;
    state = AT_ENTRY;
  }

  resume = state;
  savedCloser = closer;
  savedTop = top;
  store<u32>(REPORT, safeAt - INPUT);
  store<u32>(REPORT, (safeOut - OUTPUT) >> 2, 4);
  store<u32>(REPORT, (patchEnd - PATCHES) >> 2, 8);
  return complete ? COMPLETE : at >= end ? STARVED : NOT_MINE;
}
