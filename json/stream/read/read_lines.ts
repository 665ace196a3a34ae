// JSON Lines. `LineParser` collects chunks in a buffer, and finds where the whole
// lines end; `LineValues` turns those into items. Only the last, unfinished line
// is held between chunks, and one that passes `maxValueBytes` is reported at once
// and then dropped as it arrives.

import type { BytesLike } from "../../../_internal/bytes.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import { type Position, toLocation } from "../../_core/place.ts";
import { findLineEnd, isLineEnd } from "../../_core/scanners.ts";
import { type Settings, toSettings } from "../../_core/settings.ts";
import type { Tape } from "../../document/_tape.ts";
import type { Fault, JsonError } from "../../json_error.ts";
import { advanceByKernel } from "../../kernel/_text.ts";
import { InputBuffer } from "../../reader/_cursor.ts";
import { tooLarge } from "../../reader/_syntax.ts";
import { checkCallback } from "../../reader/_utf8_chunks.ts";
import {
  copyChunks,
  DeferredTransformStream,
  pullThrough,
} from "../_transform_stream.ts";
import {
  BadItem,
  type Batches,
  BatchIterator,
  type BatchParser,
  type ErrorHandler,
} from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { LineValues } from "./_line_values.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/** Options for {@linkcode readLines}. */
export interface ReadLinesOptions extends ItemOptions {
  /**
   * Called for each bad line, in its turn, and awaited if it returns a promise.
   * Then reading goes on. Without it the error is thrown. A line that only does
   * not fit `type` goes to `onInvalid` instead, if that is given.
   */
  onError?: (error: JsonError) => void;
}

/**
 * Streams JSON Lines: one value on each line.
 *
 * LF, CRLF and CR end a line, blank lines are passed over, and the last line
 * needs no line end. An error's `line` and `offset` count from the start of the
 * source, and its `pointer` from the line's value. Memory and cancelling are as
 * for `readItems`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readLines } from "@ferrule/core/json";
 *
 * const log = new Blob(['{"n": 1}\r\n{"n": oops}\r\n\r\n{"n": 3}']);
 * const seen: unknown[] = [];
 * for await (const row of readLines(log, { onError: (error) => seen.push(error.line) })) {
 *   seen.push(row);
 * }
 * assert.deepEqual(seen, [{ n: 1 }, 2, { n: 3 }]);
 * ```
 */
export function readLines<
  const Options extends ReadLinesOptions = ReadLinesOptions,
>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<ItemOf<Options>> {
  const settings = toSettings(options);
  const parser = new LineParser(settings, options) as BatchParser<never>;
  return new BatchIterator(source, parser, settings, options);
}

/**
 * `readLines` as a `TransformStream`, for `pipeThrough`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadLinesStream } from "@ferrule/core/json";
 *
 * const rows = new Blob(["[1]\n[2]\n"]).stream().pipeThrough(new ReadLinesStream());
 * const kept = [];
 * for await (const row of rows) kept.push(row);
 * assert.deepEqual(kept, [[1], [2]]);
 * ```
 */
export class ReadLinesStream<
  const Options extends ReadLinesOptions = ReadLinesOptions,
> extends DeferredTransformStream<BytesLike, ItemOf<Options>> {
  /** Takes the options of `readLines`. */
  constructor(options?: Options) {
    super(copyChunks());
    pullThrough(this, (bytes) => readLines(bytes, options));
  }
}

const UNFINISHED_LINE: Fault = {
  code: "syntax",
  detail: "the line ends before its value does",
  remedy:
    "JSON Lines has one whole value on each line, so read values that span lines " +
    "with readValues, or the items of a JSON array with readItems",
};

const CROWDED_LINE: Fault = {
  code: "syntax",
  detail: "the line holds more than one value",
  remedy:
    "put each on a line of its own, or read joined values with readValues",
};

