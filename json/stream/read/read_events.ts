// Server-sent events whose data is JSON. A `Framer`, which knows the event format
// and nothing of JSON, says where each event's data lies in the stream's buffer.
// `EventParser` then turns these frames into events.
//
// All that lies between one line of data and the next, `data:` included, is
// overwritten with spaces in that buffer. What is left is JSON in which every byte
// has its true line and column. Nearly all events have one line of data, so it is
// read as JSON Lines, by the code of `readLines`. An event with several lines of
// data, or one that the kernel declines, is read alone.

import type { ByteSource } from "../../../memory/byte_source.ts";
import * as ascii from "../../_core/ascii.ts";
import { toLocation } from "../../_core/place.ts";
import { matchLength, skipSpace } from "../../_core/scanners.ts";
import { type Settings, toSettings } from "../../_core/settings.ts";
import { STRING } from "../../_core/tag.ts";
import {
  BOM_LENGTH,
  decodeUtf8,
  findInvalidUtf8,
  startsWithBom,
} from "../../_core/utf8.ts";
import type { Tape } from "../../document/_tape.ts";
import {
  errorAt,
  type Fault,
  faultIn,
  JsonError,
  type Place,
  placeIn,
  withNote,
} from "../../json_error.ts";
import { badEncoding } from "../../reader/_syntax.ts";
import { checkCallback } from "../../reader/_utf8_chunks.ts";
import {
  BadItem,
  type Batches,
  BatchIterator,
  type BatchParser,
  type ErrorHandler,
} from "./_batch_iterator.ts";
import {
  type Frame,
  Framer,
  otherFormat,
  quote,
  startsJson,
  startsOtherFormat,
} from "./_event_framer.ts";
import { FORMS, ItemDecoder } from "./_item_decoder.ts";
import { LineValues } from "./_line_values.ts";
import type { ItemOf } from "./item_options.ts";
import type { ReadLinesOptions } from "./read_lines.ts";

/** Options for {@linkcode readEvents}. `onError` is called for each bad event. */
export interface ReadEventsOptions extends Omit<ReadLinesOptions, "as"> {
  /**
   * What each event's data is: JSON in one of the forms of other streams, or
   * the text as it was sent.
   *
   * @default {"value"}
   */
  as?: "value" | "element" | "bytes" | "text";
}

/** One server-sent event. */
export interface ServerEvent<T = unknown> {
  /** Its type, which is `"message"` unless the server names another. */
  event: string;
  /** The last `id` that the server has sent, or `""` if there is none. */
  id: string;
  /** Its data. */
  data: T;
}

/**
 * Streams server-sent events whose data is JSON, by the rules of the HTML standard.
 *
 * Data of `[DONE]` ends the stream and events with no data are passed over, except
 * under `as: "text"`. An event that the input leaves unfinished is delivered if
 * its data is a whole object, array or string, and is otherwise a `truncated`
 * error. Errors, memory and cancelling are as for `readLines`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readEvents } from "@ferrule/core/json";
 *
 * const reply = new Response('event: delta\ndata: {"text": "Hi"}\n\ndata: [DONE]\n\n');
 * const events = [];
 * for await (const event of readEvents(reply)) events.push(event);
 * assert.deepEqual(events, [{ event: "delta", id: "", data: { text: "Hi" } }]);
 * ```
 */
export function readEvents<
  const Options extends ReadEventsOptions = ReadEventsOptions,
>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<
  ServerEvent<Options extends { as: "text" } ? string : ItemOf<Options>>
> {
  const settings = toSettings(options);
  const parser = new EventParser(settings, options) as BatchParser<never>;
  return new BatchIterator(source, parser, settings, options);
}

// `blank` uses these for each byte, and V8 loads an imported constant at each use.
const CARRIAGE_RETURN = ascii.CARRIAGE_RETURN;
const LINE_FEED = ascii.LINE_FEED;
const SPACE = ascii.SPACE;

const DONE = "[DONE]";

const UNFINISHED_DATA: Fault = {
  code: "syntax",
  detail: "the event's data ends before its value does",
  remedy:
    'if events carry fragments of one value, read them with as: "text" into a PartialJson',
};

const CROWDED_DATA: Fault = {
  code: "syntax",
  detail: "the event's data holds more than one value",
  remedy: "end each event with a blank line",
};

const UNFINISHED_EVENT: Fault = {
  code: "truncated",
  detail: "the input ends inside an event",
  remedy: "it may have been cut off",
};

/** Reads server-sent events from chunks. */
class EventParser implements BatchParser<ServerEvent> {
  finished = false;
  readonly #framer: Framer;
  readonly #form: string;
  readonly #values: LineValues;
  readonly #onError: ErrorHandler | undefined;
  /** How much of the input is known to be white space, or -1 once something else has shown it to be events. */
  #leadingSpace = 0;
  /** The index of the first of the frames being delivered that has given neither an item nor an error. */
  #next = 0;

