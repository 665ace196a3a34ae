// Takes one whole value out of input that may still be arriving.
//
// A `Capture` waits for the value to arrive in a tokenizer's buffer, and indexes
// it. The tokenizer stays at the value's start meanwhile, and so keeps its bytes.
// They are scanned once, as they come: by the kernel, or if that declines, by a
// second tokenizer that looks ahead. Neither reports a fault. When the value is
// taken, the first tokenizer reads a faulty one itself, so the error is the same
// however the input was cut.
//
// Streams use captures directly. `takeValue` uses one for a `JsonReader`.

import { typeError } from "../../_internal/argument.ts";
import { ARRAY, COMMENT, END, NO_TOKEN } from "../_core/tag.ts";
import { JsonError } from "../json_error.ts";
import { IndexScan } from "../kernel/_kernel.ts";
import { COMPLETE, ONE_VALUE, STARVED } from "../kernel/_protocol.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { JsonReader, tokenizerOf } from "../reader/json_reader.ts";
import { indexWhole } from "./_parse.ts";
import { checkNames, indexTokens, singleOrigin, Tape } from "./_tape.ts";

/**
 * An index can be eight times the size of its text. Past this many words, a
 * value that may yet pass `maxValueBytes` is only validated until it is whole.
 */
const MAX_UNFINISHED_WORDS = 0x800000;
/** The tokenizer may stop this far short of the end of its input, in a cut literal or escape. */
const LOOKAHEAD = 16;

/** Waits for one value to arrive in a tokenizer's buffer, and indexes it. */
export class Capture {
  readonly #tokenizer: Tokenizer;
  readonly #tape: Tape;
  /** Where the value starts in the input. */
  readonly #offset: number;
  readonly #maxDepth: number;
  /** The kernel's scan, unless it has declined or the value is a scalar that is whole already. */
  #scan: IndexScan | undefined;
  #lookahead: Tokenizer | undefined;
  #state: "arriving" | "whole" | "faulty" = "arriving";

  /** `tokenizer` is on the value's first token, or has run out of input in it. */
  constructor(tokenizer: Tokenizer) {
    const { bytes, base, start, settings, depth, tag } = tokenizer;
    this.#tokenizer = tokenizer;
    this.#tape = new Tape(bytes, settings);
    this.#offset = base + start;
    this.#maxDepth = settings.maxDepth - depth;
    if (tag !== NO_TOKEN && tag < ARRAY) this.#state = "whole";
    else this.#scan = new IndexScan(ONE_VALUE, this.#maxDepth, this.#tape);
  }

  /** Scans what has come. True means that `take` has all it needs, to give the value or its error. */
  ready(): boolean {
    if (this.#state === "arriving") {
      const { bytes, base, length } = this.#tokenizer;
      const input = bytes.subarray(this.#offset - base, length);
      if (this.#scan !== undefined) this.#scanWithKernel(this.#scan, input);
      if (this.#scan === undefined) this.#lookAhead(input);
    }
    return this.#state !== "arriving";
  }

  /**
   * Moves the tokenizer from the value's first token to its last, and gives the
   * value's tape, over the tokenizer's own bytes. A fault is thrown here. The
   * input must be whole, or `ready` must have been true.
   */
  take(pointer: string = this.#tokenizer.pointer): Tape {
    this.ready();
    const tokenizer = this.#tokenizer;
    const { start, depth, tag } = tokenizer;
    const tape = this.#tape;
    const scan = tag >= ARRAY ? this.#scan : undefined;
    tape.origin = singleOrigin(tokenizer.positionAt(start), pointer);
    tokenizer.hold();
    if (tag >= ARRAY && this.#state === "faulty") tokenizer.skipTo(depth);
    else if (scan !== undefined) tokenizer.passContainer(start + scan.consumed);
    else indexTokens(tape, tokenizer, start);
    tokenizer.release();
    tape.bytes = tokenizer.bytes.subarray(start, tokenizer.at);
    // A very large value has only been validated so far.
    if (tape.size === 0) indexWhole(tape);
    return tape;
  }

  #scanWithKernel(scan: IndexScan, input: Uint8Array): void {
    const { maxBytes, ended } = this.#tokenizer;
    const status = scan.advance(input.subarray(0, maxBytes));
    if (status === COMPLETE) {
      this.#state = "whole";
    } else if (
      status === STARVED && (ended || input.length > maxBytes + LOOKAHEAD)
    ) {
      // The value is cut off, or is certain to be longer than the limit.
      this.#state = "faulty";
    } else if (status !== STARVED || input.length > maxBytes) {
      // The kernel has declined, or the value is so near the limit that only a tokenizer can tell.
      this.#scan = undefined;
    } else if (this.#tape.size > MAX_UNFINISHED_WORDS) {
      scan.index = undefined;
      this.#tape.release();
    }
  }

  #lookAhead(input: Uint8Array): void {
    const { settings, ended, whole } = this.#tokenizer;
    // Whole input has no limit to pass, so its index may be built up to a fault.
    if (whole) return void (this.#state = "whole");
    const lookahead = this.#lookahead ??= new Tokenizer({
      ...settings,
      maxDepth: this.#maxDepth,
    });
    lookahead.share(input, ended);
    try {
      if (lookahead.heldFrom < 0) {
        if (!lookahead.next()) return;
        lookahead.hold();
      }
      if (!lookahead.skipTo(0)) return;
      lookahead.release();
      this.#state = "whole";
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      this.#state = "faulty";
    }
  }
}

/**
 * For each reader that ran out of input in a value, that value's capture, and
 * the offset at which the reader stood. Without it, each new try would start on
 * the value again, and many small chunks would take quadratic time.
 */
const unfinished = /* @__PURE__ */ new WeakMap<
  Tokenizer,
  { offset: number; capture: Capture }
>();

/**
 * Indexes the value that a reader stands on or before, and leaves the reader on
 * its last token. If the input runs out, it leaves the reader as it was.
 */
export function takeValue(reader: JsonReader): Tape | undefined {
  if (!(reader instanceof JsonReader)) {
    throw typeError("parse a value", "reader", reader, "a JsonReader");
  }
  const tokenizer = tokenizerOf(reader);
  const { offset } = reader;
  const earlier = unfinished.get(tokenizer);
  let capture = earlier?.offset === offset ? earlier.capture : undefined;
  if (capture?.ready() === false) return undefined;
  if (earlier !== undefined) unfinished.delete(tokenizer);

  const bookmark = reader.save();
  let found = true;
  while (
    found &&
    (tokenizer.tag === NO_TOKEN || tokenizer.tag === COMMENT ||
      tokenizer.atName)
  ) {
    found = reader.read();
  }
  if (reader.done || tokenizer.tag === END) {
    reader.restore(bookmark);
    throw new TypeError(
      'Cannot parse a value: "reader" stands at the end of its container or input',
    );
  }
  if (found || tokenizer.inStringValue) capture ??= new Capture(tokenizer);
  if (!found || !capture!.ready()) {
    if (capture !== undefined) unfinished.set(tokenizer, { offset, capture });
    reader.restore(bookmark);
    return undefined;
  }
  const tape = capture!.take();
  if (!tokenizer.whole) tape.bytes = tape.bytes.slice();
  checkNames(tape, 0);
  return tape;
}

/** As {@linkcode takeValue}, where the value must be there in full. */
export function takeWholeValue(reader: JsonReader): Tape {
  const tape = takeValue(reader);
  if (tape !== undefined) return tape;
  throw new TypeError(
    'Cannot parse a value: "reader" needs more input; push it first, or use JsonDocument.tryParseValue',
  );
}