const ARRAY_OF_ROWS: Fault = {
  code: "syntax",
  detail:
    "the input is one JSON array of objects, not JSON Lines; read it with readItems, " +
    "or if the array really is one row, end it with a line break",
};

/** Whether a value is an array of several objects, as `JSON.stringify(rows)` writes. */
function isArrayOfRows(tape: Tape): boolean {
  const items = tape.isArray(0) ? tape.children(0) : [];
  return items.length > 1 && items.every((item) => tape.isObject(item));
}

/** Reads JSON Lines from chunks. */
class LineParser implements BatchParser<unknown> {
  readonly #buffer = new InputBuffer();
  readonly #lines: LineValues;
  readonly #onError: ErrorHandler | undefined;
  /** Where the first unread line starts. */
  #at = 0;
  /** The rest of a line that was too long is being dropped. */
  #dropping = false;

  constructor(settings: Settings, options: ReadLinesOptions | undefined) {
    this.#onError = checkCallback("onError", options?.onError);
    const decoder = new ItemDecoder(settings, options);
    this.#lines = new LineValues(settings, decoder, this.#onError);
    this.#buffer.advance = advanceByKernel;
  }

  *feed(chunk: Uint8Array | undefined, encoding: string): Batches<unknown> {
    const buffer = this.#buffer;
    if (chunk !== undefined) this.#at -= buffer.append(chunk, this.#at);
    const { bytes, length } = buffer;
    // Lines before `end` are whole. Only the new bytes can hold a line end.
    let end = length;
    if (chunk !== undefined) {
      while (end > length - chunk.length && !isLineEnd(bytes[end - 1]!)) end--;
      if (end === length - chunk.length) end = this.#at;
    }

    while (this.#at < end) {
      if (isLineEnd(bytes[this.#at]!)) {
        this.#at++;
        this.#dropping = false;
      } else if (this.#dropping) {
        this.#at = this.#lineEnd(end);
      } else if (!(yield* this.#readMany(end))) {
        yield* this.#readOne(this.#lineEnd(end), encoding);
      }
    }
    if (this.#dropping) {
      this.#at = length;
    } else if (length - this.#at > this.#lines.settings.maxValueBytes) {
      this.#dropping = true;
      yield* this.#readOne(length, encoding);
    }
  }

  #lineEnd(end: number): number {
    return findLineEnd(this.#buffer.view, this.#at, end);
  }

  /** Delivers the lines that the kernel takes, and tells whether there were any. */
  *#readMany(end: number): Batches<unknown, boolean> {
    const start = this.#at;
    const most = Math.min(end, start + this.#lines.settings.maxValueBytes);
    this.#at = yield* this.#lines.readMany(this.#buffer, start, most);
    return this.#at > start;
  }

  /** Delivers the one line that ends at `end`, or reports it. */
  *#readOne(end: number, encoding: string): Batches<unknown> {
    const position = this.#buffer.positionAt(this.#at);
    const line = this.#buffer.bytes.subarray(this.#at, end);
    this.#at = end;
    let tape: Tape | undefined;
    try {
      tape = this.#parse(line, position, encoding, end === this.#buffer.length);
    } catch (error) {
      yield new BadItem(error, this.#onError);
    }
    if (tape !== undefined) yield* this.#lines.decode(tape);
  }

  #parse(
    line: Uint8Array,
    position: Position,
    encoding: string,
    last: boolean,
  ): Tape | undefined {
    const { makeError, maxValueBytes } = this.#lines.settings;
    if (line.length > maxValueBytes) {
      throw makeError(tooLarge("line", maxValueBytes), {
        pointer: "",
        location: toLocation(position),
      });
    }
    const tape = this.#lines.index(
      line,
      position,
      encoding,
      CROWDED_LINE,
      last ? undefined : UNFINISHED_LINE,
    );
    if (
      tape !== undefined && last && position.line === 1 && isArrayOfRows(tape)
    ) {
      throw tape.error(ARRAY_OF_ROWS, 0);
    }
    return tape;
  }
}
