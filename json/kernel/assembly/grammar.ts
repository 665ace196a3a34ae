// Validates strict JSON in one pass, a window at a time, and hands each whole
// token to an output. It is compiled once for each output, with that inlined.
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
  LOWER_E,
  LOWER_F,
  LOWER_T,
  MINUS,
  OPEN_BRACE,
  PLUS,
  QUOTE,
  RECORD_SEPARATOR,
  SPACE,
  TO_CLOSER,
  TO_LOWER,
  ZERO,
} from "../../_core/ascii.ts";
import { FALSE, MAX_SIZE, STRING, TRUE } from "../../_core/tag.ts";
import { INPUT, MAX_DEPTH, OUTPUT, STATE } from "../_addresses.ts";
import {
  COMPLETE,
  CONSUMED,
  ENTRIES,
  ENTRIES_END,
  ITEMS,
  LINES,
  MEMBERS,
  NOT_MINE,
  ONE_VALUE,
  RECORDS,
  REST_OF_STRING,
  STARVED,
  STATE_WORDS,
  STRING_TAG,
  VALUES,
  WORDS,
} from "../_protocol.ts";
import { report } from "./report.ts";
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
import {
  BOTTOM,
  CLOSER,
  CUT_STRING_SIZE,
  CUT_STRING_TAG,
  EXPECTED,
  FRAME_BYTES,
  MODE,
  TOP,
  TOP_LEVEL,
  TOP_LIMIT,
} from "./stack.ts";

// What may come next.
const A_NAME = 0;
const A_VALUE = 1;
const A_SEPARATOR = 2;
const MORE_STRING = 3;

/** `null`, `false` and `true` as little-endian words, in the order of their tags. */
const LITERALS = memory.data<u64>([0x6c6c756e, 0x65736c6166, 0x65757274]);

/** What counts as white space inside a value. In JSON Lines, a line end does not. */
let spaceTable: usize = ANY_SPACE;

