import { errorAt } from "../_fault.ts";
import {
  ARRAY,
  END,
  HOLDS_LONG,
  LONG_INTEGER,
  MAX_SIZE,
  TAG_BITS,
} from "../_tag.ts";
import { kernel } from "../kernel/_kernel.ts";
import { COMPLETE, ONE_VALUE } from "../kernel/_protocol.ts";
import { COMMENT } from "../reader/_cursor.ts";
import type { Tokenizer } from "../reader/_tokenizer.ts";
import { singleOrigin, Tape, TOKEN_WORDS } from "./_tape.ts";

const FIRST_CAPACITY = 64;

/** Builds from a tokenizer's tokens the same index that the kernel would. */
export class Indexer {
  readonly tape: Tape;
  readonly #tokenizer: Tokenizer;
  /** The offset in the input that the index counts from. */
  readonly #base: number;
  /** The tokens of the open containers. */
  readonly #open: number[] = [];
  #latestLong = -1;

  /** Starts on the value whose first token is the tokenizer's current one. */
  constructor(tokenizer: Tokenizer, tape: Tape, base: number) {
    this.tape = tape;
    this.#tokenizer = tokenizer;
    this.#base = base;
    tokenizer.sawExtension = false;
    this.#add();
  }

  /** Reads to the value's last token. False means that more input is needed. */
  advance(): boolean {
    const tokenizer = this.#tokenizer;
    while (this.#open.length > 0) {
      if (!tokenizer.next()) return false;
      if (tokenizer.tag !== COMMENT) this.#add();
    }
    this.tape.strict = !tokenizer.sawExtension;
    return true;
  }

  #add(): void {
    const { tape } = this;
    const { tag, start, at, base } = this.#tokenizer;
    const token = tape.size;
    if (token === tape.words.length) this.#grow();
    const { words } = tape;
    const offset = words[token] = base - this.#base + start;
    tape.size += TOKEN_WORDS;
    if (tag >= ARRAY) {
      words[token + 1] = tag;
      this.#open.push(token);
      return;
    }
    words[token + 1] = Math.min(at - start, MAX_SIZE) << TAG_BITS | tag;
    if (tag === END) {
      const opener = this.#open.pop()!;
      words[opener + 1]! |= (tape.size - opener) << TAG_BITS |
        (this.#latestLong > opener ? HOLDS_LONG : 0);
    } else if (at - start >= MAX_SIZE) {
      (tape.oversized ??= new Map()).set(token, offset + at - start);
    }
    if (tag === LONG_INTEGER) this.#latestLong = token;
  }

  #grow(): void {
    if (2 * this.tape.size > MAX_SIZE + 1) {
      const detail =
        "the value has over 134 million tokens; stream it with readItems or select";
      throw errorAt(
        { code: "limit", detail },
        this.#tokenizer.placeAt(this.#tokenizer.start),
      );
    }
    this.tape.grow(Math.max(FIRST_CAPACITY, 2 * this.tape.size));
  }
}

/**
 * Takes the value whose first token is the tokenizer's current one, and leaves
 * the tokenizer on its last. The input may arrive meanwhile.
 */
export class Capture {
  readonly #tokenizer: Tokenizer;
  readonly #tape: Tape;
  readonly #indexer: Indexer | undefined;

  constructor(tokenizer: Tokenizer) {
    const { bytes, start, length, settings } = tokenizer;
    const isContainer = tokenizer.tag >= ARRAY;
    const end = tokenizer.whole
      ? length
      : Math.min(length, start + settings.maxValueBytes);
    const tape = new Tape(
      isContainer ? bytes.subarray(start, end) : bytes,
      settings,
    );
    tape.origin = singleOrigin(tokenizer.positionAt(start), tokenizer.pointer);
    this.#tokenizer = tokenizer;
    this.#tape = tape;
    tokenizer.hold();

    const engine = isContainer ? kernel() : undefined;
    const request = {
      mode: ONE_VALUE,
      maxDepth: settings.maxDepth - tokenizer.depth,
      whole: false,
    };
    if (engine?.index(tape.bytes, 0, tape, request) === COMPLETE) {
      tokenizer.passContainer(start + engine.consumed);
    } else {
      tape.size = 0;
      this.#indexer = new Indexer(tokenizer, tape, tokenizer.base + start);
    }
  }

  /** The value's tape, over the tokenizer's own bytes, or `undefined` if more input is needed. */
  advance(): Tape | undefined {
    if (this.#indexer?.advance() === false) return undefined;
    const tokenizer = this.#tokenizer;
    this.#tape.bytes = tokenizer.bytes.subarray(
      tokenizer.heldFrom,
      tokenizer.at,
    );
    tokenizer.release();
    return this.#tape;
  }
}
