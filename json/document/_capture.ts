import { ARRAY } from "../_core/tag.ts";
import { kernel } from "../kernel/_kernel.ts";
import { COMPLETE, ONE_VALUE } from "../kernel/_protocol.ts";
import type { Tokenizer } from "../reader/_door.ts";
import { indexTokens, indexWhole } from "./_indexer.ts";
import { singleOrigin, Tape } from "./_tape.ts";

/**
 * Takes the value whose first token is the tokenizer's current one, and leaves
 * the tokenizer on its last. The input may arrive meanwhile.
 */
export class Capture {
  readonly #tokenizer: Tokenizer;
  readonly #tape: Tape;
  readonly #depth: number;
  #indexed = true;

  constructor(tokenizer: Tokenizer) {
    const { bytes, start, settings, depth } = tokenizer;
    this.#tokenizer = tokenizer;
    this.#depth = depth;
    this.#tape = new Tape(bytes, settings);
    this.#tape.origin = singleOrigin(
      tokenizer.positionAt(start),
      tokenizer.pointer,
    );
    tokenizer.hold();

    if (tokenizer.tag >= ARRAY && this.#indexByKernel()) return;
    if (tokenizer.tag < ARRAY || tokenizer.whole) {
      indexTokens(this.#tape, tokenizer, start);
    } else this.#indexed = false;
  }

  /** The value's tape, over the tokenizer's own bytes, or `undefined` if more input is needed. */
  advance(): Tape | undefined {
    const tokenizer = this.#tokenizer;
    // An index can be many times the size of its text, so none is built for a
    // value that may yet pass the limit.
    if (!tokenizer.skipTo(this.#depth)) return undefined;
    const tape = this.#tape;
    tape.bytes = tokenizer.bytes.subarray(tokenizer.heldFrom, tokenizer.at);
    tokenizer.release();
    if (!this.#indexed) indexWhole(tape);
    return tape;
  }

  #indexByKernel(): boolean {
    const tokenizer = this.#tokenizer;
    const { bytes, start, length, settings } = tokenizer;
    const engine = kernel();
    const request = {
      mode: ONE_VALUE,
      maxDepth: settings.maxDepth - this.#depth,
      whole: false,
    };
    if (
      engine?.index(bytes.subarray(start, length), 0, this.#tape, request) !==
        COMPLETE
    ) return false;
    tokenizer.passContainer(start + engine.consumed);
    return true;
  }
}
