import { typeError } from "../../../_internal/argument.ts";
import {
  openIterator,
  type OpenSource,
  openStream,
  type ReadResult,
  waitBriefly,
} from "../../../_internal/open_source.ts";
import {
  type JsonElement,
  tapeOf,
  tokenOf,
} from "../../document/json_element.ts";
import { CHUNK_BYTES } from "../../writer/_destination.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { EXPECT } from "../../writer/_structure.ts";
import { Base64Pieces, TextPieces } from "../../writer/_pieces.ts";
import { copyTokens } from "../../writer/_copy_tokens.ts";
import { applyToJson } from "../../values/write/_to_json.ts";
import {
  type AsyncSource,
  isIterable,
  type Step,
  Walker,
} from "../../values/write/_walker.ts";
import { writerOver } from "../../values/json_writer.ts";
import type { Producer } from "./_output_stream.ts";
import type { WriteType } from "./write_stream_options.ts";

/** Long text and bytes go out this many characters or bytes at a time. */
const PIECE_LENGTH = 48 * 1024;

/** A walker that stops after each chunk, and waits for async iterables and promises. */
export class StreamWalker extends Walker implements Producer {
  awaited: unknown = undefined;
  /** The result of what was last awaited. */
  #result: unknown;

  constructor(out: Emitter) {
    super(out);
    this.limit = CHUNK_BYTES;
  }

  protected override mustWait(): boolean {
    return this.awaited !== undefined || this.out.at >= CHUNK_BYTES;
  }

  settle(result: unknown): void {
    this.awaited = undefined;
    this.#result = result;
  }

  cancel(reason: unknown): Promise<void> {
    Promise.resolve(this.awaited).catch(() => {});
    return waitBriefly(Promise.allSettled(this.closeIterators(reason)));
  }

  /** Plans to write each of `items` on a line of its own. An async source is opened now. */
  planLines(
    items: Iterable<unknown> | AsyncSource,
    write: (item: unknown) => boolean,
  ): void {
    const { out } = this;
    const endLine = (): true => {
      out.putAscii(out.settings.newline);
      out.expect = EXPECT.ROOT;
      out.line++;
      return true;
    };
    const writeLine = (item: unknown): boolean =>
      write(item) ? endLine() : this.later(endLine);
    out.line = 1;
    this.later(this.#each(items, writeLine));
  }

  /** How a top-level value is written: by `type`, or without one as `serialize` does. */
  rootWriter(type: WriteType<never> | undefined): (value: unknown) => boolean {
    if (type === undefined) return (value) => this.root(value);
    if (typeof type?.write !== "function") {
      throw typeError(
        "use options",
        "type",
        type,
        "a contract, or have a write method",
      );
    }
    const writer = writerOver(this.out);
    const write = (out: Emitter, value: unknown): void => {
      type.write(writer, value as never);
      if (out.expect === EXPECT.NOTHING && out.depth === 0) return;
      throw new TypeError(
        'Cannot write JSON: "type" did not write one whole value',
      );
    };
    this.out.streaming = true;
    return (value) => this.#typed(write, value);
  }

  /** Runs `write`, which cannot be suspended, and then fills the arrays that it left empty. */
  #typed(
    write: (out: Emitter, value: unknown) => void,
    value: unknown,
  ): boolean {
    write(this.out, value);
    return this.out.hole === undefined || this.#fillHoles();
  }

  #fillHoles(): false {
    const { out } = this;
    const end = out.save();
    const steps: Step[] = [() => (out.restore(end), true)];
    for (let { hole } = out; hole !== undefined; hole = hole.previous) {
      const { items, writeItem, start } = hole;
      // What follows the hole's closing bracket is put aside until the hole is filled.
      const rest = out.bytes.slice(start.mark.at + 1, out.at);
      out.at = start.mark.at;
      steps.push(() => (out.putBytes(rest), true), () => {
        out.restore(start);
        const write = (item: unknown): boolean => this.#typed(writeItem, item);
        return this.#each(items as AsyncSource, write)();
      });
    }
    out.hole = undefined;
    for (const step of steps.reverse()) this.later(step);
    return false;
  }

  /** The step that writes each of `items` and closes their container. */
  #each(
    items: Iterable<unknown> | AsyncSource,
    write: (item: unknown) => boolean,
  ): Step {
    return isIterable(items)
      ? () => this.iterate(items[Symbol.iterator](), write)
      : this.#open(items, write);
  }

  protected override asyncItems(source: AsyncSource): boolean {
    this.enter(source).startArray();
    return this.#open(source, (item) => this.item(item))();
  }

  /** Opens `source`, and gives the step that writes its items and closes their container. */
  #open(source: AsyncSource, write: (item: unknown) => boolean): Step {
    const opened = open(source);
    this.iterators.push({ return: (reason) => close(opened, reason) });
    const ask = (): false => {
      // An answer that nobody awaits yet could fail unheard.
      if (this.out.at >= CHUNK_BYTES) return this.later(ask);
      this.awaited = opened.next() ?? null;
      return this.later(take);
    };
    const take = (): boolean => {
      const { done, value } = this.#result as ReadResult;
      if (!done) return write(value) ? ask() : this.later(ask);
      this.iterators.pop();
      opened.release?.();
      return this.finish();
    };
    return ask;
  }

  protected override promise(value: Promise<unknown>): boolean {
    this.awaited = value;
    const key = this.out.key?.toString() ?? this.out.count;
    return this.later(() => this.value(applyToJson(this.#result, key)));
  }

  protected override longString(text: string): boolean {
    const pieces = new TextPieces(this.out);
    return this.#inPieces(
      text.length,
      (start, end, last) => pieces.put(text.slice(start, end), last),
    );
  }

  protected override bytes(source: Uint8Array): boolean {
    if (source.length <= PIECE_LENGTH) return super.bytes(source);
    const pieces = new Base64Pieces(this.out);
    return this.#inPieces(
      source.length,
      (start, end, last) => pieces.put(source.subarray(start, end), last),
    );
  }

  #inPieces(
    length: number,
    put: (start: number, end: number, last: boolean) => void,
  ): boolean {
    let at = 0;
    const step = (): boolean => {
      put(at, at += PIECE_LENGTH, at >= length);
      return at >= length || this.later(step);
    };
    return step();
  }

  protected override element(element: JsonElement): boolean {
    let token = tokenOf(element);
    const end = tapeOf(element).next(token);
    const step = (): boolean => {
      // Asking for the tape each time notices a document that was disposed meanwhile.
      token = copyTokens(this.out, tapeOf(element), token, end, CHUNK_BYTES);
      return token === end || this.later(step);
    };
    return step();
  }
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

function close(source: OpenSource, reason: unknown): unknown {
  const cancelled = source.cancel(reason);
  source.release?.();
  return cancelled;
}
