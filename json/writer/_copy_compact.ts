import * as ascii from "../_core/ascii.ts";
import * as tags from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_door.ts";
import type { Emitter } from "./_emitter.ts";
import type { Output } from "./_output.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const SPACE = ascii.SPACE;
const ARRAY = tags.ARRAY;
const END = tags.END;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

/** From this length up, one call into the runtime beats a loop. */
const BULK_BYTES = 128;

/**
 * Writes `count` entries of the open container, which are the strict tokens from
 * `from` to `to`, by leaving out their white space. False means that the
 * emitter's settings ask for more than that, and that nothing was written.
 */
export function tryCopyCompact(
  out: Emitter,
  tape: Tape,
  from: number,
  to: number,
  count: number,
): boolean {
  const { escape, indent, quotedNumbers } = out.settings;
  if (escape !== 0 || indent !== "" || quotedNumbers) return false;
  putCompact(out.beginEntries(count), tape, from, to);
  return true;
}

/** Copies each stretch that has no white space in one piece, so minified input is a single copy. */
function putCompact(
  output: Output,
  tape: Tape,
  from: number,
  to: number,
): void {
  const { bytes, words } = tape;
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const last = to - TOKEN_WORDS;
  const end = tape.end(last);
  let start = words[from]!;
  output.reserve(end - start + 4);
  const { bytes: target, view } = output;
  let { at } = output;

  for (let token = from; token < last; token += TOKEN_WORDS) {
    const word = words[token + 1]!;
    const opens = (word & TAG_MASK) >= ARRAY;
    const next = words[token + 2]!;
    const stop = words[token]! + (opens ? 1 : word >>> TAG_BITS);
    const separators = opens || (words[token + 3]! & TAG_MASK) === END ? 0 : 1;
    if (stop + separators === next) continue;

    const length = stop - start;
    if (length >= BULK_BYTES || stop + 4 > end) {
      target.set(bytes.subarray(start, stop), at);
    } else {
      for (let i = 0; i < length; i += 4) {
        view.setInt32(at + i, source.getInt32(start + i, true), true);
      }
    }
    at += length;
    if (separators > 0) {
      let separator = stop;
      while (bytes[separator]! <= SPACE) separator++;
      target[at++] = bytes[separator]!;
    }
    start = next;
  }
  target.set(bytes.subarray(start, end), at);
  output.at = at + end - start;
}
