import { findByte, Finder } from "../_internal/finder.ts";

/**
 * The chunks behind a `ByteSequence` and all its slices, addressed as one run
 * of bytes. Chunks are only ever added at the end, so a position keeps its
 * meaning. Callers check ranges; an `end` is exclusive.
 */
export class Segments {
  /** None is empty. */
  readonly #chunks: Uint8Array[] = [];
  /** Where each chunk starts, and then where the last one ends. */
  readonly #starts: number[] = [0];
  /** The chunk that was last located, which is usually the next one wanted. */
  #recent = 0;

  get length(): number {
    return this.#starts[this.#chunks.length];
  }

  /** Adds a chunk that is not empty. */
  add(chunk: Uint8Array): void {
    this.#starts.push(this.length + chunk.length);
    this.#chunks.push(chunk);
  }

  byteAt(position: number): number {
    const i = this.#locate(position);
    return this.#chunk(i)[position - this.#starts[i]];
  }

  /** A view from `start` to `end` or to the end of its chunk, whichever is first. */
  viewAt(start: number, end: number): Uint8Array {
    const i = this.#locate(start);
    const chunk = this.#chunk(i);
    const base = this.#starts[i];
    const stop = Math.min(end, this.#starts[i + 1]) - base;
    return start === base && stop === chunk.length
      ? chunk
      : chunk.subarray(start - base, stop);
  }

  /** Whether `bytes`, which must fit, lie at `position`. */
  matchesAt(position: number, bytes: Uint8Array): boolean {
    if (bytes.length === 0) return true;
    const i = this.#locate(position);
    return this.#matchesFrom(i, position - this.#starts[i], bytes);
  }

  findByte(byte: number, start: number, end: number): number {
    const starts = this.#starts;
    for (let i = this.#locate(start); start < end; start = starts[++i]) {
      const base = starts[i];
      const stop = Math.min(end, starts[i + 1]) - base;
      const index = findByte(this.#chunk(i), byte, start - base, stop);
      if (index >= 0) return base + index;
    }
    return -1;
  }

  /** The first position of a needle that is not empty, and ends by `end`. */
  find(needle: Uint8Array, start: number, end: number): number {
    const starts = this.#starts;
    const finder = new Finder(needle);
    const first = needle[0];
    const tail = needle.length - 1;
    end -= tail;
    for (let i = this.#locate(start); start < end; start = starts[++i]) {
      const chunk = this.#chunk(i);
      const base = starts[i];
      const stop = Math.min(end, starts[i + 1]) - base;
      // A match that starts at `edge` or later runs on into the next chunk.
      const edge = Math.min(stop, chunk.length - tail);
      let offset = start - base;
      if (offset < edge) {
        const index = finder.find(chunk, offset, edge);
        if (index >= 0) return base + index;
        offset = edge;
      }
      for (; offset < stop; offset++) {
        if (chunk[offset] !== first) continue;
        if (this.#matchesFrom(i, offset, needle)) return base + offset;
      }
    }
    return -1;
  }

  #matchesFrom(index: number, offset: number, bytes: Uint8Array): boolean {
    let chunk = this.#chunk(index);
    for (let i = 0; i < bytes.length; i++) {
      if (offset === chunk.length) {
        chunk = this.#chunk(++index);
        offset = 0;
      }
      if (chunk[offset++] !== bytes[i]) return false;
    }
    return true;
  }

  #chunk(index: number): Uint8Array {
    const chunk = this.#chunks[index];
    if (chunk.length !== this.#starts[index + 1] - this.#starts[index]) {
      throw new TypeError(
        "Cannot use sequence: a segment has been resized or detached",
      );
    }
    return chunk;
  }

  /** The index of the chunk that holds `position`. */
  #locate(position: number): number {
    const starts = this.#starts;
    let low = 0;
    let high = this.#chunks.length - 1;
    const recent = this.#recent;
    if (recent <= high && position >= starts[recent]) {
      if (position < starts[recent + 1]) return recent;
      if (recent < high && position < starts[recent + 2]) return ++this.#recent;
    }
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return this.#recent = low;
  }
}
