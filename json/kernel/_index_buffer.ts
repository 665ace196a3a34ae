import { type BufferLease, BufferPool } from "../../memory/buffer_pool.ts";

const NO_WORDS = /* @__PURE__ */ new Int32Array(0);

/** Small indexes are cut from a shared slab, since an array of their own would cost more than the parse. */
const SLAB_WORDS = 4096;
const SMALL_WORDS = 1024;

let slab = NO_WORDS;
let slabUsed = 0;
/** The small index that was released last. Even a new view costs a sixth of a small parse on Bun. */
let spare: Int32Array = NO_WORDS;

/** The words of an index, as the kernel or the reader writes them. */
export class IndexBuffer {
  words: Int32Array = NO_WORDS;
  /** How many words are written. */
  size = 0;
  #lease: BufferLease | undefined;

  /** Makes room for `capacity` words in all. */
  grow(capacity: number): void {
    const lease = capacity > SMALL_WORDS
      ? BufferPool.shared.rent(4 * capacity)
      : undefined;
    let words: Int32Array;
    if (lease !== undefined) {
      words = new Int32Array(lease.bytes.buffer, 0, lease.bytes.length >>> 2);
    } else if (capacity <= spare.length) {
      words = spare;
      spare = NO_WORDS;
    } else {
      if (slabUsed + capacity > slab.length) {
        slab = new Int32Array(SLAB_WORDS);
        slabUsed = 0;
      }
      words = slab.subarray(slabUsed, slabUsed += capacity);
    }
    if (this.size > 0) words.set(this.words.subarray(0, this.size));
    this.#lease?.dispose();
    this.#lease = lease;
    this.words = words;
  }

  /** Moves the words to an array of their own, of just their size. */
  detach(): void {
    this.words = new Int32Array(this.words.subarray(0, this.size));
    this.#lease?.dispose();
    this.#lease = undefined;
  }

  /** Gives the words back to the pool. */
  release(): void {
    if (this.#lease === undefined && this.words.length <= SMALL_WORDS) {
      spare = this.words;
    }
    this.#lease?.dispose();
    this.#lease = undefined;
    this.words = NO_WORDS;
    this.size = 0;
  }
}
