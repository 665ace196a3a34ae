// The event-stream format of the HTML standard ("Parsing an event stream"), with
// no regard to what the data is. A stream is lines. `data:`, `event:` and `id:`
// lines describe an event, a blank line ends it, and other lines mean nothing.
//
// Since the standard ignores lines that it does not know, an API's error reply
// would read as a stream with no events. So the framer keeps track of such lines,
// and `otherFormat` says what the input is instead.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import {
  CARRIAGE_RETURN,
  COLON,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  RECORD_SEPARATOR,
  SPACE,
} from "../../_core/ascii.ts";
import { findLineEnd, matchLength } from "../../_core/scanners.ts";
import { DEFAULT_SETTINGS } from "../../_core/settings.ts";
import {
  BOM_LENGTH,
  decodeAscii,
  decodeUtf8,
  findInvalidUtf8,
  startsWithBom,
} from "../../_core/utf8.ts";
import { type Fault, faultIn, JsonError } from "../../json_error.ts";
import { advanceByKernel } from "../../kernel/_text.ts";
import { InputBuffer } from "../../reader/_cursor.ts";
import { badEncoding, tooLarge } from "../../reader/_syntax.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";

/** The length of `data: `, which does not count towards `maxValueBytes`. */
const PREFIX_BYTES = 6;
const FIELDS = ["data", "event", "id", "retry"] as const;
type Field = typeof FIELDS[number];

/** One event, or one fault, by its place in the framer's buffer. It holds until the next `push`. */
export interface Frame {
  readonly event: string;
  readonly id: string;
  /** Where its first line of data starts and its last one ends, or where the fault is. */
  readonly start: number;
  readonly end: number;
  /** If the data has several lines: the start and end of each. */
  readonly lines: readonly number[] | undefined;
  readonly fault: Fault | undefined;
}

/** The event that the end of the input cuts off. */
export interface Remainder {
  /** Its frame, if it has data or a fault. */
  readonly frame: Frame | undefined;
  /** Whether it has another field, or the start of one. */
  readonly begun: boolean;
  /** Where the lines of no known field that the input ends in start, or -1. */
  readonly unknownFrom: number;
}

/** Cuts UTF-8 into frames. It holds only the event under way. */
export class Framer {
  readonly buffer: InputBuffer = new InputBuffer();
  /** The encoding that the input was converted from, for messages. */
  encoding = "utf-8";
  /** Whether any line so far has a meaning in the format. */
  sawField = false;
  readonly #maxBytes: number;
  #frames: Frame[] = [];
  /** Where the next line starts, and how far it is known to have no end. */
  #at = 0;
  #searchedTo = 0;
  #afterReturn = false;
  #id = "";

