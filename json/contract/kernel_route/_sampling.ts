// A guess at how much of its input a contract wants. The index skips the rest
// for nothing, whereas the kernel converts its numbers and strings. A wrong guess
// costs only time.

import { COLON, OPEN_BRACE, QUOTE } from "../../_core/ascii.ts";
import { decodeUtf8 } from "../../_core/utf8.ts";

const SAMPLES = 16;
/** So many of the samples may lie in members that the contract skips. */
const MAX_UNWANTED = 9;
/** How far before a sample its member's name is looked for. */
const LOOK_BACK = 512;

/** Whether about half of `bytes`, or more, lies in members that have one of `names`, or in no member. */
export function isLargelyWanted(
  bytes: Uint8Array,
  names: ReadonlySet<string>,
): boolean {
  // A value that fills the input has its name near the start.
  let wanted =
    isWantedAt(bytes, Math.min(LOOK_BACK, bytes.length - 1), names) ?? true;
  let unwanted = 0;
  for (let sample = 0; sample < SAMPLES && unwanted <= MAX_UNWANTED; sample++) {
    const at = Math.floor(bytes.length * (sample + 0.5) / SAMPLES);
    wanted = isWantedAt(bytes, at, names) ?? wanted;
    if (!wanted) unwanted++;
  }
  return unwanted <= MAX_UNWANTED;
}

/** Whether the last name before `at` is one of `names`, or `undefined` inside a long value. */
function isWantedAt(
  bytes: Uint8Array,
  at: number,
  names: ReadonlySet<string>,
): boolean | undefined {
  const floor = Math.max(0, at - LOOK_BACK);
  let objects = 0;
  for (; at > floor; at--) {
    if (bytes[at] === OPEN_BRACE) objects++;
    if (bytes[at] !== COLON || bytes[at - 1] !== QUOTE) continue;
    let start = at - 2;
    while (start > floor && bytes[start] !== QUOTE) start--;
    return names.has(decodeUtf8(bytes, start + 1, at - 1));
  }
  // Objects with no members take twenty times their size in memory, and seldom fit.
  return objects > 1 ? false : undefined;
}
