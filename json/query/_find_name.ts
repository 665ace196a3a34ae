// `..name` is the usual descent, and a name is in few of the objects that it
// passes through. One pass over the words of the index finds those few.

import * as tags from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ARRAY = tags.ARRAY;
const END = tags.END;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;
const TOKEN = TOKEN_WORDS;

/**
 * The containers in `top`, itself included, that directly hold a name or a
 * string that spells `name`, in document order. It is `undefined` if `mayRepeat`
 * is true of a container above one of them, which then may not count.
 */
export function holdersOf(
  tape: Tape,
  top: number,
  name: string,
  mayRepeat: (container: number) => boolean,
): number[] | undefined {
  const { words } = tape;
  const plain = (name.length + 2) << TAG_BITS | STRING;
  const holders: number[] = [];
  // The containers around the token, and how many of them have been checked.
  const open: number[] = [];
  let depth = 0;
  let checked = 0;
  for (let token = top, end = tape.next(top); token < end; token += TOKEN) {
    const word = words[token + 1]!;
    const tag = word & TAG_MASK;
    if (tag >= ARRAY) {
      open[depth++] = token;
    } else if (tag === END) {
      if (--depth < checked) checked = depth;
    } else if ((word === plain || tag > STRING) && tape.spells(token, name)) {
      for (; checked < depth - 1; checked++) {
        if (mayRepeat(open[checked]!)) return undefined;
      }
      holders.push(open[depth - 1]!);
    }
  }
  return holders.sort((a, b) => a - b).filter((one, i) =>
    one !== holders[i - 1]
  );
}
