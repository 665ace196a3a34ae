// The one walk of `readItems`, `select` and `queryStream`: it finds what a
// matcher selects, in one pass over chunks. Each value goes one of four ways.
//
// - Where every entry of a container is wanted as a plain value, or by a
//   contract that can take such values, the kernel builds them as the chunks
//   come, with no index.
// - Other entries that are whole in a chunk come as a run, and an `IndexWalk`
//   looks through its index.
// - A match that a chunk cuts off is captured until it is whole.
// - Any other container that a chunk cuts off is entered, so that nothing of it
//   is held.

import type { ByteSource } from "../../../memory/byte_source.ts";
import { EntryScanner, type WholeEntries } from "../_entry_scanner.ts";
import {
  type Batch,
  type BatchParser,
  readBatches,
} from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { eachEntry, Level, type Matcher, type Site } from "./_matcher.ts";
import type { ItemOptions } from "./item_options.ts";
import type { Place } from "../../json_error.ts";
import type { Token } from "../../_core/scalars.ts";
import type { Settings } from "../../_core/settings.ts";
import { ARRAY, END, OBJECT } from "../../_core/tag.ts";
import { Capture } from "../../document/_capture.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { STARVED } from "../../kernel/_protocol.ts";
import type { ValueScan } from "../../kernel/_value_scan.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import { IndexWalk } from "./_index_walk.ts";

/**
 * Values can be many times the size of their text. An entry that passes this
 * size, and so may yet pass `maxValueBytes`, is built only once it is whole.
 */
const MAX_UNFINISHED_BYTES = 0x800000;

/** The kernel scans a small entry from its start at each chunk until it is whole. One that takes more chunks than this is captured. */
const MAX_RESCANNED_CHUNKS = 8;

/** Where some matches were, by their ordinals. */
export interface Whereabouts {
  key(ordinal: number): string | number;
  pointer(ordinal: number): string;
}

/** What a walk looks for, and what it makes of it. */
export interface Plan<T> {
  /**
   * Its items are the top-level values. Under `numbered`, a pointer starts with
   * the index of its top-level value, as if they were an array.
   */
  readonly top: Matcher;
  readonly numbered?: boolean;
  readonly decoder: ItemDecoder;
  /** Turns decoded matches, the first of which has the ordinal `first`, into results. It may reuse the array. */
  present(values: unknown[], where: Whereabouts, first: number): T[];
  /** Called when all the input has been read. */
  end?(): void;
}

export class Walk<T> implements BatchParser<T>, Site {
  readonly #plan: Plan<T>;
  readonly #scanner: EntryScanner;
  readonly #tokenizer: Tokenizer;
  /** The innermost container that may hold matches. The tokenizer is deeper while it passes over another. */
  #level: Level;
  /** The scan that is building the level's entries, while it waits for a chunk. */
  #building: ValueScan | undefined;
  /** The value that is being captured. */
  #held:
    | { capture: Capture; matcher: Matcher; key: string | number }
    | undefined;
  /** How many words the index of the last such value had. */
  #lastCaptureSize = 0;

