// One call that reads or checks: from whatever a contract is given, to its value or
// its issues. The last part is Standard Schema, by which Hono, tRPC and form
// libraries make the same call.

import { typeError } from "../../_internal/argument.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import {
  isJsonInput,
  JSON_INPUT,
  toUtf8,
  type Utf8Input,
} from "../_core/input.ts";
import { parseIndex, parsePointer, toPointer } from "../_core/place.ts";
import {
  limit,
  type Settings,
  toExtractSettings,
  toSettings,
} from "../_core/settings.ts";
import { takeWholeValue } from "../document/_capture.ts";
import { indexUtf8 } from "../document/_parse.ts";
import { checkNames, kindOfTag, requireAt, Tape } from "../document/_tape.ts";
import { JsonElement, tapeOf, tokenOf } from "../document/json_element.ts";
import {
  errorAt,
  type Fault,
  faultIn,
  JsonError,
  missingKey,
  type Place,
  placeIn,
} from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import { JsonReader } from "../reader/json_reader.ts";
import type { DeserializeOptions } from "../values/deserialize.ts";
import {
  CALL_COST,
  isLimit,
  isOverflow,
  STACK_BUDGET,
  type StackUse,
  stackUseOf,
  TOO_RECURSIVE,
} from "./_call_stack.ts";
import type { Codec } from "./_codec.ts";
import { missingMember, tooManyIssues, withRule } from "./_faults.ts";
import { IndexReading } from "./_index_reading.ts";
import type { KernelRoute } from "./_kernel_route.ts";
import type { Path, Read, Reading } from "./_reading.ts";
import { override } from "./_shapes.ts";
import { callReading } from "./_user_code.ts";
import { ValueReading } from "./_value_reading.ts";
import type { Contract } from "./contract.ts";
import type {
  IssueOptions,
  JsonSchema,
  JsonSchemaOptions,
} from "./contract_options.ts";
import { buildSchema } from "./schema/_schema_builder.ts";
import type {
  StandardIssue,
  StandardOptions,
  StandardProperties,
  StandardSchemaOptions,
} from "./standard/_standard_types.ts";

/** What a contract reads. A tape is the library's own way in, and is released afterwards. */
export type ContractInput = JsonInput | JsonElement | JsonReader | Tape;

/** Takes one issue of a call. Its `path` is valid only until this returns. */
type AddIssue = (fault: Fault, place: Place, path: Path) => void;

/** Where a call's issues go instead of being thrown, and how many may. */
export interface Report {
  readonly add: AddIssue;
  readonly maxIssues: number;
}

export const DEFAULT_MAX_ISSUES = 100_000;
/** Each issue repeats the names above it, so the length of their pointers is capped too, at this much for each that is allowed. */
const POINTER_LENGTH_AN_ISSUE = 160;

function maxIssuesOf(options: IssueOptions | undefined): number {
  return limit("maxIssues", options?.maxIssues, DEFAULT_MAX_ISSUES);
}

/**
 * Makes a call with a report, and returns its value or what `makeIssue` makes of
 * each fault. One that ends the reading, such as bad syntax, comes last.
 */
export function collectIssues<T, Made>(
  call: (report: Report) => T,
  options: IssueOptions | undefined,
  makeIssue: (fault: Fault, place: Place, path: Path) => Made,
): { ok: true; value: T } | { ok: false; issues: Made[] } {
  const issues: Made[] = [];
  const add: AddIssue = (fault, place, path) =>
    issues.push(makeIssue(withRule(fault), place, path));
  const maxIssues = maxIssuesOf(options);
  try {
    const value = call({ add, maxIssues });
    if (issues.length === 0) return { ok: true, value };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    add(faultIn(error), placeIn(error), parsePointer(error.pointer));
  }
  return { ok: false, issues };
}

/** Reads text, an element or a reader. The first issue is thrown, unless there is a `report`. */
export function readInput<T>(
  route: KernelRoute<T>,
  input: ContractInput,
  options: DeserializeOptions | undefined,
  report?: Report,
): T {
  const settings = toExtractSettings(options);
  if (input instanceof JsonElement) {
    const tape = tapeOf(input);
    const stack = stackUseOf(tape);
    return readToken(route.read, tape, tokenOf(input), stack, options, report);
  }
  if (isJsonInput(input)) {
    const utf8 = toUtf8(input, settings.encoding);
    return readUtf8(route, utf8, settings, options, report);
  }
  return readTape(
    route.read,
    toTape(input),
    stackUseOf(input),
    options,
    report,
  );
}

/** As {@linkcode readInput}, for whole input that is UTF-8 by now. */
export function readUtf8<T>(
  route: KernelRoute<T>,
  input: Utf8Input,
  settings: Settings,
  options: DeserializeOptions | undefined,
  report?: Report,
): T {
  const values = options?.at === undefined
    ? route.readWhole(input.bytes, settings)
    : undefined;
  if (values !== undefined) return values[0]!;
  const tape = indexUtf8(input, settings);
  return readTape(route.read, tape, stackUseOf(), options, report);
}

function readTape<T>(
  read: Read<T>,
  tape: Tape,
  stack: StackUse,
  options: DeserializeOptions | undefined,
  report: Report | undefined,
): T {
  try {
    return readToken(read, tape, 0, stack, options, report);
  } finally {
    tape.release();
  }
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
      "and for a value that is parsed already deserializeValue or validateValue",
  );
}

