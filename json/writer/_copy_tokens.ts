import { ARRAY, END } from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import type { Emitter } from "./_emitter.ts";
import { EXPECT } from "./_structure.ts";

/** Writes a value of a tape in the emitter's layout, with every token as it was spelled. */
export function writeTape(out: Emitter, tape: Tape, value: number): void {
  copyTokens(out, tape, value, tape.next(value), Infinity);
}

/** Writes the tokens up to `end`, or until the output reaches `limit`. Returns the next token. */
export function copyTokens(
  out: Emitter,
  tape: Tape,
  token: number,
  end: number,
  limit: number,
): number {
  const { bytes } = tape;
  for (; token < end && out.output.at < limit; token += TOKEN_WORDS) {
    const tag = tape.tag(token);
    const start = tape.start(token);
    if (tag >= ARRAY) out.open(bytes[start]!);
    else if (tag === END) out.close(bytes[start]!);
    else if (out.expects === EXPECT.NAME) {
      out.copyName(bytes, start, tape.end(token), new TapeName(tape, token));
    } else out.copyScalar(bytes, start, tape.end(token), tag);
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
