// Copies indexed JSON to an emitter, with every token as it was spelled and the
// white space laid out afresh. Elements, nodes and `reformat` are written so.
// Nesting costs no call stack, and a copy can stop when a chunk is full.

import { EXPECTS_NAME } from "./_structure.ts";
import { ARRAY, END } from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import type { Emitter } from "./_emitter.ts";
import { sortByName } from "./_names.ts";

/** Writes a value of a tape in the emitter's layout, with every token as it was spelled. */
export function writeTape(out: Emitter, tape: Tape, value: number): void {
  new TapeCopy(tape, value).copy(out, tape, Infinity);
}

/** A `writeTape` that can stop and go on. */
export class TapeCopy {
  /** The ranges of tokens that are left, each as its first token and its end. The next range is last. */
  readonly #ranges: number[];

  constructor(tape: Tape, value: number) {
    this.#ranges = [value, tape.next(value)];
  }

  /** Copies until all is done, which gives true, or the output reaches `limit`. */
  copy(out: Emitter, tape: Tape, limit: number): boolean {
    const ranges = this.#ranges;
    while (ranges.length > 0 && out.output.at < limit) {
      const end = ranges.pop()!;
      const next = copyTokens(out, tape, ranges.pop()!, end, limit);
      const last = next - TOKEN_WORDS;
      if (out.settings.sortKeys && tape.isObject(last)) {
        ranges.push(tape.closer(last), end);
        for (const value of sortedValues(tape, last).reverse()) {
          ranges.push(value - TOKEN_WORDS, tape.next(value));
        }
      } else if (next < end) ranges.push(next, end);
    }
    return ranges.length === 0;
  }
}

/** The tokens of an object's values, in the order of `sortKeys`. */
export function sortedValues(tape: Tape, object: number): number[] {
  const members = tape.children(object).map((value) => ({
    name: tape.string(value - TOKEN_WORDS),
    value,
  }));
  return sortByName(members, ({ name }) => name).map(({ value }) => value);
}

/**
 * Writes the tokens up to `end`, and returns the next. It stops sooner when the
 * output reaches `limit`, and under `sortKeys` when it has opened an object.
 */
export function copyTokens(
  out: Emitter,
  tape: Tape,
  token: number,
  end: number,
  limit: number,
): number {
  const { bytes } = tape;
  const lenient = tape.settings.controlCharacters === "allow";
  for (; token < end && out.output.at < limit; token += TOKEN_WORDS) {
    const tag = tape.tag(token);
    const start = tape.start(token);
    if (tag >= ARRAY) {
      out.open(bytes[start]!);
      if (out.settings.sortKeys && tape.isObject(token)) {
        return token + TOKEN_WORDS;
      }
    } else if (tag === END) out.close(bytes[start]!);
    else if (out.expects === EXPECTS_NAME) {
      out.copyName(
        bytes,
        start,
        tape.end(token),
        new TapeName(tape, token),
        lenient,
      );
    } else out.copyScalar(bytes, start, tape.end(token), tag, lenient);
  }
  return token;
}

/** A name that is decoded only if an error needs it. */
class TapeName {
  readonly #tape: Tape;
  readonly #token: number;

  constructor(tape: Tape, token: number) {
    this.#tape = tape;
    this.#token = token;
  }

  toString(): string {
    return this.#tape.string(this.#token);
  }
}