function readToken<T>(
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
  const from = new IndexReading(tape, token, stack, report?.maxIssues);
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
    if (from.issues.length > 0) reportIssues(from, token, report);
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

/** Checks a JavaScript value, and throws its first issue. */
export function readValue<T>(
  codec: Codec<T>,
  value: unknown,
  options: DeserializeOptions | undefined,
): T {
  const from = new ValueReading(toSettings(options));
  const result = checkValue(from, codec, value, options?.at);
  if (from.issues.length > 0) reportIssues(from, value, undefined);
  return result;
}

/**
 * Fast path: a call with no options that found nothing wrong leaves its reading for
 * the next, since making one costs as much as checking a small object.
 */
let idleReading: ValueReading | undefined;

/** Checks a JavaScript value. `issueMaker` is called only if there are issues, so a value that fits costs little. */
export function validateValue<T, Made>(
  codec: Codec<T>,
  value: unknown,
  options: DeserializeOptions & IssueOptions | undefined,
  issueMaker: () => (fault: Fault, place: Place, path: Path) => Made,
): { ok: true; value: T } | { ok: false; issues: Made[] } {
  let from = options === undefined ? idleReading : undefined;
  if (from === undefined) {
    from = new ValueReading(toSettings(options), maxIssuesOf(options));
  } else idleReading = undefined;
  const result = checkValue(from, codec, value, options?.at);
  if (from.issues.length > 0) {
    return valueIssues(from, value, options, issueMaker());
  }
  if (options === undefined && fastPaths) idleReading = from.forget();
  return { ok: true, value: result };
}

function valueIssues<Made>(
  from: Reading,
  value: unknown,
  options: IssueOptions | undefined,
  makeIssue: (fault: Fault, place: Place, path: Path) => Made,
): { ok: false; issues: Made[] } {
  const call = (report: Report): void => reportIssues(from, value, report);
  return collectIssues(call, options, makeIssue) as {
    ok: false;
    issues: Made[];
  };
}

function checkValue<T>(
  from: ValueReading,
  codec: Codec<T>,
  value: unknown,
  pointer: string | undefined,
): T {
  const keys = pointer === undefined ? undefined : parsePointer(pointer, "at");
  try {
    if (keys !== undefined) return readAt(from, codec, value, keys);
    return value === undefined
      ? readAbsent(from, codec)
      : codec.read(from, value);
  } catch (error) {
    if (!isLimit(error)) throw error;
    // The issues so far have lost the way to their values.
    from.issues.length = 0;
    from.halted = false;
    const fault = error instanceof JsonError ? faultIn(error) : TOO_RECURSIVE;
    return from.halt({ at: value, fault: () => fault });
  }
}

/** Reads the part of the value `at` that `keys` lead to. */
function readAt<T>(
  from: Reading,
  codec: Codec<T>,
  at: unknown,
  [key, ...rest]: readonly string[],
): T {
  if (key === undefined) return codec.read(from, at);
  const object = from.object(at);
  const child = object === undefined
    ? from.items(at)?.[parseIndex(key) ?? -1]
    : from.member(object, key);
  if (child !== undefined) {
    return from.entry((_, at) => readAt(from, codec, at, rest), child, key);
  }
  const fault = missingKey(kindOfTag(from.tag(at)), key);
  const place = { pointer: toPointer([key, ...rest]) };
  return from.halt({ at, fault: () => fault, place });
}

/** A call with no value is like an object that lacks the member. */
function readAbsent<T>(from: Reading, codec: Codec<T>): T {
  if (codec.absence !== undefined) {
    return callReading(from, undefined, codec.absence.value, undefined);
  }
  const detail = "there is no value";
  return from.raise({
    at: undefined,
    fault: () => ({ ...missingMember("", codec), detail }),
  });
}

/** Throws the issue of a call that has no `report`, and otherwise adds its issues to that. */
function reportIssues(
  from: Reading,
  root: unknown,
  report: Report | undefined,
): void {
  const most = Math.max(report?.maxIssues ?? 0, DEFAULT_MAX_ISSUES);
  let room = POINTER_LENGTH_AN_ISSUE * most;
  from.report(
    (fault, place, path) => {
      if (report === undefined) throw from.settings.makeError(fault, place);
      if (room < 0) {
        const fault = tooManyIssues(
          most,
          "the issues lie so deep, or under such long names, that the rest are not listed",
        );
        const issue = { at: root, fault: () => fault };
        throw errorAt(fault, from.placeOf(issue, []));
      }
      room -= place.pointer.length;
      report.add(fault, place, path);
    },
  );
}

/** Options that `libraryOptions` may have for another library, and that are not followed here. */
const NOT_STANDARD = { at: undefined, duplicates: undefined };

/** What a contract has under `"~standard"`. */
export function standardProperties<T>(
  contract: Contract,
  codec: Codec<T>,
): StandardProperties<T, never> {
  const schemaOf =
    (direction: "read" | "write") =>
    (options: StandardSchemaOptions): JsonSchema =>
      buildSchema(contract, direction, {
        ...options?.libraryOptions,
        target: options?.target as JsonSchemaOptions["target"],
      });
  function validate(value: unknown, given?: StandardOptions) {
    const options = given?.libraryOptions &&
      { ...given.libraryOptions, ...NOT_STANDARD };
    const result = validateValue(codec, value, options, standardIssueMaker);
    return result.ok ? { value: result.value } : { issues: result.issues };
  }
  return Object.freeze({
    version: 1,
    vendor: "ferrule",
    validate,
    jsonSchema: { input: schemaOf("read"), output: schemaOf("write") },
  });
}

function standardIssueMaker(): (
  fault: Fault,
  place: Place,
  path: Path,
) => StandardIssue {
  return ({ rule, reason }, _, path) => ({
    message: reason!,
    path: path.slice(),
    rule: rule!,
    reason: reason!,
  });
}