  constructor(plan: Plan<T>, settings: Settings) {
    this.#plan = plan;
    this.#scanner = new EntryScanner(settings);
    this.#tokenizer = this.#scanner.tokenizer;
    const top = this.#level = new Level(
      plan.top,
      false,
      undefined,
      plan.numbered ? "" : undefined,
    );
    if (!plan.numbered) return;
    this.#tokenizer.rootPointer = () => {
      // A value is counted once its first token has been read.
      const counted = this.#held !== undefined ||
        this.#tokenizer.path.depth > 0;
      return top.pointerTo(counted ? top.count - 1 : top.count);
    };
  }

  token(): Token {
    const { bytes, start, at: end, tag } = this.#tokenizer;
    return { bytes, start, end, tag };
  }

  place(): Place {
    return this.#tokenizer.placeAt(this.#tokenizer.start);
  }

  *feed(
    chunk: Uint8Array | undefined,
    encoding: string,
  ): Generator<Batch<T>, void> {
    const tokenizer = this.#tokenizer;
    this.#scanner.push(chunk, encoding);
    for (;;) {
      if (this.#held !== undefined) {
        if (!this.#held.capture.ready()) return;
        yield* this.#finishCapture();
      }
      const inLevel = tokenizer.path.depth === this.#level.depth;
      const allWanted = inLevel && this.#level.selectsAll(tokenizer.settings);
      if (
        allWanted &&
        this.#plan.decoder.builds(
          tokenizer.bytes,
          tokenizer.at,
          tokenizer.length,
        )
      ) {
        if (this.#building !== undefined || tokenizer.seekEntry()) {
          yield* this.#build(chunk?.length ?? 0);
        }
        if (this.#building !== undefined) return;
      } else {
        const run = this.#scanner.next(allWanted);
        if (run !== undefined && inLevel) yield* this.#search(run);
      }

      if (!tokenizer.next()) break;
      if (tokenizer.tag === END) {
        if (inLevel) this.#level = this.#level.outer!;
      } else if (inLevel && !tokenizer.atName) this.#startValue();
    }
    if (tokenizer.ended) this.#plan.end?.();
  }

  /** Decides what becomes of the value that starts with the current token. */
  #startValue(): void {
    const tokenizer = this.#tokenizer;
    const { settings, tag } = tokenizer;
    const level = this.#level;
    const key = level.isObject
      ? tokenizer.path.keyAt(level.depth, tokenizer.bytes)
      : level.count++;
    let matcher = typeof key === "number"
      ? level.matcher.item(key)
      : level.matcher.member(level.matcher.names.indexOf(key));
    if (
      matcher === undefined ||
      typeof key === "string" && settings.duplicates !== "last" &&
        !level.admits(key, settings, this)
    ) return;
    if (matcher.start !== undefined) matcher = matcher.start(tag, this);
    if (matcher === undefined) return;

    if (matcher.selects || matcher.test !== undefined) {
      const capture = new Capture(tokenizer);
      capture.expect(this.#lastCaptureSize);
      this.#held = { capture, matcher, key };
    } else if (matcher.descends && tag >= ARRAY) {
      this.#level = new Level(matcher, tag === OBJECT, level, key);
    }
  }

  *#finishCapture(): Generator<Batch<T>, void> {
    const { capture, matcher, key } = this.#held!;
    const tape = capture.take(this.#level.pointerTo(key));
    this.#held = undefined;
    this.#lastCaptureSize = tape.size;
    const walk = new IndexWalk(tape, this.#level, 0, tape.size);
    walk.visit(matcher, 0, key);
    yield* this.#deliverAll(walk, tape);
    if (!tape.kept) tape.release();
  }

  /** Delivers the entries that the kernel builds, until it needs a chunk or leaves one to the tokenizer. */
  *#build(chunkSize: number): Generator<Batch<T>, void> {
    const tokenizer = this.#tokenizer;
    const level = this.#level;
    const { decoder } = this.#plan;
    const scan = this.#building ??
      decoder.scan(this.#scanner.mode, level.depth);
    const most = Math.min(tokenizer.maxBytes, MAX_UNFINISHED_BYTES);
    this.#building = undefined;
    for (let end = tokenizer.at + scan.consumed;;) {
      const { at, length } = tokenizer;
      end = Math.min(length, at + most, end + decoder.batchSize.bytes);
      const status = scan.advance(tokenizer.bytes.subarray(at, end));
      const { entries, entriesEnd } = scan;
      if (entries > 0) {
        const built = decoder.takeBuilt(scan);
        if (built === undefined) return;
        tokenizer.passEntries(at + entriesEnd, entries);
        const first = level.count;
        level.count += entries;
        yield level.isObject
          ? this.#plan.present(
            built.filter((_, i) => i % 2 === 1),
            siblings(level, (ordinal) => `${built[2 * ordinal]}`),
            0,
          )
          : this.#plan.present(
            built,
            siblings(level, (ordinal) => first + ordinal),
            0,
          );
      }
      if (status !== STARVED) return;
      if (end === length) break;
      if (end === at + most && entries === 0) return;
    }
    const rescans = scan.consumed === 0 &&
      tokenizer.length - tokenizer.at > MAX_RESCANNED_CHUNKS * chunkSize;
    if (!tokenizer.ended && !rescans) this.#building = scan;
  }

  /** Delivers the matches in a run of the level's entries. */
  *#search(
    { tape, position, from, to, values }: WholeEntries,
  ): Generator<Batch<T>, void> {
    const level = this.#level;
    const first = level.count;
    const where = siblings(
      level,
      level.isObject
        ? (ordinal) => tape.string(values[ordinal]! - TOKEN_WORDS)
        : (ordinal) => first + ordinal,
    );
    tape.origin = { position, roots: values, pointerOf: where.pointer };
    if (level.selectsAll(tape.settings)) {
      level.count += values.length;
      yield* this.#deliver(tape, values, where);
    } else yield* this.#deliverAll(new IndexWalk(tape, level, from, to), tape);
  }

  *#deliverAll(walk: IndexWalk, tape: Tape): Generator<Batch<T>, void> {
    do {
      let failure: { error: unknown } | undefined;
      try {
        walk.advance();
      } catch (error) {
        failure = { error };
      }
      const { tokens, keys, pointers } = walk.take();
      if (tokens.length > 0) {
        yield* this.#deliver(tape, tokens, {
          key: (ordinal) => keys[ordinal]!,
          pointer: (ordinal) => pointers[ordinal]!,
        });
      }
      if (failure !== undefined) throw failure.error;
    } while (!walk.done);
  }

  *#deliver(
    tape: Tape,
    tokens: readonly number[],
    where: Whereabouts,
  ): Generator<Batch<T>, void> {
    let first = 0;
    for (const batch of this.#plan.decoder.decode(tape, tokens)) {
      if (Array.isArray(batch)) {
        const { length } = batch;
        yield this.#plan.present(batch, where, first);
        first += length;
      } else yield batch;
    }
  }
}

/** The whereabouts of entries of one level. */
function siblings(level: Level, key: Whereabouts["key"]): Whereabouts {
  return { key, pointer: (ordinal) => level.pointerTo(key(ordinal)) };
}

/**
 * Streams what `root` selects, each with its pointer. Under `multipleValues`,
 * the top-level values are the items of the array that `root` stands for.
 */
export function selectMatches<T>(
  source: ByteSource,
  root: Matcher,
  settings: Settings,
  options: ItemOptions | undefined,
): AsyncIterableIterator<{ pointer: string; value: T }> {
  const walk = new Walk({
    top: settings.multipleValues ? root : eachEntry(root),
    numbered: settings.multipleValues,
    decoder: new ItemDecoder(settings, options),
    present: (values, where, first) =>
      values.map((value, i) => ({
        pointer: where.pointer(first + i),
        value: value as T,
      })),
  }, settings);
  return readBatches(source, walk, settings, options);
}
