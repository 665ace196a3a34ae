// The grammar's output for an index, which has two words for each token. They are
// laid out as `json/document/_tape.ts` describes.
//
// A container's size is known only when it closes, and a string's when it ends.
// If its token went out with an earlier window, JavaScript gets a patch for it.

import { CLOSE_BRACE } from "../../_core/ascii.ts";
import {
  ARRAY,
  DECIMAL,
  END,
  INTEGER,
  LONG_INTEGER,
  OBJECT,
  SAFE_DIGITS,
  STRING,
  TAG_BITS,
} from "../../_core/tag.ts";
import { INPUT, OUTPUT, PATCH_WORDS, PATCHES } from "../_protocol.ts";
import { OPENING, report } from "./state.ts";

/** Added to an address in the window, this gives an offset in the input. */
let toOffset: usize = 0;
/** How many words earlier windows wrote. */
let earlierWords: i32 = 0;
let patchEnd: usize = PATCHES;

function emit(out: usize, start: usize, size: usize, tag: u32): usize {
  store<u32>(out, start + toOffset);
  store<u32>(out, size << TAG_BITS | tag, 4);
  return out + 8;
}

/** Has JavaScript replace a word that an earlier window wrote. */
function patch(word: i32, value: u32): void {
  store<i32>(patchEnd, word);
  store<u32>(patchEnd, value, 4);
  patchEnd += 8;
}

/** Each method takes the address to write at, and returns the next. A token is `size` bytes at `start`. */
@unmanaged
export class IndexOutput {
  static start(offset: usize, written: i32): IndexOutput {
    toOffset = offset - INPUT;
    earlierWords = written;
    patchEnd = PATCHES;
    return changetype<IndexOutput>(0);
  }

  wantsWholeEntries(): bool {
    return false;
  }

  passKnownName(at: usize): usize {
    return at;
  }

  name(out: usize, start: usize, size: usize, tag: u32, _top: usize): usize {
    return inline.always(emit(out, start, size, tag));
  }

  string(out: usize, start: usize, size: usize, tag: u32): usize {
    return inline.always(emit(out, start, size, tag));
  }

  beginCutString(out: usize, start: usize): usize {
    return emit(out, start, 0, STRING);
  }

  endCutString(out: usize, _end: usize, size: usize, tag: u32): usize {
    patch(earlierWords - 1, size << TAG_BITS | tag);
    return out;
  }

  literal(out: usize, start: usize, size: usize, tag: u32): usize {
    return inline.always(emit(out, start, size, tag));
  }

  number(
    out: usize,
    start: usize,
    digits: usize,
    wholeEnd: usize,
    _fractionEnd: usize,
    end: usize,
  ): usize {
    const integer = end - digits > <usize> SAFE_DIGITS ? LONG_INTEGER : INTEGER;
    const tag = wholeEnd == end ? integer : DECIMAL;
    return inline.always(emit(out, start, end - start, tag));
  }

  open(out: usize, start: usize, top: usize): usize {
    store<i32>(top, earlierWords + ((out - OUTPUT) >> 2), OPENING);
    return inline.always(emit(out, start, 0, ARRAY));
  }

  close(out: usize, start: usize, top: usize, closer: u32): usize {
    out = inline.always(emit(out, start, 1, END));
    const opening = load<i32>(top, OPENING);
    const size = earlierWords + ((out - OUTPUT) >> 2) - opening;
    const word = size << TAG_BITS | (closer == CLOSE_BRACE ? OBJECT : ARRAY);
    if (opening < earlierWords) patch(opening + 1, word);
    else store<u32>(out - 4 * size, word, 4);
    return out;
  }

  endWindow(_top: usize): void {
    report(PATCH_WORDS, (patchEnd - PATCHES) >> 2);
  }
}
