// Turns whole lines into items, for JSON Lines and for the data of events.
//
// Lines need no walk. On the fast path, `readMany` gives the kernel as many as it
// will take. A line that it declines gets a tokenizer to itself in `index`, so
// that a fault cannot spread to the lines after it.

import type { Position } from "../../_core/place.ts";
import { findLineEnd } from "../../_core/scanners.ts";
import type { Settings } from "../../_core/settings.ts";
import { Capture } from "../../document/_capture.ts";
import { Tape } from "../../document/_tape.ts";
import { type Fault, issueMaker, JsonError } from "../../json_error.ts";
import { IndexScan } from "../../kernel/_kernel.ts";
import { LINES } from "../../kernel/_protocol.ts";
import type { InputBuffer } from "../../reader/_cursor.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";
import type { Batches, ErrorHandler } from "./_batch_iterator.ts";
import type { ItemDecoder } from "./_item_decoder.ts";

/** Reads the lines of one stream. */
export class LineValues {
  readonly settings: Settings;
  readonly #decoder: ItemDecoder;
  readonly #onError: ErrorHandler | undefined;

  constructor(
    settings: Settings,
    decoder: ItemDecoder,
    onError: ErrorHandler | undefined,
  ) {
    // A line with no value at all is blank, not truncated.
    this.settings = {
      ...settings,
      multipleValues: true,
      makeError: onError ? issueMaker() : settings.makeError,
    };
    this.#decoder = decoder;
    this.#onError = onError;
  }

  /**
   * Delivers the lines from `start` on that the kernel takes, and returns where
   * they end. Each that is not blank gives one item or one `BadItem`.
   */
  *readMany(
    buffer: InputBuffer,
    start: number,
    end: number,
  ): Batches<unknown, number> {
    const { settings } = this;
    let bytes = buffer.bytes.subarray(start, end);
    if (this.#decoder.builds(bytes, 0, bytes.length)) {
      const batchEnd = Math.min(start + this.#decoder.batchSize.bytes, end);
      const lineEnd = findLineEnd(buffer.view, batchEnd, end);
      const scan = this.#decoder.scan(LINES);
      bytes = bytes.subarray(0, lineEnd + 1 - start);
      scan.advance(bytes);
      const { entries, entriesEnd } = scan;
      const items = entries > 0 ? this.#decoder.takeBuilt(scan) : [];
      if (items !== undefined) {
        if (entries > 0) yield items;
        return start + entriesEnd;
      }
    }

    const tape = new Tape(bytes, settings);
    const scan = new IndexScan(LINES, settings.maxDepth, tape);
    scan.advance(bytes);
    const roots: number[] = [];
    for (let root = 0; roots.length < scan.entries; root = tape.next(root)) {
      roots.push(root);
    }
    tape.origin = {
      position: buffer.positionAt(start),
      roots,
      pointerOf: () => "",
    };
    yield* this.decode(tape);
    return start + scan.entriesEnd;
  }

  /**
   * Indexes the one value in `bytes`, if there is any. It throws `crowded` if there
   * is a second value, and `unfinished`, where given, if the value is cut off.
   */
  index(
    bytes: Uint8Array,
    position: Position,
    encoding: string,
    crowded: Fault,
    unfinished: Fault | undefined,
  ): Tape | undefined {
    const { makeError } = this.settings;
    const tokenizer = new Tokenizer(this.settings, bytes, position);
    tokenizer.encoding = encoding;
    try {
      if (!tokenizer.next()) return undefined;
      const tape = new Capture(tokenizer).take();
      if (tokenizer.next()) {
        throw makeError(crowded, tokenizer.placeAt(tokenizer.start));
      }
      return tape;
    } catch (error) {
      if (
        unfinished && error instanceof JsonError && error.code === "truncated"
      ) {
        throw makeError(unfinished, tokenizer.placeAt(bytes.length));
      }
      throw error;
    }
  }

  /** Delivers a tape's top-level values, and then releases it. */
  *decode(tape: Tape): Batches<unknown> {
    yield* this.#decoder.decode(tape, tape.origin.roots, this.#onError);
    if (!tape.kept) tape.release();
  }
}
