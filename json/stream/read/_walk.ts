// The one walk behind `readItems`, `readValues`, `select` and `queryStream`. It
// finds the values that a `Matcher` selects, in one pass over the chunks.
//
// The tokenizer sets the pace: `feed` moves it on a token at a time, so it always
// knows its place and raises every syntax error itself. But before each token the
// walk tries to take many entries at once (an entry is an item of an array or a
// member of an object), and moves the tokenizer past them. So each value goes
// one of four ways:
//
// 1. Built. Where every entry of a container is wanted as a plain value, or by a
//    contract that can convert such values, the kernel builds the entries as the
//    chunks come, with no index. See `#buildEntries`.
// 2. Searched. Other entries that are whole in the chunk are indexed together,
//    and an `IndexWalk` finds the matches among them. See `#searchEntries`.
// 3. Captured. A match that the chunk cuts off stays in the tokenizer's buffer
//    until it is whole, and is then indexed alone. See `#startValue`.
// 4. Entered. Any other container that the chunk cuts off is read from the
//    inside, so that none of it is held.
//
// The first two are fast paths. Whatever the kernel declines goes the last two
// ways, which together do the whole job.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import type { Token } from "../../_core/scalars.ts";
import type { Settings } from "../../_core/settings.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { Capture } from "../../document/_capture.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import type { Place } from "../../json_error.ts";
import { STARVED } from "../../kernel/_protocol.ts";
import type { ValueScan } from "../../kernel/_value_scan.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import { EntryScanner, type WholeEntries } from "../_entry_scanner.ts";
import {
  BadItem,
  type Batches,
  BatchIterator,
  type BatchParser,
} from "./_batch_iterator.ts";
import { IndexWalk } from "./_index_walk.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import {
  eachEntry,
  type Matcher,
  type Site,
  WalkedContainer,
} from "./_matcher.ts";
import type { ItemOptions } from "./item_options.ts";

/**
 * Values can be many times the size of their text, and that memory is wasted on
 * an entry that then exceeds `maxValueBytes`. So an entry that passes this size
 * is captured, and built only once it is whole.
 */
const MAX_UNFINISHED_BYTES = 0x800000;

/**
 * When a chunk cuts an entry off within its first 8 KiB, the kernel scans it
 * from its start again with the next chunk, since that costs less than joining
 * its parts. Tiny chunks would repeat that many times over, so an entry that
 * has taken more than this many chunks is captured instead.
 */
const MAX_RESCANNED_CHUNKS = 8;

/** Where some matches were in the input. The first of them has the ordinal 0. */
export interface MatchPaths {
  /** The match's index in its array, or its name in its object. */
  key(ordinal: number): string | number;
  pointer(ordinal: number): string;
}

/** What a walk looks for, and what it makes of it. */
export interface Plan<T> {
  /** The matcher of the input as a whole, whose items are the top-level values. */
  readonly top: Matcher;
  /** Whether a pointer starts with the index of its top-level value, as if those were an array. */
  readonly numbered?: boolean;
  readonly decoder: ItemDecoder;
  /** Turns decoded matches, the first of which has the ordinal `first`, into results. It may reuse the array. */
  present(values: unknown[], paths: MatchPaths, first: number): T[];
  /** Called when all the input has been read. */
  end?(): void;
}

/** What follows when the kernel has built what it can of one slice of the input. */
type AfterSlice = "next slice" | "next chunk" | "tokenizer";

/** Carries out a plan on one stream. */
export class Walk<T> implements BatchParser<T>, Site {
  readonly #plan: Plan<T>;
  readonly #scanner: EntryScanner;
  readonly #tokenizer: Tokenizer;
  /** The innermost open container that may hold matches. */
  #container: WalkedContainer;
  /** The scan that is building that container's entries, while it waits for a chunk. */
  #pausedScan: ValueScan | undefined;
  /** The offset at which the entries that the kernel built last end. */
  #builtTo = 0;
  /** The value that is being captured. */
  #captured:
    | { capture: Capture; matcher: Matcher; key: string | number }
    | undefined;