  constructor(settings: Settings, options: ReadEventsOptions | undefined) {
    this.#onError = checkCallback("onError", options?.onError);
    const decoder = new ItemDecoder(settings, options, [...FORMS, "text"]);
    this.#framer = new Framer(settings.maxValueBytes);
    this.#form = decoder.form;
    this.#values = new LineValues(settings, decoder, this.#onError);
  }

  *feed(chunk: Uint8Array | undefined, encoding: string): Batches<ServerEvent> {
    const framer = this.#framer;
    framer.encoding = encoding;
    if (chunk !== undefined) framer.push(chunk);
    if (this.#leadingSpace >= 0 && !this.#mayBeEvents(chunk === undefined)) {
      return;
    }
    yield* this.#deliver(framer.take());
    if (chunk === undefined && !this.finished) yield* this.#finish();
  }

  /** Throws if the input starts as another format. False means that it does, but the error needs more of it. */
  #mayBeEvents(ended: boolean): boolean {
    const { base, bytes, length } = this.#framer.buffer;
    const from = this.#leadingSpace === 0 && startsWithBom(bytes)
      ? BOM_LENGTH
      : this.#leadingSpace - base;
    const at = skipSpace(bytes, from, length);
    this.#leadingSpace = base + at;
    if (at === length) return true;
    if (startsOtherFormat(bytes[at]!)) return this.#refuse(at, ended);
    this.#leadingSpace = -1;
    return true;
  }

  #refuse(at: number, ended: boolean): false {
    const { bytes, length } = this.#framer.buffer;
    const fault = otherFormat(bytes.subarray(at, length), ended);
    if (fault !== undefined) throw errorAt(fault, this.#placeAt(at));
    return false;
  }

  /** Deals with what follows the last blank line. */
  *#finish(): Batches<ServerEvent> {
    const framer = this.#framer;
    const { bytes, length } = framer.buffer;
    const { frame, begun, unknownFrom } = framer.finish();
    const last = frame && this.#ifEnded(frame);
    if (last) return yield* this.#deliver([last]);
    const unknown = unknownFrom < 0
      ? length
      : skipSpace(bytes, unknownFrom, length);
    // Some servers end a stream with an error in plain JSON.
    if (unknown < length && (!framer.sawField || startsJson(bytes[unknown]!))) {
      this.#refuse(unknown, true);
    }
    if (frame === undefined && !begun) return;
    yield this.#bad(UNFINISHED_EVENT, length);
  }

  /**
   * What to deliver for a frame that lacks its blank line, unless it may have been
   * cut off. No more could have been added to an object, an array or a string.
   */
  #ifEnded(frame: Frame): Frame | undefined {
    if (frame.fault || this.#isDone(frame)) return frame;
    try {
      const tape = this.#index(frame, this.#joined(frame));
      return tape !== undefined && tape.tag(0) >= STRING ? frame : undefined;
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      // A server that sends no blank lines makes one event of all its values.
      if (faultIn(error) === CROWDED_DATA) {
        return this.#form === "text"
          ? { ...frame, fault: CROWDED_DATA }
          : frame;
      }
      // Any other fault is the event's own, and delivering it finds that again.
      return error.code === "syntax" || error.code === "truncated"
        ? undefined
        : frame;
    }
  }

  #isDone({ start, end }: Frame): boolean {
    return end - start === DONE.length &&
      matchLength(this.#framer.buffer.bytes, start, end, DONE) === DONE.length;
  }

  #deliver(frames: Frame[]): Batches<ServerEvent> {
    return this.#form === "text"
      ? this.#deliverText(frames)
      : this.#deliverJson(this.#keepJson(frames));
  }

  *#deliverJson(frames: Frame[]): Batches<ServerEvent> {
    const { buffer } = this.#framer;
    // The frames from `first` up to `last` have one line of data each.
    let last = 0;
    for (this.#next = 0; this.#next < frames.length;) {
      const first = this.#next;
      last = Math.max(last, first);
      while (last < frames.length && isOneLiner(frames[last]!)) last++;
      if (last > first) {
        const end = Math.min(frames[last - 1]!.end + 1, buffer.length);
        const items = this.#values.readMany(buffer, frames[first]!.start, end);
        yield* this.#pair(items, frames);
      }
      if (this.#next === first) {
        yield* this.#pair(this.#readOne(frames[first]!), frames);
        this.#next = first + 1;
      }
    }
  }

  /** Drops the frames that are empty or follow `[DONE]`, and leaves only the data of the others in the buffer. */
  #keepJson(frames: Frame[]): Frame[] {
    const { bytes } = this.#framer.buffer;
    const kept: Frame[] = [];
    let previousEnd = -1;
    for (const frame of frames) {
      const { start, end, lines } = frame;
      if (this.#isDone(frame)) {
        this.finished = true;
        break;
      }
      if (frame.fault === undefined) {
        for (let i = 2; lines !== undefined && i < lines.length; i += 2) {
          blank(bytes, lines[i - 1]!, lines[i]!);
        }
        if (skipSpace(bytes, start, end) === end) continue;
        if (previousEnd >= 0) blank(bytes, previousEnd, start);
      }
      previousEnd = frame.fault ? -1 : end;
      kept.push(frame);
    }
    return kept;
  }

  /** Gives the item of a frame that the kernel did not take, or reports it. */
  *#readOne(frame: Frame): Batches<unknown> {
    if (frame.fault) return yield this.#bad(frame.fault, frame.start);
    let tape: Tape | undefined;
    try {
      tape = this.#index(
        frame,
        this.#framer.buffer.bytes.subarray(frame.start, frame.end),
      );
      // These bytes have spaces in place of `data:`, which would show in a copy of
      // them, and in a string that spans lines.
      if (
        tape && frame.lines &&
        (this.#form === "bytes" || tape.settings.controlCharacters === "allow")
      ) {
        tape = this.#index(frame, this.#joined(frame));
      }
    } catch (error) {
      return yield new BadItem(
        this.#withTextAdvice(error, frame),
        this.#onError,
      );
    }
    if (tape !== undefined) yield* this.#values.decode(tape);
  }

  /** Data that is wrong from its first byte is more likely text than damaged JSON. */
  #withTextAdvice(error: unknown, { start }: Frame): unknown {
    if (
      !(error instanceof JsonError) || error.code !== "syntax" ||
      error.offset !== this.#framer.buffer.base + start
    ) return error;
    const remedy = 'if the data is not JSON, pass as: "text"';
    return this.#values.settings.makeError(
      { ...faultIn(error), remedy },
      placeIn(error),
    );
  }

  #index(frame: Frame, data: Uint8Array): Tape | undefined {
    const { buffer, encoding } = this.#framer;
    return this.#values.index(
      data,
      buffer.positionAt(frame.start),
      encoding,
      CROWDED_DATA,
      UNFINISHED_DATA,
    );
  }

  /** Gives each item the fields of its frame, in the same array. A misfit is often the server's own error, so it is quoted. */
  *#pair(
    batches: Batches<unknown, unknown>,
    frames: Frame[],
  ): Batches<ServerEvent> {
    for (const batch of batches) {
      for (let i = 0; Array.isArray(batch) && i < batch.length; i++) {
        const { event, id } = frames[this.#next++]!;
        batch[i] = { event, id, data: batch[i] };
      }
      if (batch instanceof BadItem) {
        const frame = frames[this.#next++]!;
        if (batch.isMisfit) {
          const note = `the event's data is ${quote(this.#joined(frame))}`;
          batch.error = withNote(
            batch.error,
            note,
            this.#values.settings.makeError,
          );
        }
      }
      yield batch as ServerEvent[] | BadItem | Promise<void>;
    }
  }

  *#deliverText(frames: Frame[]): Batches<ServerEvent> {
    const { buffer: { bytes }, encoding } = this.#framer;
    let batch: ServerEvent[] = [];
    for (const frame of frames) {
      const { event, id, start, end, lines } = frame;
      const joined = lines && this.#joined(frame);
      const data = joined
        ? decodeUtf8(joined, 0, joined.length)
        : decodeUtf8(bytes, start, end);
      const invalid = data.includes("\ufffd")
        ? firstInvalid(bytes, lines ?? [start, end])
        : -1;
      const fault = invalid < 0
        ? frame.fault
        : badEncoding(bytes[invalid]!, encoding);
      if (fault === undefined) batch.push({ event, id, data });
      else {
        yield batch;
        batch = [];
        yield this.#bad(fault, Math.max(invalid, start));
      }
    }
    yield batch;
  }

  /** A frame's data as the standard has it, with a line feed between its lines. */
  #joined({ start, end, lines }: Frame): Uint8Array {
    const { bytes } = this.#framer.buffer;
    if (lines === undefined) return bytes.subarray(start, end);
    const joined = new Uint8Array(end - start);
    let length = 0;
    for (let i = 0; i < lines.length; i += 2) {
      if (i > 0) joined[length++] = LINE_FEED;
      joined.set(bytes.subarray(lines[i], lines[i + 1]), length);
      length += lines[i + 1]! - lines[i]!;
    }
    return joined.subarray(0, length);
  }

  #bad(fault: Fault, at: number): BadItem {
    return new BadItem(
      this.#values.settings.makeError(fault, this.#placeAt(at)),
      this.#onError,
    );
  }

  #placeAt(at: number): Place {
    const location = toLocation(this.#framer.buffer.positionAt(at));
    return { pointer: "", location };
  }
}

function isOneLiner({ fault, lines }: Frame): boolean {
  return fault === undefined && lines === undefined;
}

/** Overwrites a range with spaces, but for its line ends. */
function blank(bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (byte !== LINE_FEED && byte !== CARRIAGE_RETURN) bytes[at] = SPACE;
  }
}

/** The index of the first byte in `lines` that is not UTF-8, or -1. */
function firstInvalid(bytes: Uint8Array, lines: readonly number[]): number {
  for (let i = 0; i < lines.length; i += 2) {
    const invalid = findInvalidUtf8(bytes, lines[i]!, lines[i + 1]!);
    if (invalid >= 0) return invalid;
  }
  return -1;
}
