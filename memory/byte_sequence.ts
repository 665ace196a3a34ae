import { checkBytes, plainBytes } from "./_bytes.ts";

/** Many segments of bytes, seen as one. */
export class ByteSequence {
  readonly #segments: Uint8Array[];
  /** How many bytes there are. */
  readonly length: number;

  private constructor(segments: Uint8Array[]) {
    this.#segments = segments;
    this.length = segments.reduce((sum, { length }) => sum + length, 0);
  }

  /** Wraps chunks, with no copy. */
  static from(chunks: Iterable<Uint8Array>): ByteSequence {
    const segments = [];
    for (const chunk of chunks) {
      checkBytes("create sequence", "chunks", chunk);
      if (chunk.length > 0) segments.push(plainBytes(chunk));
    }
    return new ByteSequence(segments);
  }

  /** Views of the segments, none of them empty. */
  segments(): IterableIterator<Uint8Array> {
    return this.#segments.values();
  }

  /** A view if there is one segment, and otherwise a joined copy. */
  toBytes(): Uint8Array {
    if (this.#segments.length === 1) return this.#segments[0];
    const bytes = new Uint8Array(this.length);
    let offset = 0;
    for (const segment of this.#segments) {
      bytes.set(segment, offset);
      offset += segment.length;
    }
    return bytes;
  }
}
