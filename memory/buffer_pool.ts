import { checkCount, checkOptions } from "../_internal/argument.ts";
import {
  DisposableBase,
  type DisposeMethod,
  Unproxied,
} from "../_internal/base_classes.ts";

/** Size class `n` holds buffers of `2 ** n` bytes. */
const SMALLEST_CLASS = 6;
const LARGEST_CLASS = 30;
/** 64 MiB. */
const DEFAULT_MAX_RETAINED_BYTES = 0x400_0000;

/** Options for {@linkcode BufferPool}. */
export interface BufferPoolOptions {
  /** The most that the pool keeps while idle. The default is 64 MiB. */
  maxRetainedBytes?: number;
  /** Whether to zero each buffer as it comes back. The default is `false`. */
  clear?: boolean;
}

/** The use of one pooled buffer, until it is disposed. */
export interface BufferLease extends DisposeMethod {
  /**
   * The whole buffer, at `byteOffset` 0, which may be longer than was asked
   * for. Throws a `TypeError` after disposal, when views of it are invalid too.
   */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Gives the buffer back, as the end of a `using` block does. Later calls do nothing. */
  dispose(): void;
}

let shared: BufferPool | undefined;

/**
 * Lends out buffers, to save the allocation and page faults of fresh ones.
 *
 * Sizes are powers of two from 64 bytes to 1 GiB; a larger request is met
 * exactly and never kept. Unless the pool clears, a buffer holds whatever its
 * last renter left. A lease that is never disposed is simply collected.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { BufferPool } from "@ferrule/core/memory";
 *
 * const pool = new BufferPool();
 * {
 *   using lease = pool.rent(1000);
 *   assert.equal(lease.bytes.length, 1024);
 * }
 * assert.equal(pool.retainedBytes, 1024);
 * ```
 */
export class BufferPool extends Unproxied {
  /** The idle buffers: a stack for each size class that has had one. */
  #stacks: Uint8Array<ArrayBuffer>[][] = [];
  #retainedBytes = 0;
  readonly #maxRetainedBytes: number;
  readonly #clear: boolean;

  /** Creates an empty pool. */
  constructor(options: BufferPoolOptions = {}) {
    super();
    checkOptions("create pool", options, "{ maxRetainedBytes }");
    const { maxRetainedBytes = DEFAULT_MAX_RETAINED_BYTES, clear = false } =
      options;
    if (maxRetainedBytes !== Infinity) {
      checkCount("create pool", "maxRetainedBytes", maxRetainedBytes);
    }
    this.#maxRetainedBytes = maxRetainedBytes;
    this.#clear = clear;
  }

  /** The pool that the library itself uses. It does not clear. */
  static get shared(): BufferPool {
    return shared ??= new BufferPool();
  }

  /** The size of the idle buffers. */
  get retainedBytes(): number {
    return this.#retainedBytes;
  }

  /** Lends a buffer of at least `minLength` bytes. */
  rent(minLength: number): BufferLease {
    checkCount("rent buffer", "minLength", minLength);
    return new Lease(this.#take(minLength), this.#put);
  }

  /** Lets go of the idle buffers. Open leases stay valid. */
  trim(): void {
    this.#stacks = [];
    this.#retainedBytes = 0;
  }

  #take(minLength: number): Uint8Array<ArrayBuffer> {
    if (minLength > 1 << LARGEST_CLASS) return new Uint8Array(minLength);
    const sizeClass = sizeClassOf(minLength);
    const bytes = this.#stacks[sizeClass]?.pop();
    if (bytes === undefined) return new Uint8Array(1 << sizeClass);
    this.#retainedBytes -= 1 << sizeClass;
    return bytes;
  }

  readonly #put = (bytes: Uint8Array<ArrayBuffer>): void => {
    const { length } = bytes;
    // A buffer that its renter transferred away has no length.
    if (length === 0) return;
    if (this.#clear) bytes.fill(0);
    if (length > 1 << LARGEST_CLASS) return;
    if (this.#retainedBytes + length > this.#maxRetainedBytes) return;
    this.#retainedBytes += length;
    (this.#stacks[sizeClassOf(length)] ??= []).push(bytes);
  };
}

function sizeClassOf(length: number): number {
  return length <= 1 << SMALLEST_CLASS
    ? SMALLEST_CLASS
    : 32 - Math.clz32(length - 1);
}

type GiveBack = (bytes: Uint8Array<ArrayBuffer>) => void;

/** Never reused, so that a stale lease cannot give back a later renter's buffer. */
class Lease extends DisposableBase implements BufferLease {
  readonly #giveBack: GiveBack;
  #bytes: Uint8Array<ArrayBuffer> | undefined;

  constructor(bytes: Uint8Array<ArrayBuffer>, giveBack: GiveBack) {
    super();
    this.#giveBack = giveBack;
    this.#bytes = bytes;
  }

  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.#bytes === undefined) {
      throw new TypeError("Cannot use lease: it has been disposed");
    }
    return this.#bytes;
  }

  dispose(): void {
    const bytes = this.#bytes;
    if (bytes === undefined) return;
    this.#bytes = undefined;
    this.#giveBack(bytes);
  }
}
