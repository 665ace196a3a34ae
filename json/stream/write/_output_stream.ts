// The `ReadableStream` of `serializeToStream`, `writeLines` and `reformat`. It asks
// a `Producer` for output only while a read is waiting, which is what keeps memory
// flat. A chunk goes out when it is full, when the work is done, or when the
// producer has waited for its source for a whole turn of the event loop.

import { typeError } from "../../../_internal/argument.ts";
import { LINE_FEED } from "../../_core/ascii.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { CHUNK_BYTES } from "../../writer/_output.ts";

/** Work that writes to an emitter a chunk at a time, and sometimes waits for a source. */
export interface Producer {
  readonly out: Emitter;
  /** Writes until it is done, which gives true, or has a chunk, or has set `awaited`. */
  resume(): boolean;
  /** What must be awaited, and its result given to `settle`, before the work can go on. */
  readonly awaited: unknown;
  settle(result: unknown): void;
  /** Closes the sources that are open. It never rejects. */
  cancel(reason: unknown): Promise<void>;
}

/** A stream of what `open`'s producer writes. It works only while a read is waiting. */
export function outputStream(
  open: () => Producer,
  signal?: AbortSignal,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  if (signal != null && typeof signal.addEventListener !== "function") {
    throw typeError("use options", "signal", signal, "an AbortSignal");
  }
  return new ReadableStream(new OutputSource(open(), signal), {
    highWaterMark: 0,
  });
}

type Controller = ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;

class OutputSource {
  readonly #producer: Producer;
  readonly #signal: AbortSignal | undefined;
  #controller!: Controller;
  /** How much of the emitter's bytes has been sent. */
  #sent = 0;
  /** Nothing more will be written. */
  #done = false;
  /** The error to end with, once the lines before it have been read. */
  #failure: { error: unknown } | undefined;
  /** The stream has been closed, cancelled or errored. */
  #ended = false;
  /** Runs out when the event loop gets a turn, which shows that the source is idle. */
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  /** The read that is waiting has had its chunk. */
  #served = false;

  constructor(producer: Producer, signal: AbortSignal | undefined) {
    this.#producer = producer;
    this.#signal = signal;
  }

  start(controller: Controller): void {
    this.#controller = controller;
    if (this.#signal?.aborted) this.#onAbort();
    else this.#signal?.addEventListener("abort", this.#onAbort);
  }

  async pull(): Promise<void> {
    const producer = this.#producer;
    const { output } = producer.out;
    this.#served = false;
    try {
      while (!this.#done && output.at - this.#sent < CHUNK_BYTES) {
        if (this.#sent > 0) this.#dropSent();
        if (producer.awaited === undefined) {
          this.#done = producer.resume();
        } else {
          if (output.at > 0) this.#idleTimer ??= setTimeout(this.#send, 0);
          producer.settle(await producer.awaited);
        }
        if (this.#served || this.#ended) return;
      }
    } catch (error) {
      await this.#fail(error);
    } finally {
      this.#clearTimer();
    }
    if (!this.#ended && !this.#served) this.#deliver();
  }

  async cancel(reason: unknown): Promise<void> {
    this.#end();
    // The call may come from inside the producer's work, which must stop first.
    await undefined;
    await this.#producer.cancel(reason);
  }

  #deliver(): void {
    const { at } = this.#producer.out.output;
    if (this.#sent < at) this.#send();
    else if (this.#failure) this.#error(this.#failure.error);
    if (this.#done && this.#sent === at && !this.#failure) {
      this.#end();
      this.#controller.close();
    }
  }

  readonly #send = (): void => {
    const { bytes, at } = this.#producer.out.output;
    const start = this.#sent;
    this.#sent = Math.min(at, start + CHUNK_BYTES);
    this.#served = true;
    this.#controller.enqueue(bytes.slice(start, this.#sent));
  };

  #dropSent(): void {
    const { output } = this.#producer.out;
    output.bytes.copyWithin(0, this.#sent, output.at);
    output.at -= this.#sent;
    this.#sent = 0;
  }

  /** Whole lines are still good, but the start of a value is of no use. */
  #fail(error: unknown): Promise<void> {
    const { output, line } = this.#producer.out;
    this.#clearTimer();
    this.#done = true;
    this.#failure = { error };
    const written = output.bytes.subarray(0, output.at);
    output.at = line > 0 ? written.lastIndexOf(LINE_FEED) + 1 : 0;
    return this.#producer.cancel(error);
  }

  readonly #onAbort = (): void => {
    const { reason } = this.#signal!;
    this.#error(reason);
    this.cancel(reason);
  };

  #error(error: unknown): void {
    this.#end();
    this.#controller.error(error);
  }

  #end(): void {
    this.#ended = true;
    this.#clearTimer();
    this.#signal?.removeEventListener("abort", this.#onAbort);
  }

  #clearTimer(): void {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = undefined;
  }
}
