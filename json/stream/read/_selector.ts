import { CLOSE_BRACE } from "../../_core/ascii.ts";
import { duplicateName, errorAt } from "../../_core/fault.ts";
import { appendPointer } from "../../_core/pointer.ts";
import type { Settings } from "../../_core/settings.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { Capture } from "../../document/_capture.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { ITEMS, MEMBERS } from "../../kernel/_protocol.ts";
import { Tokenizer } from "../../reader/_door.ts";
import type { Batch, BatchParser } from "./_batch_iterator.ts";
import { indexRun } from "./_run.ts";

/** The keys that lead to a value. `undefined` stands for any key. */
export type Pattern = readonly (string | undefined)[];

/** Values that matched. They are the tape's roots, and neighbours in one container. */
export interface Match {
  readonly tape: Tape;
  /** The name or index of `roots[ordinal]`. */
  keyOf(ordinal: number): string | number;
}

/** An open container that patterns lead into. */
interface Frame {
  readonly patterns: readonly Pattern[];
  /** Every entry matches and nothing inside them does, so the kernel can take them in runs. */
  readonly inRuns: boolean;
  /** The matching names so far, where repeated ones need care. */
  readonly names: Set<string> | undefined;
}

/**
 * The kernel starts again on an item that a chunk left unfinished. Once the item
 * is this many times the size of a chunk, the reader, which can resume, takes it.
 */
const MAX_RETRY_RATIO = 4;

/**
 * Finds the values that match patterns, in one pass over chunks. The tokenizer
 * walks what lies around them, and lends runs of items to the kernel.
 */
