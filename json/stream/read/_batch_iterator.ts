// The asynchronous half of every reading stream, and the only code in them that
// awaits. Parsing is synchronous: a `BatchParser` takes a chunk and gives the
// results that it completes, in arrays called batches. The iterator hands these
// out one by one, and reads the next chunk only when they are used up.
//
// However the iteration ends, the source is cancelled and its lock released.

import type { ByteSource } from "../../../memory/byte_source.ts";
import type { Settings } from "../../_core/settings.ts";
import type { StreamOptions } from "../../options.ts";
import { Utf8Chunks } from "../../reader/_utf8_chunks.ts";

/** Each step gives results, or a promise to await before any more are asked for. It never rejects. */
export type Batches<T, Return = void> = Generator<T[] | Promise<void>, Return>;

/** Waits for `promise`, or until `signal` aborts. */
function untilAborted(
  promise: Promise<void>,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (signal === undefined) return promise;
  return new Promise((resolve) => {
    const stop = (): void => {
      signal.removeEventListener("abort", stop);
      resolve();
    };
    signal.addEventListener("abort", stop);
    if (signal.aborted) stop();
    else promise.then(stop);
  });
}

/** Turns UTF-8 into results, without waiting for anything. */
export interface BatchParser<T> {
  /**
   * Copies a chunk in, or with `undefined`, ends the input. The generator gives
   * the results that this completes, and throws a fault after those before it.
   */
  feed(chunk: Uint8Array | undefined, encoding: string): Batches<T>;
  /** Set once the input has marked its own end. The rest of the source is then cancelled. */
  readonly finished?: boolean;
}

const FINISHED: IteratorReturnResult<undefined> = {
  value: undefined,
  done: true,
};

/** Makes an iterator fit for `for await`. It is made in a call, for the reason that `IterableBase` gives. */
const SelfIterable = /* @__PURE__ */ (() => {
  return class {
    [Symbol.asyncIterator](): this {
      return this;
    }
  };
})();

/**
 * Pulls chunks through a parser as its results are asked for.
 *
 * An async generator would spend several promises on each result. This one
 * awaits once a chunk, and otherwise hands out a promise that is already settled.
 */
export class BatchIterator<T> extends SelfIterable
  implements AsyncIterableIterator<T> {
  readonly #chunks: Utf8Chunks;
  readonly #parser: BatchParser<T>;
  readonly #signal: AbortSignal | undefined;
  #batches: Batches<T> | undefined;
  #batch: (T | undefined)[] = [];
  #index = 0;
  #sourceEnded = false;
  #finished = false;
  /** Whether a refill is under way, and the latest one, behind which further calls of `next` queue. */
  #refilling = false;
  #refilled: Promise<IteratorResult<T>> | undefined;

  /** Opens the source. Call it last, since a bad option must leave the source unlocked. */
  constructor(
    source: ByteSource,
    parser: BatchParser<T>,
    settings: Settings,
    options: StreamOptions | undefined,
  ) {
    super();
    this.#chunks = new Utf8Chunks(source, settings, options);
    this.#parser = parser;
    this.#signal = options?.signal;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#refilling) {
      const retry = (): Promise<IteratorResult<T>> => this.next();
      return this.#refilled!.then(retry, retry);
    }
    if (this.#index < this.#batch.length && !this.#signal?.aborted) {
      return Promise.resolve(this.#take());
    }
    if (this.#finished) return Promise.resolve(FINISHED);
    this.#refilling = true;
    return this.#refilled = this.#refill();
  }

  /** Stops early. `reason` is what the source is cancelled with. */
  async return(reason?: unknown): Promise<IteratorResult<T>> {
    this.#finished = true;
    this.#batch = [];
    this.#batches = undefined;
    await this.#chunks.cancel(reason);
    return FINISHED;
  }

  #take(): IteratorYieldResult<T> {
    const value = this.#batch[this.#index] as T;
    this.#batch[this.#index++] = undefined;
    return { value, done: false };
  }

  async #refill(): Promise<IteratorResult<T>> {
    try {
      while (!this.#finished) {
        this.#signal?.throwIfAborted();
        const step = this.#batches?.next();
        if (step?.value instanceof Promise) {
          await untilAborted(step.value, this.#signal);
        } else if (step?.done === false) {
          this.#batch = step.value;
          this.#index = 0;
          if (step.value.length > 0) return this.#take();
        } else if (this.#sourceEnded) {
          this.#finished = true;
        } else if (this.#parser.finished) {
          await this.return();
        } else {
          const chunk = await this.#chunks.read();
          this.#sourceEnded = chunk === undefined;
          this.#batches = this.#parser.feed(chunk, this.#chunks.encoding);
        }
      }
      return FINISHED;
    } catch (error) {
      await this.return(error);
      throw error;
    } finally {
      this.#refilling = false;
    }
  }
}
