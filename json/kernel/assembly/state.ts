// How far a scan has got, and how one window hands over to the next.
//
// All that must last from one window to the next lies in memory, at `STATE`, so
// that JavaScript can put it aside while another scan has the kernel. It is a
// few words, and then a stack with a frame for each open container. The global
// variables of this file last for one window only.

import { CLOSE_BRACE, CLOSE_BRACKET } from "../../_core/ascii.ts";
import { STRING } from "../../_core/tag.ts";
import {
  CONSUMED,
  DECLINED,
  ENTRIES,
  ENTRIES_END,
  INPUT,
  ITEMS,
  MAX_DEPTH,
  MAX_RESCAN,
  MEMBERS,
  OUTPUT,
  REPORT,
  REST_OF_STRING,
  STARVED,
  STATE,
  STATE_WORDS,
  STRING_TAG,
  WORDS,
} from "../_protocol.ts";

export const MODE: usize = STATE;
/** What the grammar expects at the start of the next window. */
const EXPECTED: usize = STATE + 4;
/** The address of the innermost frame, and the highest that it may have. */
export const TOP: usize = STATE + 8;
export const TOP_LIMIT: usize = STATE + 12;
/** How many bytes there are so far of a string that a window ended in, and its tag. */
export const CUT_STRING_SIZE: usize = STATE + 16;
export const CUT_STRING_TAG: usize = STATE + 20;
/** The frame of the level at which the scan began. Those of open containers follow. */
export const BOTTOM: usize = STATE + 32;

export const FRAME_BYTES: usize = 12;
/** The byte that closes the container, or `TOP_LEVEL`. */
export const CLOSER = 0;
/** Where the output noted the container's opening. */
export const OPENING = 4;
/** For values: the guess at the next name (see `value_output.ts`) to go on with when the container has closed. */
export const OUTER_GUESS = 8;

export const TOP_LEVEL: u32 = 0x100;

/** Tells JavaScript one of the figures that `../_protocol.ts` lists. */
export function report(word: i32, value: usize): void {
  store<usize>(REPORT + 4 * word, value);
}

// What the grammar expects next. The first two are the closing bytes of an object
// and an array, so that after a comma the container's closer is what to expect.
export const A_NAME = CLOSE_BRACE;
export const A_VALUE = CLOSE_BRACKET;
export const A_SEPARATOR = 0;
export const MORE_STRING = 1;
/** As `A_SEPARATOR`, after a value that is not counted until its line has ended. */
export const A_LINE_END = 2;

/** Where the window ends, and whether the input ends with it. */
export let end: usize = INPUT;
export let last = false;

let entries = 0;
/** The start of the window if an entry that has been counted ends there, and otherwise 0. */
let countedEnd: usize = 0;
/** The latest place in the window that is inside no container or string of the scan's own, or 0, and the output's address there. */
let boundary: usize = 0;
let boundaryOut: usize = OUTPUT;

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

/** Starts on the `length` bytes at `INPUT`, and returns what is expected there. */
export function startWindow(length: usize, isLast: bool): i32 {
  const expected = load<i32>(EXPECTED);
  end = INPUT + length;
  last = isLast;
  v128.store(end, i8x16.splat(0));
  entries = 0;
  countedEnd = expected == A_SEPARATOR ? INPUT : 0;
  boundary = load<usize>(TOP) == BOTTOM && expected != MORE_STRING ? INPUT : 0;
  boundaryOut = OUTPUT;
  return expected == A_LINE_END ? A_SEPARATOR : expected;
}

/** Notes an entry whose value ends at `valueEnd`, and which with its white space ends at `at`. */
export function countEntry(valueEnd: usize, at: usize, out: usize): void {
  if (valueEnd == countedEnd) return;
  entries++;
  boundary = at;
  boundaryOut = out;
}

/** The status of a scan that could not take the byte at `at`. */
export function stuckAt(at: usize): i32 {
  return at >= end ? STARVED : DECLINED;
}

/**
 * Ends a window, and returns `status`. The next window starts at `from`, with
 * `expected`. But for an output that wants whole entries, it goes back to the
 * start of an entry that was cut within its first `MAX_RESCAN` bytes.
 */
export function stop<Output>(
  output: Output,
  out: usize,
  top: usize,
  from: usize,
  expected: i32,
  status: i32,
): i32 {
  if (
    output.wantsWholeEntries() && status == STARVED && boundary &&
    end - boundary <= <usize> MAX_RESCAN
  ) {
    top = BOTTOM;
    from = boundary;
    out = boundaryOut;
    expected = entries ? A_SEPARATOR : load<i32>(EXPECTED);
  }
  output.endWindow(top);
  store<i32>(EXPECTED, expected);
  store<usize>(TOP, top);
  report(CONSUMED, from - INPUT);
  report(ENTRIES, entries);
  report(ENTRIES_END, boundary - INPUT);
  report(WORDS, (out - OUTPUT) >> 2);
  report(STATE_WORDS, (top + FRAME_BYTES - STATE) >> 2);
  report(STRING_TAG, load<u32>(CUT_STRING_TAG));
  return status;
}
