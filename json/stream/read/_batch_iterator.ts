// The asynchronous half of every reading stream, and the only code in them that
// awaits. Parsing is synchronous: a `BatchParser` takes a chunk and gives the
// results that it completes, in arrays called batches. The iterator hands these
// out one by one, and reads the next chunk only when they are used up.
//
// A fault that reading can get past comes between the batches, as a `BadItem`. So
// its handler is called only once the results before it have been taken.
//
// However the iteration ends, the source is cancelled and its lock released.

import { Unproxied } from "../../../_internal/base_classes.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import { START, toLocation } from "../../_core/place.ts";
import type { Settings } from "../../_core/settings.ts";
import { errorAt, type Fault, JsonError } from "../../json_error.ts";
import type { StreamOptions } from "../../options.ts";
import { Utf8Chunks } from "../../reader/_utf8_chunks.ts";

/** Takes the error of a bad item, so that reading can go on. It may return a promise. */
export type ErrorHandler = (error: JsonError) => unknown;

/** An item, line or event that gives an error in place of a result. Without a handler, that ends the stream. */
export class BadItem {
  error: JsonError;
  readonly handler: ErrorHandler | undefined;
  /** Whether it is sound JSON that does not fit `type`. */
  readonly isMisfit: boolean;

  /** It throws `error` on if that is no fault in the data. */
  constructor(
    error: unknown,
    handler: ErrorHandler | undefined,
    isMisfit = false,
  ) {
    if (!(error instanceof JsonError)) throw error;
    this.error = error;
    this.handler = handler;
    this.isMisfit = isMisfit;
  }
}

/** Each step gives results, a bad item, or a promise to await before any more are asked for. */
export type Batches<T, Return = void> = Generator<
  T[] | BadItem | Promise<void>,
  Return
>;

/** Waits for `promise`, or until `signal` aborts. */
function untilAborted(
  promise: Promise<unknown>,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  if (signal === undefined) return promise;
  return new Promise((resolve, reject) => {
    if (signal.aborted) resolve(undefined);
    else signal.addEventListener("abort", resolve, { once: true });
    promise.then(resolve, reject)
      .then(() => signal.removeEventListener("abort", resolve));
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
  /** Whether the input has had a value, for a parser that may give no result for one. */
  readonly sawValue?: boolean;
}

const FAILED_REQUEST: Fault = {
  code: "truncated",
  detail: "the request failed, and its response has no JSON",
};

const FINISHED: IteratorReturnResult<undefined> = {
  value: undefined,
  done: true,
};

/** Makes an iterator fit for `for await`. It is made in a call, for the reason that `IterableBase` gives. */
const SelfIterable = /* @__PURE__ */ (() => {
  return class extends Unproxied {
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
  /** Whether there has been no result and no bad item so far. */
  #silent = true;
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
        } else if (step?.value instanceof BadItem) {
          const { error, handler } = step.value;
          if (handler === undefined) throw error;
          this.#silent = false;
          const result = handler(this.#chunks.withStatus(error));
          if (typeof Object(result).then === "function") {
            await untilAborted(Promise.resolve(result), this.#signal);
          }
        } else if (step?.done === false) {
          if (step.value.length === 0) continue;
          this.#batch = step.value;
          this.#index = 0;
          this.#silent = false;
          return this.#take();
        } else if (this.#sourceEnded) {
          if (this.#chunks.status && this.#silent && !this.#parser.sawValue) {
            throw errorAt(FAILED_REQUEST, {
              pointer: "",
              location: toLocation(START),
            });
          }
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
      throw this.#chunks.withStatus(error);
    } finally {
      this.#refilling = false;
    }
  }
}
