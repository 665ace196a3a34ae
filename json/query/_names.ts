// Two fast paths that answer a question about an object's names from the index
// and the bytes, with no string made. Without them, the evaluator decodes the
// names of every object that it lists or descends through.
//
// `holdersOf` serves `..name`, which is the usual descent. A name is in few of
// the objects that a descent passes through, and one pass over the index finds
// those.
//
// `NameTable` serves every listing of an object. Of members with one name only
// one counts, so listing them means knowing whether a name repeats. Almost none
// does, and a few bytes of each name are enough to show that.

import { sameBytes } from "../../_internal/bytes.ts";
import {
  ARRAY,
  END,
  ESCAPED,
  MAX_SIZE,
  STRING,
  TAG_BITS,
  TAG_MASK,
} from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";

/**
 * The containers in `top`, itself included, that directly hold a name or a
 * string that spells `name`, in document order. It declines, with `undefined`,
 * if `mayRepeat` is true of a container above one of them, since that one may
 * then lie under a member that does not count.
 */
export function holdersOf(
  tape: Tape,
  top: number,
  name: string,
  mayRepeat: (container: number) => boolean,
): number[] | undefined {
  const { words } = tape;
  // The second word of a token that is as long as `name`, and plain ASCII.
  const plain = (name.length + 2) << TAG_BITS | STRING;
  const holders: number[] = [];
  // The containers around the token, and how many of them have been checked.
  const open: number[] = [];
  let depth = 0;
  let checked = 0;
  const end = tape.next(top);
  for (let token = top; token < end; token += TOKEN_WORDS) {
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
  holders.sort((a, b) => a - b);
  return holders.filter((one, i) => one !== holders[i - 1]);
}

const SLOT_BITS = 9;
const SLOTS = 512;
/** Past this many names, or this many clashes of slots, an object is left to `Tape.members`. */
const MAX_NAMES = 320;
const MAX_CLASHES = 1024;

/** A hash table for the names of one object at a time. */
export class NameTable {
  /** Each slot's name token. */
  readonly #names = new Int32Array(SLOTS);
  /** The call of `mayRepeat` that filled each slot, which spares emptying them. */
  readonly #filledIn = new Float64Array(SLOTS);
  #call = 0;

  /** False if all the names of `object` are different. True does not prove that two are the same. */
  mayRepeat(tape: Tape, object: number): boolean {
    const { bytes, words } = tape;
    const names = this.#names;
    const filledIn = this.#filledIn;
    const call = ++this.#call;
    const closer = tape.closer(object);
    let count = 0;
    let clashes = 0;
    for (
      let name = object + TOKEN_WORDS;
      name < closer;
      name = tape.next(name + TOKEN_WORDS)
    ) {
      const word = words[name + 1]!;
      const size = word >>> TAG_BITS;
      // With escapes, different bytes can spell the same name.
      if (word & ESCAPED || size === MAX_SIZE || ++count > MAX_NAMES) {
        return true;
      }
      const start = words[name]!;
      let slot = hash(bytes, start, size) >>> (32 - SLOT_BITS);
      for (; filledIn[slot] === call; slot = slot + 1 & SLOTS - 1) {
        const other = names[slot]!;
        if (
          ++clashes > MAX_CLASHES ||
          words[other + 1] === word &&
            sameBytes(bytes, start, bytes, words[other]!, size)
        ) return true;
      }
      filledIn[slot] = call;
      names[slot] = name;
    }
    return false;
  }
}

/** Mixes a name's size with its first, middle and last bytes. Both ends of the range are quotes. */
function hash(bytes: Uint8Array, start: number, size: number): number {
  const sample = bytes[start + 1]! | bytes[start + (size >> 1)]! << 8 |
    bytes[start + size - 2]! << 16 |
    bytes[start + Math.max(0, size - 3)]! << 24;
  return Math.imul(sample + size, 0x9e3779b1);
}
