import { bytesOf, holdsBytes } from "../../../_internal/bytes.ts";
import type { Position } from "../../_core/place.ts";
import { type NumberRules, toSettings } from "../../_core/settings.ts";
import { END } from "../../_core/tag.ts";
import { parseTape } from "../../document/_parse.ts";
import { copyBytes, type Tape } from "../../document/_tape.ts";
import { elementAt, JsonElement } from "../../document/json_element.ts";
import {
  describePlace,
  faultIn,
  JsonError,
  placeIn,
} from "../../json_error.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";
import { readerOver } from "../../reader/json_reader.ts";
import { emitValue, writeValue } from "../../values/_bulk_items.ts";
import type { Writing } from "../../values/_writing.ts";
import { writeByHand } from "../../values/json_writer.ts";
import { emitBytes } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { checkRaw } from "../../writer/json_raw.ts";
import { checkFunction } from "../_arguments.ts";
import { BaseContract } from "../_base_contract.ts";
import { lendStack } from "../_call_stack.ts";
import { acceptsAll, ALL_TAGS, type Codec, withHandling } from "../_codec.ts";
import { ANY_VALUE, refuse } from "../_faults.ts";
import { IndexReading } from "../_index_reading.ts";
import type { Read, Reading } from "../_reading.ts";
import { raiseThrown, thrownError, withUserCode } from "../_user_code.ts";
import type { Contract, Converter } from "../contract.ts";

/** A value that JSON has no number for is kept, for whoever reads it to refuse. */
const KEEPING_NAN = { nonFinite: "bare" } as const;

/**
 * A `read` for a builder that needs text by its nature. A JavaScript value is
 * written out for it, and only that value.
 */
function fromText<T>(
  read: (tape: Tape, token: number, from: Reading, at: unknown) => T,
): Read<T> {
  return (from, at) => {
    if (from instanceof IndexReading) {
      return read(from.tape, at as number, from, at);
    }
    if (from.tag(at) === END) return from.mismatch(at, "a JSON value");
    let text: Uint8Array;
    try {
      text = emitBytes(toWriteSettings(KEEPING_NAN), emitValue, from.value(at));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const place = placeIn(error);
      return from.raise({ at, fault: () => faultIn(error), place });
    }
    return read(parseTape(text, toSettings(KEEPING_NAN)), 0, from, at);
  };
}

/**
 * Any value, as `deserialize` reads it and `serialize` writes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.unknown().deserialize('[1, {"a": null}]'), [1, { a: null }]);
 * ```
 */
export function unknown(): Contract<unknown, unknown> {
  return new BaseContract({ kind: "unknown" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: (from, at) => from.value(at),
    passes: (value) =>
      `typeof ${value} !== "undefined" && typeof ${value} !== "function" && typeof ${value} !== "symbol"`,
    accepts: acceptsAll,
    write: writeValue,
  });
}

/**
 * Any value, as a `JsonElement` to read later. It owns a copy of its bytes, and
 * keeps its pointer and location. Its numbers are written as they were spelled.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const { body } = t.object({ body: t.element() }).deserialize('{"body": {"n": "x"}}');
 * assert.throws(() => t.object({ n: t.int32() }).deserialize(body), { pointer: "/body/n" });
 * ```
 */
export function element(): Contract<JsonElement, unknown> {
  const accepts = (value: unknown): boolean => value instanceof JsonElement;
  const codec: Codec<JsonElement> = {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: fromText((tape, token) => elementAt(tape.extract(token), 0)),
    accepts,
    write(to, value): void {
      if (!accepts(value)) refuse(to.out, value, "a JsonElement");
      writeValue(to, value);
    },
  };
  // A number that it quoted would come back as a string.
  return new BaseContract(
    { kind: "element" },
    withHandling(codec, { write: { quotedNumbers: false } }),
  );
}

