// From whatever a contract is given to read, to a value in a tape.

import { typeError } from "../../../_internal/argument.ts";
import { isJsonInput, JSON_INPUT } from "../../_core/input.ts";
import { type Settings, toSettings } from "../../_core/settings.ts";
import { checkNames, parseTape, requireAt } from "../../document/_parse.ts";
import { takeWholeValue } from "../../document/_take_value.ts";
import { Tape } from "../../document/_tape.ts";
import { JsonElement, tapeOf, tokenOf } from "../../document/json_element.ts";
import type { JsonError } from "../../json_error.ts";
import type { JsonInput } from "../../options.ts";
import { JsonReader } from "../../reader/_door.ts";
import type { DeserializeOptions } from "../../values/deserialize.ts";
import type { Codec } from "./_codec.ts";
import { override } from "./_number_handling.ts";
import { type Issue, Reading } from "./_reading.ts";
import {
  CALL_COST,
  enter,
  isOverflow,
  leave,
  TOO_RECURSIVE,
} from "./_call_stack.ts";

export type Source = JsonInput | JsonElement | JsonReader | Tape;

/** Reads a source. With `errors`, mismatches are added to that instead of thrown. */
export function readSource<T>(
  codec: Codec<T>,
  source: Source,
  options: DeserializeOptions | undefined,
  errors?: JsonError[],
): T {
  const settings = toSettings(options);
  if (source instanceof JsonElement) {
    return readValue(codec, tapeOf(source), tokenOf(source), options, errors);
  }
  const tape = toTape(source, settings);
  try {
    return readValue(codec, tape, 0, options, errors);
  } finally {
    tape.release();
  }
}

function toTape(
  source: Exclude<Source, JsonElement>,
  settings: Settings,
): Tape {
  if (isJsonInput(source)) return parseTape(source, settings);
  if (source instanceof Tape) return source;
  if (source instanceof JsonReader) return takeWholeValue(source);
  throw typeError(
    "read JSON",
    "input",
    source,
    `${JSON_INPUT}, or a JsonElement or JsonReader; ` +
      "for a stream use deserializeStream, and for a node its toValue({ type })",
  );
}

function readValue<T>(
  codec: Codec<T>,
  tape: Tape,
  token: number,
  options: DeserializeOptions | undefined,
  errors: JsonError[] | undefined,
): T {
  if (options !== undefined) {
    tape = underOptions(tape, token, options);
    if (options.at !== undefined) {
      token = requireAt(tape, token, options.at, "at");
    }
  }
  const from = new Reading(tape);
  from.rules = override(from.rules, options);
  const issues: Issue[] | undefined = from.issues = errors && [];
  if (!enter(CALL_COST)) throw tape.error(TOO_RECURSIVE, token);
  try {
    return codec.read(from, token);
  } catch (error) {
    throw isOverflow(error) ? tape.error(TOO_RECURSIVE, token) : error;
  } finally {
    leave(CALL_COST);
    if (issues !== undefined) {
      for (const issue of issues) errors!.push(issue.toError());
    }
  }
}

/** A view of a tape that was made under other options than those that build values now. */
function underOptions(
  tape: Tape,
  token: number,
  options: DeserializeOptions,
): Tape {
  const {
    duplicates = tape.settings.duplicates,
    numbers = tape.settings.numbers,
  } = options;
  if (
    duplicates === tape.settings.duplicates && numbers === tape.settings.numbers
  ) return tape;
  const settings: Settings = { ...tape.settings, duplicates, numbers };
  const view = Object.assign(new Tape(tape.bytes, settings), tape, {
    settings,
  });
  checkNames(view, token);
  return view;
}
