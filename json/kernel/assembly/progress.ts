// How far a scan has got: what the grammar expects at the start of a window,
// how many entries end in it, and from where the next one goes on.

import { CLOSE_BRACE, CLOSE_BRACKET } from "../../_core/ascii.ts";
import { STRING } from "../../_core/tag.ts";
import { INPUT, MAX_DEPTH, MAX_RESCAN, OUTPUT, STATE } from "../_protocol.ts";
import {
  CONSUMED,
  ENTRIES,
  ENTRIES_END,
  ITEMS,
  MEMBERS,
  NOT_MINE,
  REST_OF_STRING,
  STARVED,
  STATE_WORDS,
  STRING_TAG,
  WORDS,
} from "../_protocol.ts";
import { report } from "./report.ts";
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

// What may come next. At the start of an entry, that is the closer of its container.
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
  return at >= end ? STARVED : NOT_MINE;
}

/** Ends a window. The next one starts at `from`, with `expected`, or else before a small entry that was cut. */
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