/**
 * Any value, as a copy of the UTF-8 that spells it. Writing puts the bytes back
 * untouched, once it has checked that they are one value of strict JSON.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Signed = t.object({ body: t.raw() });
 * const signed = Signed.deserialize('{ "body": [81.0, "\\u0041"] }');
 * assert.equal(Signed.stringify(signed), '{"body":[81.0, "\\u0041"]}');
 * ```
 */
export function raw(): Contract<Uint8Array, unknown> {
  return new BaseContract<Uint8Array>({ kind: "raw" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: fromText(copyBytes),
    accepts: holdsBytes,
    write({ out }, value): void {
      if (!holdsBytes(value)) refuse(out, value, "a Uint8Array of JSON");
      const json = bytesOf("write JSON", "value", value);
      try {
        checkRaw(json, out.settings.maxDepth - out.depth);
      } catch (error) {
        if (!(error instanceof JsonError)) throw error;
        const fault = faultIn(error);
        const detail = `in the raw JSON${
          describePlace(placeIn(error))
        }: ${fault.detail}`;
        throw out.errorAtNext({ ...fault, detail });
      }
      out.raw(json);
    },
  });
}

/** Reads a copy of one value of a tape. It works out where that lies only if it is asked. */
class ValueTokenizer extends Tokenizer {
  readonly #tape: Tape;
  readonly #token: number;
  #position: Position | undefined;

  constructor(tape: Tape, token: number, rules: NumberRules) {
    const { quotedNumbers } = rules;
    // What the tape's grammar let in must be let in again.
    const nonFinite = tape.settings.nonFinite === "bare"
      ? "bare"
      : rules.nonFinite;
    const comments = tape.settings.comments === "reject" ? "reject" : "skip";
    super({
      ...tape.settings,
      quotedNumbers,
      nonFinite,
      comments,
      multipleValues: false,
      extract: false,
    }, new Uint8Array(tape.rawBytes(token)));
    this.#tape = tape;
    this.#token = token;
  }

  override get pointer(): string {
    return this.#tape.pointerOf(this.#token) + super.pointer;
  }

  override positionAt(index: number): Position {
    this.#position ??= this.#tape.positionOf(this.#token);
    const { offset, line, column, afterReturn } = super.positionAt(index);
    return {
      offset: this.#position.offset + offset,
      line: this.#position.line + line - 1,
      column: line === 1 ? this.#position.column + column - 1 : column,
      afterReturn,
    };
  }
}

function writeOne<T>(converter: Converter<T>, to: Writing, value: T): void {
  const { out } = to;
  const mark = out.mark();
  try {
    if (writeByHand(to, converter, value)) return;
  } catch (error) {
    throw thrownError(out, error, mark, true);
  }
  throw new TypeError(
    `Cannot write JSON at "${
      out.nextPointer(mark)
    }": the converter's "write" must write exactly one whole value`,
  );
}

/**
 * A contract from a function that reads and one that writes. What they throw
 * becomes the `cause` of a `JsonError` at the value's place, unless it is the
 * error of the reader or writer that they were given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const UnixTime = t.custom<Date>({
 *   read: (reader) => new Date(1000 * reader.getNumber()),
 *   write: (writer, date) => writer.number(date.getTime() / 1000),
 * });
 * assert.deepEqual(t.array(UnixTime).deserialize("[60]"), [new Date(60_000)]);
 * ```
 */
export function custom<T>(converter: Converter<T>): Contract<T, unknown> {
  checkFunction("converter.read", converter?.read);
  checkFunction("converter.write", converter.write);
  const readByHand = fromText((tape, token, from, at) => {
    const reader = readerOver(new ValueTokenizer(tape, token, from.rules));
    lendStack(from.stack, reader);
    reader.read();
    try {
      return converter.read(reader);
    } catch (error) {
      return raiseThrown(from, at, error, [tape, token]);
    }
  });
  return new BaseContract({ kind: "custom", schema: converter.schema }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: withUserCode(() => undefined, readByHand),
    accepts: acceptsAll,
    write: (to, value) => writeOne(converter, to, value as T),
  });
}
