import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { INPUT } from "../_addresses.ts";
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
    // As signed bytes, all that is not ASCII lies below the line ends.
    const least = i8x16.min_s(
      i8x16.min_s(v128.load(block), v128.load(block, 16)),
      i8x16.min_s(v128.load(block, 32), v128.load(block, 48)),
    );
    if (!v128.any_true(i8x16.le_s(least, carriageReturn))) {
      characters += 64;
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
