import { typeError } from "../_internal/argument.ts";
import { checkAttached } from "../_internal/attached.ts";
import { checkBytes, isBytes, plainBytes } from "../_internal/bytes.ts";
import {
  Inspectable,
  type InspectArguments,
  show,
} from "../_internal/inspect.ts";
import { checkIndex, checkInteger, checkWindow } from "../_internal/range.ts";
import { Segments } from "./_segments.ts";

/**
 * Many segments of bytes, seen as one and never joined unless asked.
 *
 * It sees later changes to its chunks, so copy a chunk that its source will
 * refill. A slice keeps all the chunks alive. A search that finds nothing gives
 * -1.
 *
 * | Operation | Cost, for `s` segments |
 * |---|---|
 * | `from` | O(s) |
 * | `slice`, `length` | O(1) |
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
export class ByteSequence extends Inspectable {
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
  static from(
    chunks: Iterable<Uint8Array> | Uint8Array | ByteSequence,
  ): ByteSequence {
    if (chunks instanceof ByteSequence) return chunks;
    if (isBytes(chunks)) chunks = [chunks];
    if (typeof chunks !== "object" || !chunks?.[Symbol.iterator]) {
      const expected = "an iterable of Uint8Array";
      throw typeError("create sequence", "chunks", chunks, expected);
    }
    const kept: Uint8Array[] = [];
    let index = 0;
    for (const chunk of chunks) {
      if (isBytes(chunk) && chunk.length > 0) kept.push(plainBytes(chunk));
      else checkBytes("create sequence", `chunks[${index}]`, chunk);
      index++;
    }
    const segments = new Segments(kept);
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
  copyTo(target: Uint8Array): void {
    checkBytes("copy sequence", "target", target);
    const { length } = this;
    checkInteger(
      "copy sequence",
      "target.length",
      target.length,
      length,
      Infinity,
    );
    for (const segment of this.segments()) {
      // Writing one segment could overwrite another before it is read.
      if (segment.length < length && segment.buffer === target.buffer) {
        return target.set(this.#join());
      }
    }
    this.#copyTo(target);
  }

  /** The first index of a byte or a run of bytes, at or after `start`. */
  indexOf(
    needle: number | Uint8Array | ByteSequence,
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
  indexOfAny(values: Iterable<number>, start: number = 0): number {
    checkInteger("search sequence", "start", start, 0, this.length);
    const wanted = new Array<boolean>(256).fill(false);
    for (const value of values) {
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
  equals(other: Uint8Array | ByteSequence): boolean {
    checkRun("compare sequences", "other", other);
    return other.length === this.length && this.#matchesAt(0, other);
  }

  /** Whether the sequence begins with `bytes`. */
  startsWith(bytes: Uint8Array | ByteSequence): boolean {
    checkRun("search sequence", "bytes", bytes);
    return bytes.length <= this.length && this.#matchesAt(0, bytes);
  }

  /** Whether the sequence finishes with `bytes`. */
  endsWith(bytes: Uint8Array | ByteSequence): boolean {
    checkRun("search sequence", "bytes", bytes);
    const index = this.length - bytes.length;
    return index >= 0 && this.#matchesAt(index, bytes);
  }

  /** The bytes, one at a time. {@linkcode ByteSequence.segments} is much faster. */
  *[Symbol.iterator](): IterableIterator<number> {
    for (const segment of this.segments()) yield* segment;
  }

  /** The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    return show(this, "ByteSequence", () => this.toBytes(), host);
  }

  #matchesAt(index: number, bytes: Uint8Array | ByteSequence): boolean {
    let position = this.#start + index;
    for (const part of isBytes(bytes) ? [bytes] : bytes.segments()) {
      if (!this.#segments.matchesAt(position, part)) return false;
      position += part.length;
    }
    return true;
  }

  #join(): Uint8Array {
    const bytes = new Uint8Array(this.length);
    this.#copyTo(bytes);
    return bytes;
  }

  #copyTo(target: Uint8Array): void {
    for (let position = this.#start; position < this.#end;) {
      const view = this.#segments.viewAt(position, this.#end);
      target.set(view, position - this.#start);
      position += view.length;
    }
  }
}

/** Throws unless `value` is a run of bytes, whole or in segments. */
export function checkRun(action: string, name: string, value: unknown): void {
  if (isBytes(value)) {
    if (value.length === 0) checkAttached(action, name, value);
  } else if (!(value instanceof ByteSequence)) {
    throw typeError(action, name, value, "a Uint8Array or a ByteSequence");
  }
}

function bytesOf(
  action: string,
  name: string,
  run: Uint8Array | ByteSequence,
): Uint8Array {
  checkRun(action, name, run);
  return run instanceof ByteSequence ? run.toBytes() : run;
}