export abstract class Selector<T> implements BatchParser<T> {
  protected readonly tokenizer: Tokenizer;
  readonly #patterns: readonly Pattern[];
  readonly #frames: Frame[] = [];
  /** The matching value that is being read, with the patterns that go on inside it. */
  #capture: {
    value: Capture;
    key: string | number;
    depth: number;
    inner: Pattern[];
  } | undefined;

  constructor(patterns: readonly Pattern[], settings: Settings) {
    this.tokenizer = new Tokenizer(settings);
    this.#patterns = patterns;
  }

  /** Turns matches into results. */
  protected abstract deliver(match: Match): Iterable<Batch<T>>;

  /** Called on the first token of each value that a pattern leads through. */
  protected onPath(_depth: number): void {}

  /** Called when all the input has been read. */
  protected onEnd(): void {}

  *feed(
    chunk: Uint8Array | undefined,
    encoding: string,
  ): Generator<Batch<T>, void> {
    const { tokenizer } = this;
    tokenizer.encoding = encoding;
    if (chunk === undefined) tokenizer.ended = true;
    else tokenizer.push(chunk);

    for (;;) {
      if (this.#capture !== undefined) {
        const { value, key, depth, inner } = this.#capture;
        const tape = value.advance();
        if (tape === undefined) return;
        this.#capture = undefined;
        // Delivering gives the tape up, so what matches inside it is copied out first.
        const nested = inner.length > 0
          ? [...matchesWithin(tape, 0, inner, depth)]
          : [];
        yield* this.deliver({ tape, keyOf: () => key });
        for (const match of nested) yield* this.deliver(match);
      }
      if (!tokenizer.skipTo(this.#frames.length)) return;
      if (this.#frames.at(-1)?.inRuns && tokenizer.seekEntry()) {
        if (yield* this.#run(chunk?.length ?? 0)) return;
      }
      if (!tokenizer.next()) break;
      if (tokenizer.tag === END) this.#frames.pop();
      else if (!tokenizer.atName) this.#startValue();
    }
    if (tokenizer.ended) this.onEnd();
  }

  /** Delivers the entries that the kernel takes. True means that it should get the next chunk too. */
  *#run(chunkLength: number): Generator<Batch<T>, boolean> {
    const { tokenizer } = this;
    const { at, length, path, settings } = tokenizer;
    const named = path.closer === CLOSE_BRACE;
    const visible = Math.min(length - at, settings.maxValueBytes);
    const bytes = tokenizer.bytes.subarray(at, at + visible);
    const run = indexRun(
      bytes,
      named ? MEMBERS : ITEMS,
      settings.maxDepth - path.depth,
      settings,
    );
    if (run === undefined) return false;

    const { tape, roots, end } = run;
    if (roots.length === 0) {
      tape.release();
    } else {
      const parent = path.pointer(path.depth - 1, tokenizer.bytes);
      const first = path.key;
      const keyOf = (ordinal: number): string | number =>
        named ? tape.string(roots[ordinal]! - TOKEN_WORDS) : first + ordinal;
      const pointerOf = (ordinal: number): string =>
        appendPointer(parent, keyOf(ordinal));
      tape.origin = { position: tokenizer.positionAt(at), roots, pointerOf };
      tokenizer.passEntries(at + end, roots.length);
      yield* this.deliver({ tape, keyOf });
    }
    return run.starved && visible === length - at && !tokenizer.ended &&
      visible - end <= MAX_RETRY_RATIO * chunkLength;
  }

  /** Decides what becomes of the value that starts with the current token. */
  #startValue(): void {
    const { tokenizer } = this;
    const { depth, settings } = tokenizer;
    const frame = this.#frames.at(-1);
    const key = frame ? tokenizer.path.keyAt(depth, tokenizer.bytes) : "";
    const patterns = frame
      ? narrow(frame.patterns, depth - 1, key)
      : this.#patterns;
    if (patterns.length === 0) return;
    if (frame?.names !== undefined) {
      if (frame.names.has(key as string)) {
        if (settings.duplicates === "first") return;
        throw errorAt(
          duplicateName(key as string),
          tokenizer.placeAt(tokenizer.start),
        );
      }
      frame.names.add(key as string);
    }

    const inner = patterns.filter((pattern) => pattern.length > depth);
    if (inner.length < patterns.length) {
      this.#capture = { value: new Capture(tokenizer), key, depth, inner };
      return;
    }
    this.onPath(depth);
    if (tokenizer.tag < ARRAY) return;
    const tracksNames = tokenizer.path.closer === CLOSE_BRACE &&
      settings.duplicates !== "last";
    this.#frames.push({
      patterns,
      inRuns: !tracksNames && patterns.every((pattern) =>
        pattern.length === depth + 1
      ) &&
        patterns.some((pattern) => pattern[depth] === undefined),
      names: tracksNames ? new Set() : undefined,
    });
  }
}

/** The patterns that allow `key` at `index`. */
function narrow(
  patterns: readonly Pattern[],
  index: number,
  key: string | number,
): Pattern[] {
  return patterns.filter((pattern) =>
    pattern[index] === undefined || pattern[index] === String(key)
  );
}

/** The matches inside a value at `depth` that matched itself, each on a tape of its own. */
function* matchesWithin(
  tape: Tape,
  token: number,
  patterns: Pattern[],
  depth: number,
): Generator<Match> {
  if (tape.tag(token) < ARRAY) return;
  for (const [key, child] of entriesOf(tape, token)) {
    const live = narrow(patterns, depth, key);
    const inner = live.filter((pattern) => pattern.length > depth + 1);
    if (inner.length < live.length) {
      yield {
        tape: tape.extract(child),
        keyOf: () => key,
      };
    }
    if (inner.length > 0) yield* matchesWithin(tape, child, inner, depth + 1);
  }
}

/** A container's keys and values. As in the stream around it, only `"first"` drops a repeated name. */
function entriesOf(
  tape: Tape,
  container: number,
): Iterable<[string | number, number]> {
  if (!tape.isObject(container)) return tape.children(container).entries();
  return tape.settings.duplicates === "first"
    ? tape.members(container)
    : tape.children(container).map((
      value,
    ) => [tape.string(value - TOKEN_WORDS), value]);
}
