/**
 * A `ByteSequence` is a window on a list of segments, which its slices share.
 * That list, `Segments`, only ever grows at its end, so a position in it keeps
 * its meaning and appending changes no earlier sequence. Each use of a segment
 * checks that its memory is still there.
 *
 * A search goes through each segment with a `Finder`, and tries the matches
 * that would cross into the next segment byte by byte.
 */

import {
  checkIndex,
  checkInteger,
  checkWindow,
  constructorError,
  typeError,
} from "../_internal/argument.ts";
import {
  type InspectArguments,
  IterableBase,
  show,
} from "../_internal/base_classes.ts";
import {
  type ByteContainer,
  type BytesLike,
  bytesOf,
  type ByteTarget,
  isBytes,
  isBytesLike,
  iterableOf,
  plainBytes,
  segmentsOf,
  segmentsToCopy,
  targetOf,
} from "../_internal/bytes.ts";
import { fastPaths } from "../_internal/fast_paths.ts";
import { findByte, Finder } from "./_finder.ts";

/**
 * Many segments of bytes, seen as one and never joined unless asked.
 *
 * It sees later changes to its chunks, so copy a chunk that its source will
 * refill. A slice keeps all the chunks alive. A search that finds nothing gives
 * -1. It iterates over single bytes, and `segments` is much faster.
 *
 * | Operation | Cost, for `s` segments |
 * |---|---|
 * | `from` | O(s) |
 * | `slice`, `length` | O(1) |
 * | `append`, to the latest result | O(1) amortised, for each new segment |
 * | `get` | O(log s), and O(1) in order |
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ByteSequence } from "@ferrule/core/memory";
 *
 * const bytes = ByteSequence.from([Uint8Array.of(1, 2), Uint8Array.of(3, 4)]);
 * assert.equal(bytes.indexOf(Uint8Array.of(2, 3)), 1);
 * assert.deepEqual(bytes.slice(1, 2).toBytes(), Uint8Array.of(2, 3));
 * ```
 */
export class ByteSequence extends IterableBase<IterableIterator<number>> {
  readonly #segments: Segments;
  readonly #start: number;
  readonly #end: number;

  /** @ignore */
  private constructor(segments: Segments, start: number, end: number) {
    super();
    if (end === undefined) {
      throw constructorError("ByteSequence", "ByteSequence.from(bytes)");
    }
    this.#segments = segments;
    this.#start = start;
    this.#end = end;
  }

  /** Wraps chunks, or one lone chunk, with no copy. A sequence is returned as it is. */
  static from(chunks: Iterable<BytesLike> | BytesLike): ByteSequence {
    if (chunks instanceof ByteSequence) return chunks;
    const segments = new Segments();
    if (isBytesLike(chunks)) {
      addTo(segments, segmentsOf("create sequence", "chunks", chunks));
    } else if (typeof chunks === "object" && chunks?.[Symbol.iterator]) {
      let index = 0;
      for (const chunk of chunks) {
        // A fast path for a lone array, which needs no list of segments.
        if (fastPaths && isBytes(chunk) && chunk.length > 0) {
          segments.add(plainBytes(chunk));
        } else {
          const name = `chunks[${index}]`;
          addTo(segments, segmentsOf("create sequence", name, chunk));
        }
        index++;
      }
    } else {
      const expected = "an iterable of Uint8Array";
      throw typeError("create sequence", "chunks", chunks, expected);
    }
    return new ByteSequence(segments, 0, segments.length);
  }

  /** How many bytes there are. */
  get length(): number {
    return this.#end - this.#start;
  }

  /** The byte at `index`. */
  get(index: number): number {
    checkIndex("get byte", index, this.length);
    return this.#segments.byteAt(this.#start + index);
  }

