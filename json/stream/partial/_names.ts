import { decodeString } from "../../_core/strings.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";

const SLOTS = 64;

/**
 * Decodes names, and gives the same string again for one that came before. An
 * engine must look a new string up before it can be a key, which costs more than decoding it.
 */
export class Names {
  readonly #texts: string[] = new Array(SLOTS).fill("");
  /** Where each text first stood in the input, or 0, which no name can. */
  readonly #starts: number[] = new Array(SLOTS).fill(0);

  /** The text of the tokenizer's current name. It must have dropped none of its input. */
  current({ bytes, start, at, tag }: Tokenizer): string {
    const size = at - start;
    const slot = (size + 5 * bytes[start + 1]! + 17 * bytes[at - 2]!) &
      (SLOTS - 1);
    const earlier = this.#starts[slot]!;
    let same = earlier === 0 ? 0 : 1;
    while (
      same > 0 && same < size && bytes[earlier + same] === bytes[start + same]
    ) same++;
    if (same === size) return this.#texts[slot]!;
    this.#starts[slot] = start;
    return this.#texts[slot] = decodeString(bytes, start, at, tag);
  }
}
