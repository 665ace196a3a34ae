import { typeError } from "../../_internal/argument.ts";
import { END } from "../_core/tag.ts";
import { JsonError } from "../json_error.ts";
import {
  COMMENT,
  JsonReader,
  NO_TOKEN,
  Tokenizer,
  tokenizerOf,
} from "../reader/_door.ts";
import { Capture } from "./_capture.ts";
import { checkNames } from "./_parse.ts";
import type { Tape } from "./_tape.ts";

/**
 * Watches input for the end of an unfinished value. Without it, each new try
 * would start on the value again, and many small chunks would take quadratic time.
 */
class Lookout {
  /** The offset of the token that the reader stood on, or without one, of its place. */
  readonly offset: number;
  readonly #scout: Tokenizer;
  /** The offset up to which the scout has been fed. */
  #fed: number;

  constructor(tokenizer: Tokenizer, offset: number, valueOffset: number) {
    this.offset = offset;
    this.#scout = new Tokenizer(tokenizer.settings);
    this.#fed = valueOffset;
  }

  /** Whether the value is sure to be unfinished, and within its limit, still. */
  stillOpen({ bytes, base, length, ended, settings }: Tokenizer): boolean {
    const scout = this.#scout;
    scout.push(bytes.subarray(this.#fed - base, length));
    this.#fed = base + length;
    if (ended || scout.base + scout.length > settings.maxValueBytes) {
      return false;
    }
    try {
      while (scout.next()) if (scout.path.depth === 0) return false;
      return true;
    } catch (error) {
      if (error instanceof JsonError) return false;
      throw error;
    }
  }
}

const lookouts = /* @__PURE__ */ new WeakMap<Tokenizer, Lookout>();

/**
 * Indexes the value that a reader stands on or before, and leaves the reader on
 * its last token. If the input runs out, it leaves the reader as it was.
 */
export function takeValue(reader: JsonReader): Tape | undefined {
  if (!(reader instanceof JsonReader)) {
    throw typeError("parse a value", "reader", reader, "a JsonReader");
  }
  const tokenizer = tokenizerOf(reader);
  const { offset } = reader;
  const lookout = lookouts.get(tokenizer);
  if (lookout !== undefined) {
    if (lookout.offset === offset && lookout.stillOpen(tokenizer)) {
      return undefined;
    }
    lookouts.delete(tokenizer);
  }

  const bookmark = reader.save();
  let found = true;
  while (
    found &&
    (tokenizer.tag === NO_TOKEN || tokenizer.tag === COMMENT ||
      tokenizer.atName)
  ) {
    found = reader.read();
  }
  if (reader.done || tokenizer.tag === END) {
    reader.restore(bookmark);
    throw new TypeError(
      'Cannot parse a value: "reader" stands at the end of its container or input',
    );
  }
  const valueOffset = reader.offset;
  const tape = found ? new Capture(tokenizer).advance() : undefined;
  if (tape === undefined) {
    // The lookout starts at the value, so the value must have begun.
    if (found || tokenizer.inStringValue) {
      lookouts.set(tokenizer, new Lookout(tokenizer, offset, valueOffset));
    }
    reader.restore(bookmark);
    return undefined;
  }
  if (!tokenizer.whole) tape.bytes = tape.bytes.slice();
  checkNames(tape, 0);
  return tape;
}

/** As {@linkcode takeValue}, where the value must be there in full. */
export function takeWholeValue(reader: JsonReader): Tape {
  const tape = takeValue(reader);
  if (tape !== undefined) return tape;
  throw new TypeError(
    'Cannot parse a value: "reader" needs more input; push it first, or use JsonDocument.tryParseValue',
  );
}
