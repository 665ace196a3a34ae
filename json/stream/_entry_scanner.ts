// Lets the kernel do nearly all of a stream's reading. This is the fast path that
// the walk of `readItems` and the copying of `reformat` share.
//
// An entry is an item of an array or a member of an object. Wherever the stream's
// tokenizer stands before one, the kernel indexes the rest of the chunk, and the
// tokenizer is moved past all the whole entries in one step. It reads for itself
// only the names and brackets of the containers that a chunk cuts through, and
// what the kernel declines. So it always knows where it is, and raises every
// error itself. Without the kernel, `next` finds nothing and the tokenizer reads
// every token.

import {
  DECLINED,
  ITEMS,
  MEMBERS,
  RECORDS,
  REST_OF_STRING,
  VALUES,
} from "../kernel/_protocol.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { IndexBuffer, IndexScan } from "../kernel/_kernel.ts";
import { advanceByKernel } from "../kernel/_text.ts";
import { CLOSE_BRACE } from "../_core/ascii.ts";
import type { Position } from "../_core/place.ts";
import type { Settings } from "../_core/settings.ts";
import { ARRAY, END, TAG_BITS, TAG_MASK } from "../_core/tag.ts";
import { Tape, TOKEN_WORDS } from "../document/_tape.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";

/** A scan of fewer bytes costs more than the tokenizer would. Comments and tiny chunks keep scans short. */
const SHORT_SCAN = 192;
/** Fast path: after this many short scans in a row, the tokenizer reads the next `BYTES_WITHOUT_KERNEL` alone. */
const MAX_SHORT_SCANS = 8;
const BYTES_WITHOUT_KERNEL = 8192;

/** Whole entries of one container, side by side. They are valid until more are asked for, or a chunk is pushed. */
export interface WholeEntries {
  /** Their index, whose `origin` is left for the caller to set. */
  readonly tape: Tape;
  /** The position of the tape's first byte. */
  readonly position: Position;
  /** The first token of the first entry, and the token after the last. */
  readonly from: number;
  readonly to: number;
  /** The token of each entry's value. */
  readonly values: number[];
}

/** One stream's tokenizer, and the kernel's index of its latest chunk. */
export class EntryScanner {
  readonly tokenizer: Tokenizer;
  readonly #index = new IndexBuffer();
  /** The bytes that the index describes, where they start, and how many of its words can be relied on. */
  #indexed:
    | { bytes: Uint8Array; position: Position; trusted: number }
    | undefined;
  /** The first token inside the container that was cut off after the last whole entries. */
  #inside = 0;
  #shortScans = 0;
  /** The offset from which the kernel is worth another try. */
  #retryAt = 0;

  constructor(settings: Settings) {
    this.tokenizer = new Tokenizer(settings);
    this.tokenizer.advance = advanceByKernel;
  }

  /** The kernel's mode for the entries of the container that the tokenizer is in. */
  get mode(): number {
    const { depth, closer } = this.tokenizer.path;
    // The tokenizer must meet the first record separator itself, since that changes how the input may end.
    if (depth === 0) return this.tokenizer.inSequence ? RECORDS : VALUES;
    return closer === CLOSE_BRACE ? MEMBERS : ITEMS;
  }

  /** Gives the tokenizer a chunk, or with `undefined`, ends its input. */
  push(chunk: Uint8Array | undefined, encoding: string): void {
    const { tokenizer } = this;
    this.#indexed = undefined;
    tokenizer.encoding = encoding;
    if (chunk === undefined) tokenizer.ended = true;
    else tokenizer.push(chunk);
    // Fast path: the kernel validates the rest of a string that the last chunk cut off.
    if (fastPaths && tokenizer.inString) {
      const scan = new IndexScan(REST_OF_STRING, 0);
      scan.advance(
        tokenizer.bytes.subarray(tokenizer.at, tokenizer.length),
        true,
      );
      tokenizer.passString(tokenizer.at + scan.consumed, scan.stringTag);
    }
  }

  /**
   * Passes the whole entries that come next, if there are any. The tokenizer must
   * take a token between calls. `allWanted` says that each entry needs an index
   * anyway, so that even a few are worth a scan. No scan goes past the offset `limit`.
   */
  next(allWanted = false, limit = Infinity): WholeEntries | undefined {
    const { tokenizer } = this;
    if (!fastPaths) return undefined;
    if (tokenizer.base + tokenizer.at < this.#retryAt && !allWanted) {
      return undefined;
    }
    if (!tokenizer.seekEntry() || tokenizer.at === tokenizer.length) {
      return undefined;
    }
    const from = this.#indexHere(limit);
    const { bytes, position, trusted } = this.#indexed!;
    const tape = new Tape(bytes, tokenizer.settings);
    const words = tape.words = this.#index.words;

    const name = this.mode === MEMBERS ? TOKEN_WORDS : 0;
    const values: number[] = [];
    let value = from + name;
    // A token that the chunk cuts off has the length 0.
    for (
      ;
      value < trusted && words[value + 1]! >>> TAG_BITS > 0;
      value = tape.next(value) + name
    ) {
      values.push(value);
    }
    const cutContainer = value < trusted && tape.tag(value) >= ARRAY;
    this.#inside = cutContainer ? value + TOKEN_WORDS : trusted;
    if (values.length === 0) return undefined;

    const end = position.offset - tokenizer.base + tape.end(values.at(-1)!);
    tokenizer.passEntries(end, values.length);
    tape.size = value - name;
    return { tape, position, from, to: tape.size, values };
  }

  /** Makes sure that the index has the tokenizer's place, and returns the token there. */
  #indexHere(limit: number): number {
    const { at, base, length, maxBytes, path, settings } = this.tokenizer;
    const index = this.#index;
    const indexed = this.#indexed;
    // Fast path: the tokenizer has entered the container that was cut off, whose
    // entries are in the index already. Otherwise each depth would scan them again.
    if (
      indexed !== undefined && this.#inside < index.size &&
      indexed.position.offset + index.words[this.#inside]! === base + at
    ) return this.#inside;

    // No value within `maxBytes` can exceed `maxValueBytes`, so the kernel need not check.
    const bytes = this.tokenizer.bytes.subarray(
      at,
      Math.min(length, at + maxBytes, limit - base),
    );
    const scan = new IndexScan(
      this.mode,
      settings.maxDepth - path.depth,
      index,
    );
    // What made the kernel stop may spoil a number before it, as the `x` of `1x` does.
    const spoiled = scan.advance(bytes) === DECLINED && index.size > 0 &&
      (index.words[index.size - 1]! & TAG_MASK) < END;
    if (scan.consumed >= SHORT_SCAN) this.#shortScans = 0;
    else if (++this.#shortScans === MAX_SHORT_SCANS) {
      this.#shortScans = 0;
      this.#retryAt = base + at + BYTES_WITHOUT_KERNEL;
    }
    this.#indexed = {
      bytes,
      position: this.tokenizer.positionAt(at),
      trusted: spoiled ? index.size - TOKEN_WORDS : index.size,
    };
    return 0;
  }
}
