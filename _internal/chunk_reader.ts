import { describe, typeError } from "./argument.ts";
import { checkAttached } from "./attached.ts";
import { isBytes, plainBytes } from "./bytes.ts";
import { isBytesLike, segmentsOf } from "./bytes_like.ts";
import {
  type OpenSource,
  openSource,
  type ReadResult,
  waitBriefly,
} from "./open_source.ts";

/**
 * Reads a `ByteSource` a chunk at a time, and cleans up after it.
 *
 * However reading ends, the source's lock is released and the signal is no
 * longer listened to. An abort or a bad chunk also cancels the source, once.
 */
export class ChunkReader {
  /** Absent once reading has ended. */
  #source: OpenSource | undefined;
  readonly #signal: AbortSignal | undefined;
  #failure: { error: unknown } | undefined;
  /** The rest of a `ByteSequence` that the source gave as one chunk, last first. */
  #segments: Uint8Array[] = [];
  /** The two ends of the pending read. */
  #resolve: ((chunk: Uint8Array | undefined) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;

  /** Locks `source`, or throws a `TypeError` if it cannot be read. */
  constructor(source: unknown, signal?: AbortSignal) {
    if (signal != null && typeof signal.addEventListener !== "function") {
      throw typeError("read bytes", "signal", signal, "an AbortSignal");
    }
    this.#source = openSource(source);
    this.#signal = signal;
    if (signal?.aborted) this.#onAbort();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  /**
   * The next chunk, or `undefined` at the end. A chunk is a plain `Uint8Array`
   * over the source's memory, may be empty, and is valid until the next read.
   * Only one read may be pending.
   */
  read(): Promise<Uint8Array | undefined> {
    // A promise of our own lets an abort settle it while the source hangs.
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure.error);
      if (this.#source === undefined) return resolve(undefined);
      if (this.#resolve) {
        throw new TypeError("Cannot read bytes: another read is pending");
      }
      if (this.#segments.length > 0) return resolve(this.#segments.pop());
      this.#resolve = resolve;
      this.#reject = reject;
      try {
        const result = this.#source.next();
        if ("then" in result) result.then(this.#onResult, this.#onError);
        else this.#onResult(result);
      } catch (error) {
        this.#onError(error);
      }
    });
  }

  /**
   * Cancels the source unless reading has ended, and settles a pending read
   * with `undefined`. It never rejects, and waits only briefly for the source.
   */
  cancel(reason?: unknown): Promise<void> {
    if (this.#source === undefined) return Promise.resolve();
    return waitBriefly(this.#cancelSource(reason));
  }

  readonly #onResult = (result: ReadResult | undefined): void => {
    if (this.#source === undefined) return;
    if (result?.done) return this.#detach()?.release?.();
    let chunk = result?.value;
    try {
      if (!isBytes(chunk) && isBytesLike(chunk)) {
        this.#segments = [...segmentsOf("read bytes", "chunk", chunk)]
          .reverse();
        chunk = this.#segments.pop() ?? new Uint8Array(0);
      }
      checkChunk(chunk);
    } catch (error) {
      return this.#fail(error);
    }
    const resolve = this.#resolve!;
    this.#resolve = this.#reject = undefined;
    resolve(plainBytes(chunk));
  };

  readonly #onError = (error: unknown): void => {
    if (this.#source === undefined) return;
    this.#failure = { error };
    this.#detach()?.release?.();
  };

  readonly #onAbort = (): void => this.#fail(this.#signal!.reason);

  #fail(error: unknown): void {
    this.#failure = { error };
    this.#cancelSource(error);
  }

  async #cancelSource(reason: unknown): Promise<void> {
    const source = this.#detach()!;
    try {
      const cancelled = source.cancel(reason);
      source.release?.();
      await cancelled;
    } catch {
      // A failure to clean up must not hide the reason for stopping.
    }
  }

  /** Ends reading: settles the pending read, and hands over the source. */
  #detach(): OpenSource | undefined {
    const source = this.#source;
    this.#source = undefined;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    if (this.#failure) this.#reject?.(this.#failure.error);
    else this.#resolve?.(undefined);
    this.#resolve = this.#reject = undefined;
    return source;
  }
}

function checkChunk(chunk: unknown): asserts chunk is Uint8Array {
  if (isBytes(chunk)) return checkAttached("read bytes", "chunk", chunk);
  const remedy = typeof chunk === "string"
    ? "; read it without decoding it to text"
    : "";
  throw new TypeError(
    `Cannot read bytes: "source" gave ${
      describe(chunk)
    } where a Uint8Array was expected${remedy}`,
  );
}
