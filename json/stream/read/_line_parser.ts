import type { Fault } from "../../_core/fault.ts";
import { issueMaker } from "../../_core/issue.ts";
import { type Position, toLocation } from "../../_core/position.ts";
import type { Settings } from "../../_core/settings.ts";
import { Capture } from "../../document/_capture.ts";
import { Tape } from "../../document/_tape.ts";
import { valueScan } from "../../document/_values.ts";
import { JsonError } from "../../json_error.ts";
import { advanceByKernel, IndexScan, LINES } from "../../kernel/_door.ts";
import { InputBuffer, Tokenizer, tooLarge } from "../../reader/_door.ts";
import { isLineEnd } from "../../_core/scanners.ts";
import type { Batch, BatchParser } from "./_batch_iterator.ts";
import {
  type ErrorHandler,
  type ItemDecoder,
  report,
} from "./_item_decoder.ts";

const UNFINISHED_LINE: Fault = {
  code: "syntax",
  detail:
    "the line ends before its value does; JSON Lines has one whole value on each line, " +
    "so read a JSON array or object that spans lines with readItems or deserialize",
};

const CROWDED_LINE: Fault = {
  code: "syntax",
  detail: "the line holds more than one value; put each on a line of its own",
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

/**
 * Reads JSON Lines from chunks. The kernel takes runs of good lines, and any
 * other line gets a tokenizer to itself, so that a fault cannot spread.
 */
export class LineParser implements BatchParser<unknown> {
  readonly #buffer = new InputBuffer();
  readonly #settings: Settings;
  readonly #decoder: ItemDecoder;
  readonly #onError: ErrorHandler | undefined;
  /** Where the first unread line starts. */
  #at = 0;
  /** The rest of a line that was too long is being dropped. */
  #dropping = false;

  constructor(
    settings: Settings,
    decoder: ItemDecoder,
    onError?: ErrorHandler,
  ) {
    // A line with no value at all is blank, not truncated.
    this.#settings = {
      ...settings,
      multipleValues: true,
      makeError: onError ? issueMaker() : settings.makeError,
    };
    this.#buffer.advance = advanceByKernel;
    this.#decoder = decoder;
    this.#onError = onError;
  }

  *feed(
    chunk: Uint8Array | undefined,
    encoding: string,
  ): Generator<Batch<unknown>, void> {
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
      } else if (!(yield* this.#run(end))) {
        yield* this.#line(this.#lineEnd(end), encoding);
      }
    }
    if (this.#dropping) {
      this.#at = length;
    } else if (length - this.#at > this.#settings.maxValueBytes) {
      this.#dropping = true;
      yield* this.#line(length, encoding);
    }
  }

  #lineEnd(end: number): number {
    let at = this.#at;
    while (at < end && !isLineEnd(this.#buffer.bytes[at]!)) at++;
    return at;
  }

  /** Delivers the lines that the kernel takes, and tells whether there were any. */
  *#run(end: number): Generator<Batch<unknown>, boolean> {
    const settings = this.#settings;
    const start = this.#at;
    const bytes = this.#buffer.bytes.subarray(
      start,
      Math.min(end, start + settings.maxValueBytes),
    );
    if (this.#decoder.plain) {
      const scan = valueScan(LINES, settings);
      scan.advance(bytes);
      if (scan.entries === 0) return false;
      this.#at += scan.entriesEnd;
      yield scan.take();
      return true;
    }

    const tape = new Tape(bytes, settings);
    const scan = new IndexScan(LINES, settings.maxDepth, tape);
    scan.advance(bytes);
    const roots: number[] = [];
    for (let root = 0; roots.length < scan.entries; root = tape.next(root)) {
      roots.push(root);
    }
    tape.origin = {
      position: this.#buffer.positionAt(start),
      roots,
      pointerOf: () => "",
    };
    this.#at += scan.entriesEnd;
    yield* this.#decode(tape);
    return roots.length > 0;
  }

  /** Delivers the one line that ends at `end`, or reports it. */
  *#line(end: number, encoding: string): Generator<Batch<unknown>, void> {
    const position = this.#buffer.positionAt(this.#at);
    const line = this.#buffer.bytes.subarray(this.#at, end);
    this.#at = end;
    let tape: Tape | undefined;
    try {
      tape = this.#parse(line, position, encoding, end === this.#buffer.length);
    } catch (error) {
      yield* report(error, this.#onError);
    }
    if (tape !== undefined) yield* this.#decode(tape);
  }

  *#decode(tape: Tape): Generator<Batch<unknown>, void> {
    yield* this.#decoder.decode(tape, tape.origin.roots, this.#onError);
    if (!tape.kept) tape.release();
  }

  #parse(
    line: Uint8Array,
    position: Position,
    encoding: string,
    last: boolean,
  ): Tape | undefined {
    const { makeError, maxValueBytes } = this.#settings;
    if (line.length > maxValueBytes) {
      throw makeError(tooLarge("line", maxValueBytes), {
        pointer: "",
        location: toLocation(position),
      });
    }
    const tokenizer = new Tokenizer(this.#settings, line, position);
    tokenizer.encoding = encoding;
    try {
      if (!tokenizer.next()) return undefined;
      const tape = new Capture(tokenizer).take();
      if (tokenizer.next()) {
        throw makeError(CROWDED_LINE, tokenizer.placeAt(tokenizer.start));
      }
      if (last && position.line === 1 && isArrayOfRows(tape)) {
        throw tape.error(ARRAY_OF_ROWS, 0);
      }
      return tape;
    } catch (error) {
      if (last || !(error instanceof JsonError) || error.code !== "truncated") {
        throw error;
      }
      throw makeError(UNFINISHED_LINE, tokenizer.placeAt(line.length));
    }
  }
}
