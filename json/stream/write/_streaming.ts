// Connects a `Writing` to a stream. `STREAMING` is what a stream does with the
// values that cannot be written at once: async iterables, promises and long
// strings. `ValueProducer` runs the tasks that those leave, a chunk at a time.

import {
  openIterator,
  type OpenSource,
  openStream,
  type ReadResult,
  waitBriefly,
} from "../../../_internal/chunk_reader.ts";
import { type AsyncSource, isIterable } from "../../values/_to_json.ts";
import { type Streaming, type Write, Writing } from "../../values/_writing.ts";
import { Base64Pieces, Emitter, TextPieces } from "../../writer/_emitter.ts";
import { CHUNK_BYTES } from "../../writer/_output.ts";
import type { Producer } from "./_output_stream.ts";

/** Long text and bytes go out this many characters or bytes at a time. */
const PIECE_LENGTH = 49_152;

const STREAMING: Streaming = {
  items(to, source, write): void {
    to.out.startArray();
    writeEach(to, source as AsyncSource, write);
    to.close();
  },

  promised(to, promise, write): void {
    // A thenable may start its work each time that it is awaited.
    to.after(() => Promise.resolve(promise), (value) => write(to, value));
  },

  long(to, value): void {
    if (typeof value === "string") {
      inPieces(to, new TextPieces(to.out), value, 0);
    } else inPieces(to, new Base64Pieces(to.out), value, 0);
  },

  sequel(first, suspended, mark): Writing {
    const out = new Emitter(suspended.out.settings);
    out.continueFrom(suspended.out, mark);
    // What goes before the unfinished value has been written there.
    out.beginValue().at = 0;
    const sequel = new Writing(out, STREAMING, first.limit);
    relayLater(first, sequel);
    return sequel;
  },
};

/** A call that writes a chunk at a time, and can wait for its sources. */
export function streamWriting(out: Emitter): Writing {
  return new Writing(out, STREAMING, CHUNK_BYTES);
}

/** Writes each item of a sync or async source. The source is opened now. */
export function writeEach(
  to: Writing,
  source: Iterable<unknown> | AsyncSource,
  write: Write,
): void {
  if (isIterable(source)) return to.each(source[Symbol.iterator](), write);
  const opened = open(source);
  const ask = (): unknown => opened.next();
  const close = (reason: unknown): unknown => {
    const cancelled = opened.cancel(reason);
    opened.release?.();
    return cancelled;
  };
  const take = (answer: unknown): void => {
    if ((answer as ReadResult).done) return opened.release?.();
    try {
      write(to, (answer as ReadResult).value);
    } finally {
      to.after(ask, take, close);
    }
  };
  to.after(ask, take, close);
}

function open(source: AsyncSource): OpenSource {
  if (!("getReader" in source)) {
    return openIterator(source[Symbol.asyncIterator](), source);
  }
  if (!source.locked) return openStream(source);
  throw new TypeError(
    "Cannot write JSON: a stream is locked to another reader",
  );
}

function inPieces<T extends string | Uint8Array>(
  to: Writing,
  pieces: { put(piece: T, last: boolean): void },
  value: T,
  start: number,
): void {
  do {
    const end = start + PIECE_LENGTH;
    const piece = typeof value === "string"
      ? value.slice(start, end)
      : value.subarray(start, end);
    pieces.put(piece as T, end >= value.length);
    start = end;
  } while (start < value.length && !to.mustPause);
  if (start < value.length) to.later(() => inPieces(to, pieces, value, start));
}

/** When `to` gets this far, passes on all that `sequel` writes, and then goes on from its end. */
function relayLater(to: Writing, sequel: Writing): void {
  const close = (reason: unknown): unknown =>
    Promise.allSettled(sequel.abandon(reason));
  const relay = (): void => {
    const { output } = sequel.out;
    let done = false;
    try {
      done = sequel.resume();
      to.out.output.putBytes(output.bytes, 0, output.at);
      output.at = 0;
    } finally {
      const { question } = sequel;
      if (done) to.out.continueFrom(sequel.out);
      else if (question === undefined) to.later(relay, close);
      else to.after(question, answer, close);
    }
  };
  const answer = (value: unknown): void => {
    sequel.answer(value);
    relay();
  };
  to.later(relay, close);
}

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
