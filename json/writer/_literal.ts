import type { Output } from "./_output.ts";

/** A few bytes that are written many times, packed so that they are copied four at a time. */
export class Literal {
  readonly length: number;
  /** The bytes as little-endian words, the last one padded with zeros. */
  readonly words: number[] = [];

  constructor(bytes: Uint8Array, start = 0, end = bytes.length) {
    this.length = end - start;
    for (let at = start; at < end; at += 4) {
      let word = 0;
      for (let i = Math.min(at + 4, end) - 1; i >= at; i--) {
        word = word << 8 | bytes[i]!;
      }
      this.words.push(word);
    }
  }
}

export function putLiteral(out: Output, { words, length }: Literal): void {
  out.reserve(length + 3);
  const { view, at } = out;
  for (let i = 0; i < words.length; i++) {
    view.setInt32(at + 4 * i, words[i]!, true);
  }
  out.at = at + length;
}
