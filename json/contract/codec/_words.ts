// The kernel describes each value of a window by a word. A codec for objects, or
// for arrays of them, can build its result straight from such words, with no
// plain value in between. Any other value is built plain, and then converted.

import type { Words } from "../../kernel/_prepared_values.ts";
import type { Codec } from "./_codec.ts";
import { type Converting, UNFIT, type Unfit } from "./_parsed.ts";

/** Converts the values of `count` words, which start at `at`. */
export function convertWords<T>(
  { byWords, convert }: Codec<T>,
  call: Converting,
  words: Words,
  at: number,
  count: number,
): T[] | Unfit {
  const items = new Array<T>(count);
  for (let i = 0; i < count; i++) {
    const item = byWords?.convertWord(call, words, at + i) ??
      convert(call, words.value(at + i));
    if (item === UNFIT) return UNFIT;
    items[i] = item as T;
  }
  return items;
}
