import { IteratorBase } from "../_iteration.ts";
import { aboveLowestOne, lowestOne } from "./_words.ts";

/**
 * Iterates over the indexes of the bits that are set, in ascending order. It
 * reads its word anew at each step, and so sees any change ahead of it.
 */
export class SetBits extends IteratorBase<number> {
  readonly #words: Int32Array;
  readonly #length: number;
  /** The index of the word that is being read. */
  #at = 0;
  /** The bits of that word that lie ahead. */
  #ahead = -1;

  constructor(words: Int32Array, length: number) {
    super();
    this.#words = words;
    this.#length = length;
  }

  override next(): IteratorResult<number, undefined> {
    const words = this.#words;
    let at = this.#at;
    let word = at < words.length ? words[at]! & this.#ahead : 0;
    while (word === 0 && ++at < words.length) word = words[at]!;
    this.#at = at;
    this.#ahead = aboveLowestOne(word);
    const index = lowestOne(word, at);
    const done = word === 0 || index >= this.#length;
    // One literal for both outcomes lets the engine drop the allocation.
    return { value: done ? undefined : index, done } as IteratorResult<
      number,
      undefined
    >;
  }
}