/** Starts on a new input. */
export function begin(mode: i32, maxDepth: u32): void {
  store<i32>(MODE, mode);
  store<i32>(
    EXPECTED,
    mode == MEMBERS ? A_NAME : mode == REST_OF_STRING ? MORE_STRING : A_VALUE,
  );
  store<usize>(TOP, BOTTOM);
  store<usize>(TOP_LIMIT, BOTTOM + FRAME_BYTES * min<u32>(maxDepth, MAX_DEPTH));
  store<u32>(CUT_STRING_SIZE, 0);
  store<u32>(CUT_STRING_TAG, STRING);
  store<u32>(
    BOTTOM,
    mode == ITEMS ? CLOSE_BRACKET : mode == MEMBERS ? CLOSE_BRACE : TOP_LEVEL,
    CLOSER,
  );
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

/** Whether the byte at `at` shows that a number ends there, as the `1` of `01` does not. */
function endsNumber(at: usize, closer: u32): bool {
  const byte = <u32> load<u8>(at);
  return byte == COMMA || byte == closer || skipSpace(at, ANY_SPACE) > at;
}

/** Scans the `length` bytes at `INPUT`. With `last`, a number or a line may end with them. */
export function scan<Output>(output: Output, length: usize, last: bool): i32 {
  const end: usize = INPUT + length;
  v128.store(end, i8x16.splat(0));
  const mode = load<i32>(MODE);
  spaceTable = mode == LINES ? INLINE_SPACE : ANY_SPACE;
  let expected = load<i32>(EXPECTED);
  let top = load<usize>(TOP);
  let closer = load<u32>(top, CLOSER);
  let at: usize = INPUT;
  let out: usize = OUTPUT;
  // The last place from which the next window can go on, with `expected`.
  let safeAt = at;
  // Whether a value has ended since the last entry was counted.
  let uncounted = mode == LINES;
  let entries = 0;
  let complete = false;

  if (expected == MORE_STRING) {
    safeAt = scanString(at, load<u32>(CUT_STRING_TAG), end);
    at = stringReach;
    const size = load<usize>(CUT_STRING_SIZE) + safeAt - INPUT;
    store<usize>(CUT_STRING_SIZE, size);
    store<u32>(CUT_STRING_TAG, stringTag);
    if (size + 1 >= <usize> MAX_SIZE) {
      at = INPUT;
    } else if (load<u8>(safeAt) == QUOTE) {
      if (mode == REST_OF_STRING) {
        complete = true;
      } else {
        out = output.endCutString(out, ++at, size + 1, stringTag);
        expected = A_SEPARATOR;
        uncounted = true;
      }
    }
  }

  while (expected != MORE_STRING) {
    if (expected != A_SEPARATOR) {
      safeAt = at = inline.always(nextToken(at));

      if (expected == A_NAME) {
        const start = at;
        let tag: u32 = STRING;
        const guessedSize = inline.always(output.guessName(at));
        if (guessedSize) {
          at += guessedSize;
        } else {
          if (load<u8>(at) != QUOTE) break;
          at = inline.always(skipPlain(at + 1));
          if (load<u8>(at) != QUOTE) {
            at = scanString(at, STRING, end);
            tag = stringTag;
            if (load<u8>(at) != QUOTE) {
              at = stringReach;
              break;
            }
          }
          at++;
        }
        const size = at - start;
        if (load<u8>(at) != COLON) {
          at = skipSpace(at, spaceTable);
          if (load<u8>(at) != COLON) break;
        }
        if (guessedSize) inline.always(output.acceptGuess());
        else out = inline.always(output.name(out, start, size, tag, top));
        safeAt = at = inline.always(nextToken(at + 1));
        expected = A_VALUE;
      }

      const start = at;
      const first = <u32> load<u8>(at);
      if (first == QUOTE) {
        let tag: u32 = STRING;
        at = inline.always(skipPlain(at + 1));
        if (load<u8>(at) != QUOTE) {
          at = scanString(at, STRING, end);
          tag = stringTag;
          if (load<u8>(at) != QUOTE) {
            // A value may be longer than any window, so the next goes on inside it.
            out = output.beginCutString(out, start);
            store<usize>(CUT_STRING_SIZE, at - start);
            store<u32>(CUT_STRING_TAG, tag);
            safeAt = at;
            at = stringReach;
            expected = MORE_STRING;
            break;
          }
        }
        out = inline.always(output.string(out, start, ++at - start, tag));
      } else if (<i32> first < COLON) {
        if (first == MINUS) at++;
        if (!inline.always(isDigit(at))) {
          if (first != RECORD_SEPARATOR || mode != RECORDS || top != BOTTOM) {
            break;
          }
          at++;
          continue;
        }
        const digits = at;
        at = load<u8>(at) == ZERO ? at + 1 : inline.always(skipDigits(at + 1));
        const wholeEnd = at;
        if (load<u8>(at) == DOT) {
          if (!inline.always(isDigit(++at))) break;
          at = inline.always(skipDigits(at + 1));
        }
        const fractionEnd = at;
        if ((load<u8>(at) | TO_LOWER) == LOWER_E) {
          const sign = load<u8>(++at);
          if (sign == MINUS || sign == PLUS) at++;
          if (!isDigit(at)) break;
          at = skipDigits(at);
        }
        // An entry is counted before what follows it is scanned.
        if (at == end ? !last : top == BOTTOM && !endsNumber(at, closer)) break;
        const written = inline.always(
          output.number(out, start, digits, wholeEnd, fractionEnd, at),
        );
        if (!written) {
          at = start;
          break;
        }
        out = written;
      } else if ((first | TO_LOWER) == OPEN_BRACE) {
        if (top == load<usize>(TOP_LIMIT)) break;
        at = inline.always(nextToken(at + 1));
        if (at == end) break;
        top += FRAME_BYTES;
        closer = first + TO_CLOSER;
        store<u32>(top, closer, CLOSER);
        out = inline.always(output.open(out, start, top));
        if (<u32> load<u8>(at) != closer) {
          expected = first == OPEN_BRACE ? A_NAME : A_VALUE;
          continue;
        }
      } else {
        // Which literal comes cannot be predicted, so nothing here branches on it.
        const tag = <u32> (first == <u32> LOWER_F) * FALSE +
          <u32> (first == <u32> LOWER_T) * TRUE;
        const size = <usize> (4 + (tag & FALSE));
        const right =
          <usize> ctz(load<u64>(at) ^ load<u64>(LITERALS + 8 * tag)) >> 3;
        // The first wrong letter is the window's end if the literal was only cut.
        if (right < size) {
          at += right;
          break;
        }
        at += size;
        out = inline.always(output.literal(out, start, at - start, tag));
      }
      expected = A_SEPARATOR;
      uncounted = true;
    }

    safeAt = at;
    if (top == BOTTOM) {
      let next = at;
      if (mode == LINES) {
        // A value counts only if nothing else is on its line.
        at = skipSpace(at, INLINE_SPACE);
        const byte = load<u8>(at);
        if (at == end ? !last : byte != LINE_FEED && byte != CARRIAGE_RETURN) {
          break;
        }
        next = skipSpace(at, ANY_SPACE);
      }
      if (uncounted) {
        entries++;
        report(ENTRIES_END, at - INPUT);
      }
      if (mode == ONE_VALUE) {
        complete = true;
        break;
      }
      if (mode == LINES || mode == VALUES || mode == RECORDS) {
        at = next;
        expected = A_VALUE;
        continue;
      }
    }

    if (load<u8>(at) != COMMA) {
      safeAt = at = inline.always(nextToken(at));
      if (<u32> load<u8>(at) == closer) {
        if (top == BOTTOM) {
          complete = true;
          break;
        }
        out = inline.always(output.close(out, at++, top, closer));
        top -= FRAME_BYTES;
        closer = load<u32>(top, CLOSER);
        uncounted = true;
        continue;
      }
      if (load<u8>(at) != COMMA) break;
    }
    at++;
    expected = closer == CLOSE_BRACE ? A_NAME : A_VALUE;
  }

  output.endWindow(top);
  store<i32>(EXPECTED, expected);
  store<usize>(TOP, top);
  report(CONSUMED, safeAt - INPUT);
  report(ENTRIES, entries);
  report(WORDS, (out - OUTPUT) >> 2);
  report(STATE_WORDS, (top + FRAME_BYTES - STATE) >> 2);
  report(STRING_TAG, load<u32>(CUT_STRING_TAG));
  return complete ? COMPLETE : at >= end ? STARVED : NOT_MINE;
}
