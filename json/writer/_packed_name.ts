import { utf8Encoder } from "../../_internal/text_codecs.ts";
import type { Output } from "./_output.ts";

/** A name with its quotes and colon, packed so that it is copied eight bytes at a time. */
export class PackedName {
  readonly length: number;
  /** The bytes as doubles, the last one padded. UTF-8 never spells a NaN, whose bits may change. */
  readonly words: number[] = [];
  /** The first two again, where they are faster to load. */
  readonly first: number;
  readonly second: number;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    const padded = new Uint8Array(bytes.length + 16);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    for (let at = 0; at < bytes.length; at += 8) {
      this.words.push(view.getFloat64(at, true));
    }
    this.first = view.getFloat64(0, true);
    this.second = view.getFloat64(8, true);
  }
}

/** Packs a name with no more escapes than JSON needs, after the text `before`. */
export function packName(name: string, before = ""): PackedName {
  return new PackedName(
    utf8Encoder().encode(`${before}${JSON.stringify(name)}:`),
  );
}

export function putPackedName(
  output: Output,
  { words, length }: PackedName,
): void {
  output.reserve(length + 7);
  const { view, at } = output;
  for (let i = 0; i < words.length; i++) {
    view.setFloat64(at + 8 * i, words[i]!, true);
  }
  output.at = at + length;
}
