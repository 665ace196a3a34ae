import { waitBriefly } from "../../../_internal/chunk_reader.ts";
import type { Writing } from "../../values/write/_writing.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import type { Producer } from "./_output_stream.ts";

/** Runs the tasks of a `Writing` for a stream. */
export class ValueProducer implements Producer {
  readonly out: Emitter;
  awaited: unknown = undefined;
  readonly #to: Writing;

  constructor(to: Writing) {
    this.out = to.out;
    this.#to = to;
  }

  resume(): boolean {
    const to = this.#to;
    if (to.resume()) return true;
    // With a chunk to deliver first, the source's answer could fail unheard.
    if (!to.mustPause) this.awaited = to.question!() ?? null;
    return false;
  }

  settle(result: unknown): void {
    this.awaited = undefined;
    this.#to.answer(result);
  }

  cancel(reason: unknown): Promise<void> {
    Promise.resolve(this.awaited).catch(() => {});
    return waitBriefly(Promise.allSettled(this.#to.abandon(reason)));
  }
}
