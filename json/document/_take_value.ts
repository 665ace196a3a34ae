import { typeError } from "../../_internal/argument.ts";
import { COMMENT, END, NO_TOKEN } from "../_core/tag.ts";
import type { Tokenizer } from "../reader/_tokenizer.ts";
import { JsonReader, tokenizerOf } from "../reader/json_reader.ts";
import { Capture } from "./_capture.ts";
import { checkNames, type Tape } from "./_tape.ts";

/**
 * For each reader that ran out of input in a value, that value's capture, and
 * the offset at which the reader stood. Without it, each new try would start on
 * the value again, and many small chunks would take quadratic time.
 */
const unfinished = /* @__PURE__ */ new WeakMap<
  Tokenizer,
  { offset: number; capture: Capture }
>();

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
  const earlier = unfinished.get(tokenizer);
  let capture = earlier?.offset === offset ? earlier.capture : undefined;
  if (capture?.ready() === false) return undefined;
  if (earlier !== undefined) unfinished.delete(tokenizer);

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
  if (found || tokenizer.inStringValue) capture ??= new Capture(tokenizer);
  if (!found || !capture!.ready()) {
    if (capture !== undefined) unfinished.set(tokenizer, { offset, capture });
    reader.restore(bookmark);
    return undefined;
  }
  const tape = capture!.take();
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
