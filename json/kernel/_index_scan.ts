import { MAX_SIZE } from "../_core/tag.ts";
import { OUTPUT, PATCHES } from "./_addresses.ts";
import type { IndexBuffer } from "./_index_buffer.ts";
import type { Kernel } from "./_kernel.ts";
import { CONSUMED, PATCH_WORDS, STRING_TAG, WORDS } from "./_protocol.ts";
import { Scan } from "./_scan.ts";

/** Up to this many words, a loop copies faster than making a view to copy from. */
const LOOP_WORDS = 64;

/** Validates input and writes its index. A token that is not finished has size 0. */
export class IndexScan extends Scan {
  /** Where the tokens go. Without it, from the start or from any pause on, the scan only validates. */
  index: IndexBuffer | undefined;
  /** The tag so far of the string that the scan stopped in. */
  stringTag = 0;

  /** `index` is emptied. */
  constructor(mode: number, maxDepth: number, index?: IndexBuffer) {
    super(mode, maxDepth);
    this.index = index;
    if (index !== undefined) index.size = 0;
  }

  protected scanWindow(engine: Kernel, length: number, last: number): number {
    // With no index, counting from past the longest keeps the kernel from
    // taking a container of an earlier window for one of this.
    const written = this.index?.size ?? MAX_SIZE;
    return engine.exports.scanIndex(length, this.consumed, last, written);
  }

  protected takeOutput(
    { report, scanned, words: memory }: Kernel,
    bytes: Uint8Array,
    whole: boolean,
  ): boolean {
    scanned.index += report[CONSUMED]!;
    this.stringTag = report[STRING_TAG]!;
    const { index } = this;
    if (index === undefined) return true;
    const count = report[WORDS]!;
    const size = index.size + count;
    if (size > MAX_SIZE) return false;
    if (size > index.words.length) {
      // The density so far predicts the rest, so that the index seldom moves.
      const scale = whole ? 1.125 * bytes.length / this.consumed : 4;
      const done = whole ? this.consumed === bytes.length : index.size === 0;
      index.grow(
        done
          ? size
          : Math.min(Math.ceil(size * Math.max(scale, 1.5)), MAX_SIZE),
      );
    }

    const { words, size: written } = index;
    const output = OUTPUT / 4;
    if (count > LOOP_WORDS) {
      words.set(memory.subarray(output, output + count), written);
    } else {
      for (let i = 0; i < count; i++) words[written + i] = memory[output + i]!;
    }
    const patchesEnd = PATCHES / 4 + report[PATCH_WORDS]!;
    for (let at = PATCHES / 4; at < patchesEnd; at += 2) {
      words[memory[at]!] = memory[at + 1]!;
    }
    index.size = size;
    return true;
  }
}