  // The event under way.
  #type = "";
  /** Whether it has an `event` or `id` line. */
  #begun = false;
  /** The start and end of each line of its data, in the first `#dataSize` items. */
  readonly #data: number[] = [];
  #dataSize = 0;
  /** Where its first line of data starts, or without data, the latest stretch of lines of no known field; or -1. */
  #heldFrom = -1;
  /** It has had a fault, and its data is being dropped. */
  #faulty = false;
  /** The rest of a line that was too long is being dropped. */
  #droppingLine = false;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.buffer.advance = advanceByKernel;
  }

  /** Copies a chunk in. */
  push(chunk: Uint8Array): void {
    const shift = this.buffer.append(
      chunk,
      this.#heldFrom < 0 ? this.#at : this.#heldFrom,
    );
    if (shift === 0) return;
    this.#at -= shift;
    this.#searchedTo -= shift;
    if (this.#heldFrom >= 0) this.#heldFrom -= shift;
    for (let i = 0; i < this.#dataSize; i++) this.#data[i]! -= shift;
  }

  /** The frames that the whole lines so far complete. */
  take(): Frame[] {
    const { base, bytes, length, view } = this.buffer;
    let at = this.#at;
    if (base + at === 0 && length >= BOM_LENGTH && startsWithBom(bytes)) {
      at = BOM_LENGTH;
    }
    while (at < length) {
      if (this.#afterReturn && bytes[at] === LINE_FEED) {
        this.#afterReturn = false;
        at++;
        continue;
      }
      const end = findLineEnd(view, Math.max(at, this.#searchedTo), length);
      if (!this.#droppingLine) this.#checkSize(at, end);
      if (end === length) break;
      if (this.#droppingLine) this.#droppingLine = false;
      else if (end === at) this.#dispatch();
      else this.#line(at, end);
      this.#afterReturn = bytes[end] === CARRIAGE_RETURN;
      at = end + 1;
    }
    this.#at = this.#droppingLine ? length : at;
    this.#searchedTo = length;
    if (this.#droppingLine) this.#afterReturn = false;
    const frames = this.#frames;
    this.#frames = [];
    return frames;
  }

  /** Ends the input, and tells what follows its last blank line. */
  finish(): Remainder {
    const { bytes, length } = this.buffer;
    const at = this.#at;
    const cutField = at < length &&
      FIELDS.some((field) =>
        matchLength(bytes, at, length, field) === length - at
      );
    if (at < length && !cutField) this.#line(at, length);
    const unknownFrom = this.#dataSize === 0 ? this.#heldFrom : -1;
    const begun = (this.#begun || cutField) && !this.#faulty;
    this.#dispatch();
    return { frame: this.#frames.pop(), begun, unknownFrom };
  }

  #line(start: number, end: number): void {
    const { bytes } = this.buffer;
    const field = fieldAt(bytes, start, end);
    if (field === undefined) {
      if (bytes[start] === COLON) this.#noteField();
      else if (this.#heldFrom < 0 && !this.#faulty) this.#heldFrom = start;
      return;
    }
    this.#noteField();
    let value = Math.min(start + field.length + 1, end);
    if (value < end && bytes[value] === SPACE) value++;

    if (field === "data") {
      if (this.#faulty) return;
      if (this.#dataSize === 0) this.#heldFrom = start;
      this.#data[this.#dataSize++] = value;
      this.#data[this.#dataSize++] = end;
    } else if (field === "event") {
      this.#begun = true;
      this.#type = this.#text(value, end) ?? "";
    } else if (field === "id") {
      this.#begun = true;
      const id = this.#text(value, end);
      if (id !== undefined && !id.includes("\0")) this.#id = id;
    }
  }

  /** The stream goes on as events, so the lines of no known field before this one were not its end. */
  #noteField(): void {
    this.sawField = true;
    if (this.#dataSize === 0) this.#heldFrom = -1;
  }

  #dispatch(): void {
    const data = this.#data;
    const size = this.#dataSize;
    // An error in plain JSON may have blank lines after it, and still be the end of the stream.
    const mayBeError = size === 0 && this.#heldFrom >= 0 &&
      startsJson(this.buffer.bytes[this.#heldFrom]!);
    if (size > 0) {
      this.#frames.push({
        event: this.#type || "message",
        id: this.#id,
        start: data[0]!,
        end: data[size - 1]!,
        lines: size > 2 ? data.splice(0, size) : undefined,
        fault: undefined,
      });
    }
    this.#type = "";
    this.#dataSize = 0;
    if (!mayBeError) this.#heldFrom = -1;
    this.#begun = this.#faulty = false;
  }

  #checkSize(lineStart: number, end: number): void {
    const start = this.#heldFrom < 0 ? lineStart : this.#heldFrom;
    if (end - start - PREFIX_BYTES <= this.#maxBytes || end === lineStart) {
      return;
    }
    this.#droppingLine = true;
    this.#fail(tooLarge("event", this.#maxBytes), start);
  }

  /** The text of a field's value, unless that is not valid. */
  #text(start: number, end: number): string | undefined {
    const { bytes } = this.buffer;
    // Fast path: types and ids are nearly always short ASCII, which needs no decoder.
    let seen = 0;
    for (let at = start; at < end; at++) seen |= bytes[at]!;
    if (fastPaths && seen < 0x80) return decodeAscii(bytes, start, end);
    const invalid = findInvalidUtf8(bytes, start, end);
    if (invalid < 0) return decodeUtf8(bytes, start, end);
    this.#fail(badEncoding(bytes[invalid]!, this.encoding), start);
    return undefined;
  }

  /** Reports the event under way, once, and drops its data. */
  #fail(fault: Fault, at: number): void {
    if (!this.#faulty) {
      this.#frames.push({
        event: "",
        id: "",
        start: at,
        end: at,
        lines: undefined,
        fault,
      });
    }
    this.#faulty = true;
    this.#dataSize = 0;
    this.#heldFrom = -1;
  }
}

/** The known field that a line has: its name is all of the line, or all before a colon. */
function fieldAt(
  bytes: Uint8Array,
  start: number,
  end: number,
): Field | undefined {
  let field: Field | undefined;
  for (let i = 0; i < FIELDS.length && field === undefined; i++) {
    if (FIELDS[i]!.charCodeAt(0) === bytes[start]) field = FIELDS[i];
  }
  if (field === undefined) return undefined;
  const after = start + field.length;
  return matchLength(bytes, start, end, field) === field.length &&
      (after === end || bytes[after] === COLON)
    ? field
    : undefined;
}

/** How much of the input a message quotes. */
const QUOTED_BYTES = 400;
const LESS_THAN = 0x3c;
const GZIP_START = 0x1f;

/** Whether `byte` opens a JSON object or array. */
export function startsJson(byte: number): boolean {
  return byte === OPEN_BRACE || byte === OPEN_BRACKET;
}

/** Whether input that starts with `byte` is JSON, HTML or gzip. */
export function startsOtherFormat(byte: number): boolean {
  return startsJson(byte) || byte === RECORD_SEPARATOR || byte === LESS_THAN ||
    byte === GZIP_START;
}

/**
 * The fault for `input`, or `undefined` if more of it should come first, so that
 * the message does not depend on how it was cut.
 */
export function otherFormat(
  input: Uint8Array,
  ended: boolean,
): Fault | undefined {
  const head = input.subarray(0, QUOTED_BYTES);
  const tokenizer = new Tokenizer({
    ...DEFAULT_SETTINGS,
    multipleValues: true,
  });
  tokenizer.push(head);
  let whole = false;
  let advice: string | undefined;
  try {
    whole = tokenizer.next() && tokenizer.skipTo(0);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    advice = faultIn(error).remedy;
  }
  if (!startsJson(input[0]!)) {
    const detail = "the input is not server-sent events";
    // The tokenizer knows the other formats by their first byte.
    return startsOtherFormat(input[0]!)
      ? { code: "syntax", detail, remedy: advice }
      : {
        code: "syntax",
        detail: `${detail}: ${quote(input)}`,
        remedy: "check the URL and the response's status",
      };
  }
  if (!whole && !ended && input.length <= QUOTED_BYTES) return undefined;
  const text = whole ? quote(head.subarray(0, tokenizer.at)) : quote(input);
  return {
    code: "syntax",
    detail: `the input is plain JSON, not server-sent events: ${text}`,
    remedy: "check the response's status, and read it with deserialize, " +
      "or several values with readLines or readValues",
  };
}

/** The start of `input` on one line, for a message. */
export function quote(input: Uint8Array): string {
  const head = input.subarray(0, QUOTED_BYTES);
  const text = decodeUtf8(head, 0, head.length).replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return head.length < input.length ? `${text}…` : text;
}
