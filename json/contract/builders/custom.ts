import type { Position } from "../../_core/place.ts";
import type { NumberRules } from "../../_core/settings.ts";
import type { Tape } from "../../document/_tape.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";
import { type JsonReader, readerOver } from "../../reader/json_reader.ts";
import type { Writing } from "../../values/_writing.ts";
import { type JsonWriter, writeByHand } from "../../values/json_writer.ts";
import { checkFunction } from "../_arguments.ts";
import { BaseContract } from "../_base_contract.ts";
import { lendStack } from "../_call_stack.ts";
import { acceptsAll, ALL_TAGS } from "../_codec.ts";
import { ANY_VALUE } from "../_faults.ts";
import { raiseThrown, thrownError, withUserCode } from "../_user_code.ts";
import type { Contract } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";
import { fromText } from "./untyped.ts";

/** A contract that is written by hand, for `t.custom`. */
export interface Converter<T> {
  /** Reads a value. The reader stands on its first token, and ends with its last. */
  read(reader: JsonReader): T;
  /** Writes exactly one value. The writer is good until this returns. */
  write(writer: JsonWriter, value: T): void;
  /** What `toJsonSchema` gives for it. Without this, anything matches. */
  schema?: JsonSchema;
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
