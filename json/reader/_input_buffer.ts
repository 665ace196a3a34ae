import { advance, type Position, START } from "../_core/position.ts";
import { HEAD_LENGTH } from "../_core/transcoder.ts";

const MIN_CAPACITY = 4096;
/** Capacity above this is given back once a large token or item has passed. */
const IDLE_CAPACITY = 1_048_576;
/** So many spent bytes are dropped while few follow them, before another large item is there to be moved. */
const MANY_SPENT_BYTES = 262_144;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_VIEW = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(0),
);

/** The part of the input that is still needed, and where in the input it lies. */
export class InputBuffer {
  bytes: Uint8Array;
  view: DataView;
  /** How much of `bytes` is input. */
  length: number;
  /** No more input will come. */
  ended: boolean;
  /** `bytes` is the caller's whole input, and is never overwritten. */
  readonly whole: boolean;
  /** Counts lines and columns. A stream counts every byte, and so puts in the kernel's way. */
  advance: typeof advance = advance;
  /** The position of `bytes[0]`. */
  #origin: Position;
  /** The position last asked for. Counting goes on from it, so a pass over the input is linear. */
  #latest: Position;

  /** Wraps whole input, or without it starts empty and takes copies of chunks. */
  constructor(whole?: Uint8Array, origin: Position = START) {
    this.bytes = whole ?? NO_BYTES;
    this.view = whole
      ? new DataView(whole.buffer, whole.byteOffset, whole.length)
      : NO_VIEW;
    this.length = this.bytes.length;
    this.ended = this.whole = whole !== undefined;
    this.#latest = this.#origin = origin;
  }

  /** The offset of `bytes[0]` in the input. */
  get base(): number {
    return this.#origin.offset;
  }

  /** The position of `bytes[index]`. */
  positionAt(index: number): Position {
    const from = this.#latest.offset <= this.base + index
      ? this.#latest
      : this.#origin;
    return this.#latest = this.advance(
      from,
      this.bytes,
      from.offset - this.base,
      index,
    );
  }

  /**
   * Copies `chunk` in. To make room it may drop what lies before `keep`; it
   * returns how far the rest then moved down.
   */
  append(chunk: Uint8Array, keep: number): number {
    const shift = this.reserve(chunk.length, keep);
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
    return shift;
  }

  /** Makes room for `count` more bytes, as `append` does. */
  reserve(count: number, keep: number): number {
    let shift = 0;
    if (this.mayMove(count, keep)) {
      // The first bytes stay until reading is past them: they may show a wrong encoding.
      shift = keep < HEAD_LENGTH ? 0 : keep;
      this.#origin = this.positionAt(shift);
      const kept = this.length - shift;
      // Room for the kept bytes twice over keeps all the moving linear.
      const wanted = 2 * kept + count;
      const capacity = this.bytes.length;
      const ample = Math.max(IDLE_CAPACITY, 8 * wanted, 4 * this.length);
      if (wanted > capacity || capacity > ample) {
        const bytes = new Uint8Array(
          Math.max(wanted + (wanted >>> 2), MIN_CAPACITY),
        );
        bytes.set(this.bytes.subarray(shift, this.length));
        this.bytes = bytes;
        this.view = new DataView(bytes.buffer);
      } else {
        this.bytes.copyWithin(0, shift, this.length);
      }
      this.length = kept;
    }
    return shift;
  }

  /** Reads from another's buffer, in place of chunks. Each call gives all the input so far. */
  share(bytes: Uint8Array, ended: boolean): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.length = bytes.length;
    this.ended = ended;
  }

  /** Whether making room for `count` more bytes may drop those before `keep`, and move the rest. */
  mayMove(count: number, keep: number): boolean {
    return this.length + count > this.bytes.length ||
      keep > Math.max(MANY_SPENT_BYTES, 4 * (this.length - keep));
  }
}
