// One call that reads: from whatever a contract is given, to a value or its issues.

import { takeWholeValue } from "../../document/_capture.ts";
import { typeError } from "../../../_internal/argument.ts";
import {
  isJsonInput,
  JSON_INPUT,
  toUtf8,
  type Utf8Input,
} from "../../_core/input.ts";
import { limit, type Settings, toSettings } from "../../_core/settings.ts";
import { indexUtf8 } from "../../document/_parse.ts";
import { checkNames, requireAt, Tape } from "../../document/_tape.ts";
import { JsonElement, tapeOf, tokenOf } from "../../document/json_element.ts";
import {
  type Fault,
  faultIn,
  JsonError,
  type Place,
  placeIn,
} from "../../json_error.ts";
import type { JsonInput } from "../../options.ts";
import { JsonReader } from "../../reader/json_reader.ts";
import type { DeserializeOptions } from "../../values/deserialize.ts";
import type { IssueOptions } from "../contract_options.ts";
import type { KernelRoute } from "../kernel_route/_route.ts";
import {
  CALL_COST,
  isOverflow,
  STACK_BUDGET,
  type StackUse,
  stackUseOf,
  TOO_RECURSIVE,
} from "./_call_stack.ts";
import { IssuePlaces, withRule } from "./_issue.ts";
import { override } from "./_number_handling.ts";
import { UNFIT } from "./_parsed.ts";
import { type Read, Reading } from "./_reading.ts";

/** What a contract reads. A tape is the library's own way in, and is released afterwards. */
export type ContractInput = JsonInput | JsonElement | JsonReader | Tape;

/** A contract's ways to read: from an index, and perhaps without one. */
export interface Readers<T> {
  readonly read: Read<T>;
  readonly route?: KernelRoute<T>;
}

/** Where a call's issues go instead of being thrown, and how many may. */
interface Report {
  readonly add: (fault: Fault, place: Place) => void;
  readonly maxIssues: number;
}

const DEFAULT_MAX_ISSUES = 100_000;
/** Each issue repeats the names above it, so the length of their pointers is capped too, at this much for each that is allowed. */
const POINTER_LENGTH_AN_ISSUE = 160;

const POINTERS_TOO_LONG: Fault = {
  code: "limit",
  detail:
    "the issues lie so deep, or under such long names, that the rest are not listed",
  remedy: "mend these, or raise maxIssues",
  rule: "maxIssues",
  reason: "has too many faults to list",
};

/** Reads input. Issues are thrown, or with a `report` added to that. */
export function readInput<T>(
  readers: Readers<T>,
  input: ContractInput,
  options: DeserializeOptions | undefined,
  report?: Report,
): T {
  const settings = toSettings(options);
  const { read } = readers;
  if (input instanceof JsonElement) {
    const tape = tapeOf(input);
    const stack = stackUseOf(tape);
    return readValue(read, tape, tokenOf(input), stack, options, report);
  }
  if (isJsonInput(input)) {
    return readUtf8(
      readers,
      toUtf8(input, settings.encoding),
      settings,
      options,
      report,
    );
  }
  return readTape(read, toTape(input), stackUseOf(input), options, report);
}

/** As {@linkcode readInput}, for whole input that is UTF-8 by now. */
export function readUtf8<T>(
  { read, route }: Readers<T>,
  input: Utf8Input,
  settings: Settings,
  options: DeserializeOptions | undefined,
  report?: Report,
): T {
  if (route !== undefined && options?.at === undefined) {
    const value = route.read(input.bytes, settings);
    if (value !== UNFIT) return value;
  }
  return readTape(
    read,
    indexUtf8(input, settings),
    stackUseOf(),
    options,
    report,
  );
}

function readTape<T>(
  read: Read<T>,
  tape: Tape,
  stack: StackUse,
  options: DeserializeOptions | undefined,
  report: Report | undefined,
): T {
  try {
    return readValue(read, tape, 0, stack, options, report);
  } finally {
    tape.release();
  }
}

/**
 * Reads input, and returns its value or what `makeIssue` makes of each fault. One
 * that ends the reading, such as bad syntax, comes last.
 */
export function validateInput<T, Made>(
  readers: Readers<T>,
  input: ContractInput,
  options: DeserializeOptions & IssueOptions | undefined,
  makeIssue: (fault: Fault, place: Place) => Made,
): { ok: true; value: T } | { ok: false; issues: Made[] } {
  const issues: Made[] = [];
  const add: Report["add"] = (fault, place) =>
    issues.push(makeIssue(withRule(fault), place));
  const maxIssues = limit("maxIssues", options?.maxIssues, DEFAULT_MAX_ISSUES);
  try {
    const value = readInput(readers, input, options, { add, maxIssues });
    if (issues.length === 0) return { ok: true, value };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    add(faultIn(error), placeIn(error));
  }
  return { ok: false, issues };
}

function toTape(input: JsonReader | Tape): Tape {
  if (input instanceof Tape) return input;
  if (input instanceof JsonReader) return takeWholeValue(input);
  throw typeError(
    "read JSON",
    "input",
    input,
    `${JSON_INPUT}, or a JsonElement or JsonReader; ` +
      "for a stream use deserializeStream, for a node its toValue({ type }), " +
      'and for a value that is parsed already ["~standard"].validate',
  );
}

function readValue<T>(
  read: Read<T>,
  tape: Tape,
  token: number,
  stack: StackUse,
  options: DeserializeOptions | undefined,
  report: Report | undefined,
): T {
  if (options !== undefined) {
    tape = underOptions(tape, token, options);
    if (options.at !== undefined) {
      token = requireAt(tape, token, options.at, "at");
    }
  }
  const from = new Reading(tape, stack, report?.maxIssues);
  from.rules = override(from.rules, options);
  const { used } = stack;
  if (used + CALL_COST > STACK_BUDGET) throw tape.error(TOO_RECURSIVE, token);
  stack.used += CALL_COST;
  try {
    return read(from, token);
  } catch (error) {
    throw isOverflow(error) ? tape.error(TOO_RECURSIVE, token) : error;
  } finally {
    stack.used = used;
    if (from.issueCount > 0 && report) reportIssues(from, token, report);
  }
}

function reportIssues(
  from: Reading,
  root: number,
  { add, maxIssues }: Report,
): void {
  const places = new IssuePlaces(from.tape, root);
  let room = POINTER_LENGTH_AN_ISSUE * Math.max(maxIssues, DEFAULT_MAX_ISSUES);
  for (const issue of from.issues) {
    if (room < 0) throw from.tape.error(POINTERS_TOO_LONG, root);
    const place = places.of(issue);
    room -= place.pointer.length;
    add(issue.fault(), place);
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
