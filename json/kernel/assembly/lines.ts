import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { INPUT } from "../_addresses.ts";
import { LAST_LINE_LENGTH, LINE_ENDS } from "../_protocol.ts";
import { report } from "./report.ts";

/** Counts the lines of the window's `length` bytes, of which the first is there only to show a cut CRLF. */
export function countLines(length: usize): void {
  const end: usize = INPUT + length;
  // Continuation bytes count as nothing.
  v128.store(end, i8x16.splat(<i8> 0x80));
  const feed = i8x16.splat(<i8> LINE_FEED);
  const carriageReturn = i8x16.splat(<i8> CARRIAGE_RETURN);
  let lines = 0;
  let lastLine: usize = INPUT + 1;
  for (let at = lastLine; at < end; at += 16) {
    const bytes = v128.load(at);
    const feeds = i8x16.eq(bytes, feed);
    const ends = v128.or(feeds, i8x16.eq(bytes, carriageReturn));
    const seconds = v128.and(
      feeds,
      i8x16.eq(v128.load(at - 1), carriageReturn),
    );
    lines += popcnt(i8x16.bitmask(v128.andnot(ends, seconds)));
    const bits = i8x16.bitmask(ends);
    lastLine = select<usize>(at + 32 - clz(bits), lastLine, bits != 0);
  }
  const lastContinuation = i8x16.splat(<i8> 0xbf);
  let characters = 0;
  for (let at = lastLine; at < end; at += 16) {
    characters += popcnt(
      i8x16.bitmask(i8x16.gt_s(v128.load(at), lastContinuation)),
    );
  }
  report(LINE_ENDS, lines);
  report(LAST_LINE_LENGTH, characters);
}
