import { MAX_BYTES, type Settings } from "../_core/settings.ts";
import { encodedLength } from "../_core/utf8.ts";
import { indexUtf8 } from "../document/_parse.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import type { Output } from "../writer/_output.ts";
import { collectBytes } from "../writer/_scratch.ts";
import {
  type Entry,
  NO_SURROUNDINGS,
  type Surroundings,
  type Value,
} from "./_tree.ts";
import { gapText, triviaStart } from "./layout/_gap.ts";

/** A container that is partly printed. */
interface Progress {
  readonly container: Value;
  readonly entries: readonly Entry[];
  next: number;
}

/** What a `Printer` writes to. */
type Sink = Pick<Output, "putText" | "putBytes">;

/** Prints values, joining the adjacent stretches of unedited text into one copy. */
class Printer {
  readonly #out: Sink;
  #bytes: Uint8Array | undefined;
  #start = 0;
  #end = 0;

  constructor(out: Sink) {
    this.#out = out;
  }

  print(root: Value, { head, tail }: Surroundings): void {
    this.#text(head);
    const open: Progress[] = [];
    for (let value: Value | undefined = root; value;) {
      const { tape, token } = value;
      const start = tape.start(token);
      if (value.edited) {
        this.#copy(tape, start, start + 1);
        open.push({ container: value, entries: value.entriesSoFar(), next: 0 });
      } else this.#copy(tape, start, tape.end(token));

      for (value = undefined; !value && open.length > 0;) {
        const progress = open.at(-1)!;
        value = progress.container.listing
          ? this.#advanceListed(progress)
          : this.#advanceVisited(progress);
        if (!value) open.pop();
      }
    }
    this.#text(tail);
    this.#flush();
  }

  /** Prints up to the next entry's value and returns that, or prints to the end. In a container that is not listed, only values have changed. */
  #advanceVisited(progress: Progress): Value | undefined {
    const { container: { tape, token }, entries } = progress;
    const previous = entries[progress.next - 1];
    const entry = entries[progress.next++];
    this.#copy(
      tape,
      previous ? tape.end(previous.token) : tape.start(token) + 1,
      entry ? tape.start(entry.token) : tape.end(token),
    );
    return entry?.child;
  }

  /** As `#advanceVisited`, for a listed container, where names and gaps may have changed too. */
  #advanceListed(progress: Progress): Value | undefined {
    const { container, entries } = progress;
    const { tape, lastGap } = container;
    while (progress.next < entries.length) {
      const entry = entries[progress.next++]!;
      const { gap, token } = entry;
      this.#trivia(gap && gapText(gap), tape, entry.firstToken);
      if (entry.name !== undefined) {
        const name = token - TOKEN_WORDS;
        if (entry.spelling !== undefined) this.#text(entry.spelling);
        else this.#copy(tape, tape.start(name), tape.end(name));
        this.#trivia(entry.colon, tape, token);
      }
      if (entry.value) return entry.value;
      this.#copy(tape, tape.start(token), tape.end(token));
    }
    const closer = tape.closer(container.token);
    this.#trivia(lastGap && gapText(lastGap), tape, closer);
    this.#copy(tape, tape.start(closer), tape.start(closer) + 1);
    return undefined;
  }

  /** Prints `text`, or if no edit has set that, what `tape` has before `token`. */
  #trivia(text: string | undefined, tape: Tape, token: number): void {
    if (text !== undefined) this.#text(text);
    else this.#copy(tape, triviaStart(tape, token), tape.start(token));
  }

  #copy({ bytes }: Tape, start: number, end: number): void {
    if (bytes !== this.#bytes || start !== this.#end) {
      this.#flush();
      this.#bytes = bytes;
      this.#start = start;
    }
    this.#end = end;
  }

  #text(text: string): void {
    if (text === "") return;
    this.#flush();
    this.#out.putText(text);
  }

  #flush(): void {
    if (this.#bytes) this.#out.putBytes(this.#bytes, this.#start, this.#end);
    this.#bytes = undefined;
  }
}

/** The text of a value, in UTF-8. */
export function print(
  value: Value,
  surroundings = NO_SURROUNDINGS,
): Uint8Array<ArrayBuffer> {
  return collectBytes((out) => new Printer(out).print(value, surroundings));
}

/** Indexes text that the tree made. `maxDepth` limits the input and each new value, not their sum, so it is not checked again. */
export function reindex(bytes: Uint8Array, settings: Settings): Tape {
  const unlimited = { ...settings, maxDepth: MAX_BYTES };
  const tape = indexUtf8({ bytes, encoding: "utf-8" }, unlimited);
  return Object.assign(tape, { settings });
}

/** A value as it stands now, as a token of an index: O(1) unless it has been edited. */
export function indexedText(value: Value): [tape: Tape, token: number] {
  return value.edited
    ? [reindex(print(value), value.tape.settings), 0]
    : [value.tape, value.token];
}

/** The bytes in the text of a value: O(1) unless it has been edited. The text is not made. */
export function sizeOf(value: Value): number {
  const { tape, token, edited } = value;
  if (!edited) return tape.end(token) - tape.start(token);
  let size = 0;
  new Printer({
    putText(text) {
      for (const character of text) {
        size += encodedLength(character.codePointAt(0)!);
      }
    },
    putBytes(bytes, start = 0, end = bytes.length) {
      size += end - start;
    },
  }).print(value, NO_SURROUNDINGS);
  return size;
}
