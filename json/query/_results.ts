// A query of bytes makes an index that nobody can dispose of, and that is about
// as large as the input. Its results usually need very little of it, so they get
// a copy of their own words and the rest goes back to the pool, which spares the
// next query fresh memory and the collector its most costly work.

import { START } from "../_core/place.ts";
import { indexUtf8 } from "../document/_parse.ts";
import { Tape } from "../document/_tape.ts";
import { elementAt, type JsonElement } from "../document/json_element.ts";

/** An index of fewer words than this is not worth giving back. */
const LARGE_INDEX = 4096;
/** Results are copied if they have at most this share of its words. */
const SMALL_SHARE = 0.25;

/** The elements for `tokens` of a whole input's tape, which the caller has no more use for. */
export function resultsOf(
  tape: Tape,
  tokens: readonly number[],
): JsonElement[] {
  let size = 0;
  for (let i = 0; i < tokens.length; i++) {
    size += tape.next(tokens[i]!) - tokens[i]!;
  }
  if (
    tape.size < LARGE_INDEX || size > SMALL_SHARE * tape.size || tape.oversized
  ) {
    return tokens.map((token) => elementAt(tape, token));
  }
  const copy = copyValues(tape, tokens, size);
  tape.release();
  return copy.origin.roots.map((root) => elementAt(copy, root));
}

/** A tape over the same bytes whose roots are the values at `tokens`, which have `size` words in all. */
function copyValues(tape: Tape, tokens: readonly number[], size: number): Tape {
  const { bytes, settings, words: from } = tape;
  const words = new Int32Array(size);
  let written = 0;
  const roots = tokens.map((token) => {
    const root = written;
    for (const end = tape.next(token); token < end;) {
      words[written++] = from[token++]!;
    }
    return root;
  });

  const copy = new Tape(bytes, settings);
  copy.words = words;
  copy.size = size;
  copy.strict = tape.strict;
  copy.origin = {
    position: START,
    roots,
    pointerOf: lazyPointers(copy, tokens),
  };
  return copy;
}

/** A pointer needs what lies around a result, so asking for the first one indexes the input again. */
function lazyPointers(
  { bytes, settings }: Tape,
  tokens: readonly number[],
): (ordinal: number) => string {
  let whole: Tape | undefined;
  return (ordinal) => {
    whole ??= indexUtf8({ bytes, encoding: "utf-8" }, settings);
    return whole.pointerOf(tokens[ordinal]!);
  };
}