  constructor(plan: Plan<T>, settings: Settings) {
    this.#plan = plan;
    this.#scanner = new EntryScanner(settings);
    this.#tokenizer = this.#scanner.tokenizer;
    const top = this.#container = new WalkedContainer(
      plan.top,
      ARRAY,
      undefined,
      plan.numbered ? "" : undefined,
    );
    if (!plan.numbered) return;
    this.#tokenizer.rootPointer = () => {
      // A value is counted once its first token has been read.
      const counted = this.#captured !== undefined ||
        this.#tokenizer.path.depth > 0;
      return top.pointerTo(counted ? top.count - 1 : top.count);
    };
  }

  get sawValue(): boolean {
    return this.#container.count > 0;
  }

  token(): Token {
    const { bytes, start, at: end, tag } = this.#tokenizer;
    return { bytes, start, end, tag };
  }

  place(): Place {
    return this.#tokenizer.placeAt(this.#tokenizer.start);
  }

  /** Each early return waits for the next chunk, with a capture or a scan under way. */
  *feed(chunk: Uint8Array | undefined, encoding: string): Batches<T> {
    const tokenizer = this.#tokenizer;
    this.#scanner.push(chunk, encoding);
    do {
      if (this.#captured !== undefined) {
        if (!this.#captured.capture.ready()) return;
        yield* this.#deliverCaptured();
      }
      if (this.#isPassingOver()) {
        this.#scanner.next();
      } else if (this.#kernelBuildsEntries()) {
        yield* this.#buildEntries(chunk?.length ?? 0);
        if (this.#pausedScan !== undefined) return;
      } else {
        const allWanted = this.#container.selectsAll(tokenizer.settings);
        // Once the entries that are set aside have been delivered, the kernel builds again.
        const end = this.#plan.decoder.hasSetAside ? this.#builtTo : Infinity;
        const entries = this.#scanner.next(allWanted, end);
        if (entries !== undefined) yield* this.#searchEntries(entries);
      }
    } while (this.#readToken());
    if (tokenizer.ended) this.#plan.end?.();
  }

  /** Whether the tokenizer is inside a container that can hold no match, and is only validated. */
  #isPassingOver(): boolean {
    return this.#tokenizer.path.depth !== this.#container.depth;
  }

  /** Reads one token and acts on it. False means that the chunk has no more. */
  #readToken(): boolean {
    const tokenizer = this.#tokenizer;
    const passingOver = this.#isPassingOver();
    if (!tokenizer.next()) return false;
    if (passingOver || tokenizer.atName) return true;
    if (tokenizer.tag === END) this.#container = this.#container.outer!;
    else this.#startValue();
    return true;
  }

  /** Captures, enters or passes over the value that starts with the current token. */
  #startValue(): void {
    const tokenizer = this.#tokenizer;
    const { tag } = tokenizer;
    const container = this.#container;
    const key = container.isObject
      ? tokenizer.path.keyAt(container.depth, tokenizer.bytes)
      : container.count++;
    let matcher = this.#matcherOf(key);
    if (matcher?.start !== undefined) matcher = matcher.start(tag, this);
    if (matcher === undefined) return;

    if (matcher.selects || matcher.test !== undefined) {
      this.#captured = { capture: new Capture(tokenizer), matcher, key };
    } else if (matcher.descends && tag >= ARRAY) {
      this.#container = new WalkedContainer(matcher, tag, container, key);
    }
  }

  /** The matcher of the container's entry `key`, unless that is to be passed over. */
  #matcherOf(key: string | number): Matcher | undefined {
    const container = this.#container;
    const { matcher } = container;
    if (typeof key === "number") return matcher.item(key);
    const member = matcher.member(matcher.names.indexOf(key));
    return member && container.admits(key, this.#tokenizer.settings, this)
      ? member
      : undefined;
  }

  /** Delivers the matches in the captured value, all of which has arrived. */
  *#deliverCaptured(): Batches<T> {
    const { capture, matcher, key } = this.#captured!;
    const tape = capture.take(this.#container.pointerTo(key));
    this.#captured = undefined;
    const walk = new IndexWalk(tape, this.#container, 0, tape.size);
    walk.visit(matcher, 0, key);
    yield* this.#deliverFound(walk, tape);
    if (!tape.kept) tape.release();
  }

  /** Whether the kernel is to build the entries that come next. */
  #kernelBuildsEntries(): boolean {
    const { settings, bytes, at, length } = this.#tokenizer;
    return this.#container.selectsAll(settings) &&
      this.#plan.decoder.builds(bytes, at, length);
  }

  /**
   * Fast path: has the kernel build the container's entries, a slice of the input
   * at a time, and delivers them. A slice is normally all the rest of the chunk.
   *
   * The tokenizer is moved past whole entries only. So wherever the scan stops,
   * it can be dropped, and the tokenizer reads on from the entry that stopped it.
   */
  *#buildEntries(chunkSize: number): Batches<T> {
    const tokenizer = this.#tokenizer;
    const { decoder } = this.#plan;
    if (this.#pausedScan === undefined && !tokenizer.seekEntry()) return;
    const scan = this.#pausedScan ??
      decoder.scan(this.#scanner.mode, this.#container.depth);
    let end = tokenizer.at + scan.consumed;
    let next: AfterSlice;
    do {
      const { bytes, at, length } = tokenizer;
      end = Math.min(length, this.#entryLimit(), end + decoder.batchSize.bytes);
      const status = scan.advance(bytes.subarray(at, end));
      const results = this.#takeBuilt(scan);
      next = status === STARVED && results !== undefined
        ? this.#afterSlice(scan, end, chunkSize)
        : "tokenizer";
      if (results?.length) yield results;
    } while (next === "next slice");
    this.#pausedScan = next === "next chunk" ? scan : undefined;
  }

  /** The index in the buffer by which the next entry must end, if the kernel is to build it. */
  #entryLimit(): number {
    const { at, maxBytes } = this.#tokenizer;
    return at + Math.min(maxBytes, MAX_UNFINISHED_BYTES);
  }

  /**
   * Takes the entries that a scan has finished, and moves the tokenizer past them.
   * If the contract refuses one, none is taken and the result is `undefined`.
   */
  #takeBuilt(scan: ValueScan): T[] | undefined {
    const { entries, entriesEnd } = scan;
    if (entries === 0) return [];
    this.#builtTo = this.#tokenizer.base + this.#tokenizer.at + entriesEnd;
    const built = this.#plan.decoder.takeBuilt(scan);
    if (built === undefined) return undefined;
    this.#tokenizer.passEntries(this.#tokenizer.at + entriesEnd, entries);

    const container = this.#container;
    const { isObject, count: first } = container;
    container.count += entries;
    // The kernel gives a member as its name and then its value.
    const values = isObject ? built.filter((_, i) => i % 2 === 1) : built;
    const paths = pathsIn(
      container,
      (ordinal) => isObject ? `${built[2 * ordinal]}` : first + ordinal,
    );
    return this.#plan.present(values, paths, 0);
  }

  /** Decides how to go on with a scan that has used up its input, as far as `end`. */
  #afterSlice(scan: ValueScan, end: number, chunkSize: number): AfterSlice {
    const { at, length, ended } = this.#tokenizer;
    if (end < length) {
      return end < this.#entryLimit() ? "next slice" : "tokenizer";
    }
    const rescannedTooOften = scan.consumed === 0 &&
      length - at > MAX_RESCANNED_CHUNKS * chunkSize;
    return ended || rescannedTooOften ? "tokenizer" : "next chunk";
  }

  /** Delivers the matches among some whole entries of the container, and inside them. */
  *#searchEntries(entries: WholeEntries): Batches<T> {
    const { tape, position, from, to, values } = entries;
    const container = this.#container;
    const { isObject, count: first } = container;
    const paths = pathsIn(
      container,
      (i) => isObject ? tape.string(values[i]! - TOKEN_WORDS) : first + i,
    );
    tape.origin = { position, roots: values, pointerOf: paths.pointer };
    // Fast path: where the entries are the matches, no search need make their pointers.
    if (fastPaths && container.selectsAll(tape.settings)) {
      container.count += values.length;
      yield* this.#deliver(tape, values, paths);
    } else {
      yield* this.#deliverFound(new IndexWalk(tape, container, from, to), tape);
    }
  }

  /** Delivers all that a walk of an index finds. */
  *#deliverFound(walk: IndexWalk, tape: Tape): Batches<T> {
    do {
      const { tokens, keys, pointers, failure } = walk.next();
      yield* this.#deliver(tape, tokens, {
        key: (ordinal) => keys[ordinal]!,
        pointer: (ordinal) => pointers[ordinal]!,
      });
      if (failure !== undefined) throw failure.error;
    } while (!walk.done);
  }

  /** Decodes the matches at `tokens`, and delivers them. */
  *#deliver(tape: Tape, tokens: number[], paths: MatchPaths): Batches<T> {
    let first = 0;
    for (const batch of this.#plan.decoder.decode(tape, tokens)) {
      if (Array.isArray(batch)) {
        const { length } = batch;
        yield this.#plan.present(batch, paths, first);
        first += length;
      } else {
        yield batch;
        if (batch instanceof BadItem) first++;
      }
    }
  }
}

/** The paths of matches that are all entries of one container. */
function pathsIn(
  container: WalkedContainer,
  key: MatchPaths["key"],
): MatchPaths {
  return { key, pointer: (ordinal) => container.pointerTo(key(ordinal)) };
}

/**
 * Streams what `root` selects, each with its pointer, for `select` and
 * `queryStream`. Under `multipleValues`, the top-level values are the items of
 * the array that `root` stands for.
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
    present: (values, { pointer }, first) =>
      values.map((value, i) => ({
        pointer: pointer(first + i),
        value: value as T,
      })),
  }, settings);
  return new BatchIterator(source, walk, settings, options);
}