  /** The `length` bytes from `start`, by default the rest, with no copy. */
  slice(start: number = 0, length?: number): ByteSequence {
    length = checkWindow("slice sequence", start, length, this.length);
    start += this.#start;
    return new ByteSequence(this.#segments, start, start + length);
  }

  /**
   * A new sequence of these bytes and then `bytes`, with no copy of either. This
   * one stays as it is.
   *
   * The result lets go of what was sliced off the front, once that is more than
   * what is left. So `pending = reader.unread.append(chunk)` can go on for ever.
   */
  append(bytes: BytesLike): ByteSequence {
    const added = [...segmentsOf("append to sequence", "bytes", bytes)];
    // The list of segments can grow in place if nothing follows our end in it.
    const inPlace = this.#end === this.#segments.length &&
      this.#start < this.length;
    const segments = inPlace ? this.#segments : new Segments();
    if (!inPlace) addTo(segments, this.segments());
    addTo(segments, added);
    const start = inPlace ? this.#start : 0;
    return new ByteSequence(segments, start, segments.length);
  }

  /** Views of the segments, none of them empty. */
  *segments(): IterableIterator<Uint8Array> {
    for (let position = this.#start; position < this.#end;) {
      const view = this.#segments.viewAt(position, this.#end);
      position += view.length;
      yield view;
    }
  }

  /** The bytes as one array: a view if they lie in one segment, or else a copy. */
  toBytes(): Uint8Array {
    if (this.length === 0) return new Uint8Array(0);
    const view = this.#segments.viewAt(this.#start, this.#end);
    return view.length === this.length ? view : this.#join();
  }

  /** Copies the bytes to the start of `target`, which may overlap them. */
  copyTo(target: ByteTarget): void {
    target = targetOf("copy sequence", "target", target);
    const room = target.length;
    checkInteger("copy sequence", "target.length", room, this.length, Infinity);
    concatInto(target, segmentsToCopy("copy sequence", "this", this, target));
  }

  /** The first index of a byte, or of several in a row, at or after `start`. */
  indexOf(needle: number | BytesLike, start: number = 0): number {
    checkInteger("search sequence", "start", start, 0, this.length);
    const from = this.#start + start;
    let position: number;
    if (typeof needle === "number") {
      checkInteger("search sequence", "needle", needle, 0, 255);
      position = this.#segments.findByte(needle, from, this.#end);
    } else {
      const bytes = bytesOf("search sequence", "needle", needle);
      if (bytes.length === 0) return start;
      position = this.#segments.find(bytes, from, this.#end);
    }
    return position < 0 ? -1 : position - this.#start;
  }

  /** The first index, at or after `start`, of a byte that is one of `values`. */
  indexOfAny(
    values: Iterable<number> | ByteContainer,
    start: number = 0,
  ): number {
    checkInteger("search sequence", "start", start, 0, this.length);
    const wanted = new Array<boolean>(256).fill(false);
    for (const value of iterableOf(values)) {
      checkInteger("search sequence", "values", value, 0, 255);
      wanted[value] = true;
    }
    for (const segment of this.slice(start).segments()) {
      for (let i = 0; i < segment.length; i++) {
        if (wanted[segment[i]]) return start + i;
      }
      start += segment.length;
    }
    return -1;
  }

  /** Whether `other` holds the same bytes, however either is cut. */
  equals(other: BytesLike): boolean {
    const parts = segmentsOf("compare sequences", "other", other);
    return other.length === this.length && this.#matchesAt(0, parts);
  }

  /** Whether the sequence begins with `bytes`. */
  startsWith(bytes: BytesLike): boolean {
    const parts = segmentsOf("search sequence", "bytes", bytes);
    return bytes.length <= this.length && this.#matchesAt(0, parts);
  }

  /** Whether the sequence finishes with `bytes`. */
  endsWith(bytes: BytesLike): boolean {
    const parts = segmentsOf("search sequence", "bytes", bytes);
    const index = this.length - bytes.length;
    return index >= 0 && this.#matchesAt(index, parts);
  }

  /** @ignore The bytes, one at a time. */
  protected *createIterator(): IterableIterator<number> {
    for (const segment of this.segments()) yield* segment;
  }

  /** @ignore The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    return show(this, "ByteSequence", () => this.toBytes(), host);
  }

  #matchesAt(index: number, parts: Iterable<Uint8Array>): boolean {
    let position = this.#start + index;
    for (const part of parts) {
      if (!this.#segments.matchesAt(position, part)) return false;
      position += part.length;
    }
    return true;
  }

  #join(): Uint8Array {
    const bytes = new Uint8Array(this.length);
    concatInto(bytes, this.segments());
    return bytes;
  }
}

/**
 * The chunks behind a `ByteSequence` and all its slices, addressed as if they
 * were joined. Callers check ranges, and an `end` is exclusive.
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

  /** The first position of `byte` from `start` up to `end`, or -1. */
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
      // A match that starts at `edge` or later continues into the next chunk.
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

  /** A chunk, once it is seen to still have its memory. */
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
    // A fast path for reading in order, which stays in a chunk or enters the next.
    if (fastPaths && recent <= high && position >= starts[recent]) {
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

function addTo(segments: Segments, chunks: Iterable<Uint8Array>): void {
  for (const chunk of chunks) {
    if (chunk.length > 0) segments.add(plainBytes(chunk));
  }
}

function concatInto(target: Uint8Array, parts: Iterable<Uint8Array>): void {
  let offset = 0;
  for (const part of parts) {
    target.set(part, offset);
    offset += part.length;
  }
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface ByteSequence {
  /** Iterates over the items, in order. */ [Symbol.iterator](): IterableIterator<number>;
}
