// Validates strict JSON in one pass, a window at a time, and hands each whole
// token to an output. It is compiled once for each output, with that inlined.
//
// It never explains a fault. It stops at the last place from which it could go
// on, and says only whether it was the end of the window that stopped it.
//
// The loop is one function, and an engine keeps its few variables in registers
// only if the calls in it are known to be rare. So each call is either inlined
// or in a branch that `rarely` marks.
//
// A turn of the loop takes one entry, in four steps: its name, if it is a member;
// its value, or the bracket that opens it; the counting of it, if it lies at the
// level where the scan began; and the comma or closing bracket after it.
// `expected` says at which step a turn begins, so a window can begin at any.

import {
  CARRIAGE_RETURN,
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
import {
  COMPLETE,
  DECLINED,
  INPUT,
  LINES,
  ONE_VALUE,
  OUTPUT,
  RECORDS,
  REST_OF_STRING,
  STARVED,
} from "../_protocol.ts";
import { rarely } from "./primitives.ts";
import {
  ANY_SPACE,
  INLINE_SPACE,
  nonDigits,
  scanString,
  skipDigits,
  skipPlain,
  skipSpace,
  stringReach,
  stringTag,
} from "./scanners.ts";
import {
  A_LINE_END,
  A_NAME,
  A_SEPARATOR,
  A_VALUE,
  BOTTOM,
  CLOSER,
  countEntry,
  CUT_STRING_SIZE,
  CUT_STRING_TAG,
  end,
  FRAME_BYTES,
  last,
  MODE,
  MORE_STRING,
  startWindow,
  stop,
  stuckAt,
  TOP,
  TOP_LEVEL,
  TOP_LIMIT,
} from "./state.ts";

/** `null`, `false` and `true` as little-endian words, in the order of their tags. */
const LITERALS = memory.data<u64>([0x6c6c756e, 0x65736c6166, 0x65757274]);

/** What counts as white space inside a value. In JSON Lines, a line end does not. */
let spaceTable: usize = ANY_SPACE;

/** Skips the white space that there may be. A single space stays out of the vector loop. */
function skipToToken(at: usize): usize {
  if (load<u8>(at) == SPACE && <i32> load<u8>(at, 1) > SPACE) return at + 1;
  return inline.always(skipSpace(at, spaceTable));
}

function nextToken(at: usize): usize {
  if (rarely(<i32> load<u8>(at) <= SPACE)) at = inline.always(skipToToken(at));
  return at;
}

/**
 * Whether a digit is at `at`, and is not a zero before another digit. The mask
 * takes `:;<=>?` for digits too, but none of those may follow a number anyway.
 */
function startsNumber(at: usize): i32 {
  const pair = <u32> load<u16>(at) ^ (ZERO << 8 | ZERO);
  return <i32> ((pair & 0xff) <= 9) & <i32> ((pair & 0xf0ff) != 0);
}

/** Whether the byte at `at` shows that a number ends there, as the `x` of `1x` does not. */
function endsNumber(at: usize, closer: u32): bool {
  if (at == end) return last;
  const byte = <u32> load<u8>(at);
  return byte == COMMA || byte == closer || skipSpace(at, ANY_SPACE) > at;
}

/** Scans the `length` bytes at `INPUT`. With `isLast`, a number or a line may end with them. */
export function scan<Output>(output: Output, length: usize, isLast: bool): i32 {
  spaceTable = load<i32>(MODE) == LINES ? INLINE_SPACE : ANY_SPACE;
  let expected = startWindow(length, isLast);
  let top = load<usize>(TOP);
  let at: usize = INPUT;
  let out: usize = OUTPUT;

  if (expected == MORE_STRING) {
    at = scanString(at, load<u32>(CUT_STRING_TAG), end);
    const size = load<usize>(CUT_STRING_SIZE) + at - INPUT;
    store<usize>(CUT_STRING_SIZE, size);
    store<u32>(CUT_STRING_TAG, stringTag);
    if (size + 1 >= <usize> MAX_SIZE) {
      return stop(output, out, top, at, MORE_STRING, DECLINED);
    }
    if (load<u8>(at) != QUOTE) {
      return stop(output, out, top, at, MORE_STRING, stuckAt(stringReach));
    }
    if (load<i32>(MODE) == REST_OF_STRING) {
      return stop(output, out, top, at, MORE_STRING, COMPLETE);
    }
    out = output.endCutString(out, ++at, size + 1, stringTag);
    expected = A_SEPARATOR;
  }

  let closer = load<u32>(top, CLOSER);
  while (true) {
    if (expected == A_NAME) {
      const start = at = inline.always(nextToken(at));
      at = inline.always(output.passKnownName(at));
      if (rarely(at == start)) {
        if (rarely(load<u8>(at) != QUOTE)) {
          return stop(output, out, top, start, A_NAME, stuckAt(at));
        }
        let tag: u32 = STRING;
        at = inline.always(skipPlain(at + 1));
        if (rarely(load<u8>(at) != QUOTE)) {
          at = scanString(at, STRING, end);
          tag = stringTag;
          if (load<u8>(at) != QUOTE) {
            return stop(output, out, top, start, A_NAME, stuckAt(stringReach));
          }
        }
        const size = ++at - start;
        if (rarely(load<u8>(at) != COLON)) {
          at = inline.always(skipToToken(at));
          if (load<u8>(at) != COLON) {
            return stop(output, out, top, start, A_NAME, stuckAt(at));
          }
        }
        at++;
        out = inline.always(output.name(out, start, size, tag, top));
      }
    }

    if (expected != A_SEPARATOR) {
      let first = <u32> load<u8>(at);
      if (rarely(<i32> first <= SPACE)) {
        at = inline.always(skipToToken(at));
        first = load<u8>(at);
      }
      const start = at;
      if (first == QUOTE) {
        at = inline.always(skipPlain(at + 1));
        if (rarely(load<u8>(at) != QUOTE)) {
          at = scanString(at, STRING, end);
          if (load<u8>(at) != QUOTE) {
            // A value may be longer than any window, so the next goes on inside it.
            out = output.beginCutString(out, start);
            store<usize>(CUT_STRING_SIZE, at - start);
            store<u32>(CUT_STRING_TAG, stringTag);
            const status = stuckAt(stringReach);
            return stop(output, out, top, at, MORE_STRING, status);
          }
          out = output.string(out, start, ++at - start, stringTag);
        } else {
          out = inline.always(output.string(out, start, ++at - start, STRING));
        }
      } else if (<i32> first < COLON) {
        // The processor cannot start on the next token until it knows where this
        // number ends. So one vector finds the ends of both the whole part and
        // the fraction, and it is loaded without first testing for a sign.
        let others = inline.always(nonDigits(start)) & ~1;
        if (rarely(!others)) at = inline.always(skipDigits(start + 16));
        else at = start + ctz(others);
        const digits = start + <usize> (first == MINUS);
        if (rarely(!inline.always(startsNumber(digits)))) {
          if (
            first != RECORD_SEPARATOR || load<i32>(MODE) != RECORDS ||
            top != BOTTOM
          ) return stop(output, out, top, start, A_VALUE, stuckAt(digits));
          at = start + 1;
          continue;
        }
        const wholeEnd = at;
        let next = <u32> load<u8>(at);
        if (next == DOT) {
          others &= others - 1;
          if (others) at = start + ctz(others);
          else at = inline.always(skipDigits(max(at + 1, start + 16)));
          if (rarely(at == wholeEnd + 1)) {
            return stop(output, out, top, start, A_VALUE, stuckAt(at));
          }
          next = load<u8>(at);
        }
        const fractionEnd = at;
        if (next != COMMA) {
          if (rarely((next | TO_LOWER) == LOWER_E)) {
            const sign = load<u8>(++at);
            const exponent = sign == MINUS || sign == PLUS ? at + 1 : at;
            at = inline.always(skipDigits(exponent));
            if (at == exponent) {
              return stop(output, out, top, start, A_VALUE, stuckAt(at));
            }
          }
          // The number may be cut by the window's end. And at the scan's own level
          // it is counted as an entry before the byte after it is checked.
          if (rarely(<i32> (at == end) | <i32> (top == BOTTOM))) {
            if (!endsNumber(at, closer)) {
              return stop(output, out, top, start, A_VALUE, stuckAt(at));
            }
          }
        }
        const written = inline.always(
          output.number(out, start, digits, wholeEnd, fractionEnd, at),
        );
        if (rarely(!written)) {
          return stop(output, out, top, start, A_VALUE, DECLINED);
        }
        out = written;
      } else if ((first | TO_LOWER) == OPEN_BRACE) {
        if (rarely(top == load<usize>(TOP_LIMIT))) {
          return stop(output, out, top, start, A_VALUE, DECLINED);
        }
        let next = <u32> load<u8>(++at);
        if (rarely(<i32> next <= SPACE)) {
          at = inline.always(skipToToken(at));
          if (at == end) return stop(output, out, top, start, A_VALUE, STARVED);
          next = load<u8>(at);
        }
        top += FRAME_BYTES;
        closer = first + TO_CLOSER;
        store<u32>(top, closer, CLOSER);
        out = inline.always(output.open(out, start, top));
        if (next != closer) {
          expected = closer;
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
        if (rarely(right < size)) {
          return stop(output, out, top, start, A_VALUE, stuckAt(at + right));
        }
        at += size;
        out = inline.always(output.literal(out, start, size, tag));
      }
    }

    if (rarely(top == BOTTOM)) {
      const mode = load<i32>(MODE);
      const valueEnd = at;
      let next = at;
      if (mode == LINES) {
        // A value counts only if nothing else is on its line.
        at = inline.always(skipSpace(at, INLINE_SPACE));
        const byte = load<u8>(at);
        if (at == end ? !last : byte != LINE_FEED && byte != CARRIAGE_RETURN) {
          return stop(output, out, top, valueEnd, A_LINE_END, stuckAt(at));
        }
        next = inline.always(skipSpace(at, ANY_SPACE));
      }
      inline.always(countEntry(valueEnd, at, out));
      if (closer == TOP_LEVEL) {
        if (mode == ONE_VALUE) {
          return stop(output, out, top, at, A_SEPARATOR, COMPLETE);
        }
        at = next;
        expected = A_VALUE;
        continue;
      }
    }

    let separator = <u32> load<u8>(at);
    if (separator != COMMA) {
      if (rarely(<i32> separator <= SPACE)) {
        at = inline.always(skipToToken(at));
        separator = load<u8>(at);
      }
      if (rarely(separator != closer)) {
        if (separator != COMMA) {
          return stop(output, out, top, at, A_SEPARATOR, stuckAt(at));
        }
      } else {
        if (rarely(top == BOTTOM)) {
          return stop(output, out, top, at, A_SEPARATOR, COMPLETE);
        }
        out = inline.always(output.close(out, at++, top, closer));
        top -= FRAME_BYTES;
        closer = load<u32>(top, CLOSER);
        expected = A_SEPARATOR;
        continue;
      }
    }
    at++;
    expected = closer;
  }
}
