import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { INPUT } from "../_protocol.ts";
import { LAST_LINE_LENGTH, LINE_ENDS } from "../_protocol.ts";
import { report } from "./report.ts";

/** Counts the lines of the window's `length` bytes, of which the first is there only to show a cut CRLF. */
export function countLines(length: usize): void {
  const end: usize = INPUT + length;
  // Continuation bytes count as nothing.
  memory.fill(end, 0x80, 64);
  const feed = i8x16.splat(<i8> LINE_FEED);
  const carriageReturn = i8x16.splat(<i8> CARRIAGE_RETURN);
  const lastContinuation = i8x16.splat(<i8> 0xbf);
  let lines = 0;
  let characters = 0;
  for (let block: usize = INPUT + 1; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const least = i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d));
    if (!v128.any_true(i8x16.le_u(least, carriageReturn))) {
      // No line ends here. Each comparison gives -1 where a character starts.
      const starts = i8x16.add(
        i8x16.add(
          i8x16.gt_s(a, lastContinuation),
          i8x16.gt_s(b, lastContinuation),
        ),
        i8x16.add(
          i8x16.gt_s(c, lastContinuation),
          i8x16.gt_s(d, lastContinuation),
        ),
      );
      const halves = i8x16.neg(starts);
      characters +=
        <i32> ((i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1)) *
            0x0101010101010101 >> 56);
      continue;
    }
    // One bit for each byte of the block.
    let feeds: u64 = 0;
    let returns: u64 = 0;
    let starts: u64 = 0;
    for (let i = 0; i < 64; i += 16) {
      const bytes = v128.load(block + i);
      feeds |= <u64> i8x16.bitmask(i8x16.eq(bytes, feed)) << i;
      returns |= <u64> i8x16.bitmask(i8x16.eq(bytes, carriageReturn)) << i;
      starts |= <u64> i8x16.bitmask(i8x16.gt_s(bytes, lastContinuation)) << i;
    }
    const afterReturns = returns << 1 |
      <u64> (load<u8>(block - 1) == CARRIAGE_RETURN);
    lines += <i32> popcnt(returns | feeds & ~afterReturns);
    const ends = feeds | returns;
    characters = ends
      ? <i32> popcnt(starts >> 1 >> (63 - clz(ends)))
      : characters + <i32> popcnt(starts);
  }
  report(LINE_ENDS, lines);
  report(LAST_LINE_LENGTH, characters);
}
