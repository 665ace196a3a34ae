import {
  checkIndex,
  checkInteger,
  checkWindow,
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
import { Segments } from "./_segments.ts";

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

  private constructor(segments: Segments, start: number, end: number) {
    super();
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
        if (isBytes(chunk) && chunk.length > 0) {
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
    return new ByteSequence(
      segments,
      inPlace ? this.#start : 0,
      segments.length,
    );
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
    const { length } = this;
    checkInteger(
      "copy sequence",
      "target.length",
      target.length,
      length,
      Infinity,
    );
    concatInto(target, segmentsToCopy("copy sequence", "this", this, target));
  }

  /** The first index of a byte or a run of bytes, at or after `start`. */
  indexOf(
    needle: number | BytesLike,
    start: number = 0,
  ): number {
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

  /** The bytes, one at a time. */
  protected *createIterator(): IterableIterator<number> {
    for (const segment of this.segments()) yield* segment;
  }

  /** The form that `console.log` shows on Deno, Bun and Node. */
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
