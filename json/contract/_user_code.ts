// Where a contract calls its user's code, and the codecs of `map` and `refine`.
//
// What that code throws becomes an issue at the value's place, with the thrown
// error as its cause. In reading, a function runs once for a value, and only on a
// value that is whole: `withUserCode` sees to both.

import { typeError } from "../../_internal/argument.ts";
import { appendPointer, parsePointer } from "../_core/place.ts";
import { isStringTag } from "../_core/scalars.ts";
import { ARRAY } from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import { JsonElement, tapeOf } from "../document/json_element.ts";
import { type Fault, faultIn, JsonError, placeIn } from "../json_error.ts";
import type { Emitter } from "../writer/_emitter.ts";
import type { Mark } from "../writer/_structure.ts";
import { isLimit, isOverflow, lendStack } from "./_call_stack.ts";
import { addDistance, callQuietly, probedDistance } from "./_classes.ts";
import { acceptsAll, type Codec, OBJECT_TAGS } from "./_codec.ts";
import {
  ANOTHER_STRING,
  describeValue,
  withRule,
  wrongKind,
} from "./_faults.ts";
import { IndexReading } from "./_index_reading.ts";
import type { Struct } from "./_kinds.ts";
import {
  type Finding,
  isIssue,
  type Issue,
  type Read,
  type Reading,
} from "./_reading.ts";

/** The fault for what a user's code threw. A `JsonError` that has a rule passes that on, and its reason. */
function thrownFault(cause: unknown): Fault {
  const { message } = Object(cause);
  const own = cause instanceof JsonError ? cause : undefined;
  const ruled = own?.rule === undefined ? undefined : own;
  return withRule({
    code: own?.code === "limit" ? "limit" : "type",
    detail: typeof message === "string" ? message : String(cause),
    rule: ruled?.rule ?? "custom",
    reason: ruled?.reason,
    cause,
  });
}

/** Whether an error's pointer and location are of one place inside the value at `token`, and not of another document. */
function liesInside(error: JsonError, tape: Tape, token: number): boolean {
  const base = tape.pointerOf(token);
  if (error.offset === undefined || !isBelow(error.pointer, base)) return false;
  if (["syntax", "truncated", "encoding"].includes(error.code)) return false;
  const start = tape.positionOf(token).offset - tape.start(token);
  const isAt = (each: number): boolean =>
    start + tape.start(each) === error.offset;
  let member = false;
  for (const key of parsePointer(error.pointer.slice(base.length))) {
    const child = tape.step(token, key);
    // An absent member has its container's location.
    if (child === undefined) return tape.tag(token) >= ARRAY && isAt(token);
    member = tape.isObject(token);
    token = child;
  }
  return isAt(token) || member && isAt(token - TOKEN_WORDS) ||
    tape.tag(token) >= ARRAY && isAt(tape.closer(token));
}

function isBelow(pointer: string, base: string): boolean {
  return pointer === base || pointer.startsWith(`${base}/`);
}

/**
 * Raises what a user's code threw for the value `at`. If that code had a reader of
 * the value's `text`, the errors of that reader are raised as they are.
 */
export function raiseThrown(
  from: Reading,
  at: unknown,
  cause: unknown,
  text?: [tape: Tape, token: number],
): never {
  if (isOverflow(cause)) throw cause;
  // A limit may also be that of a contract which was given this value's element.
  if (isLimit(cause) && from instanceof IndexReading) {
    text ??= [from.tape, at as number];
  }
  const issue: Issue =
    text && cause instanceof JsonError && liesInside(cause, ...text)
      ? { at, fault: () => faultIn(cause), place: placeIn(cause) }
      : { at, fault: () => thrownFault(cause) };
  return isLimit(cause) ? from.halt(issue) : from.raise(issue);
}

/**
 * The error for what a user's code threw for the value that was to be written next,
 * or at `mark`. With `byHand`, the code had a writer, whose errors stay as they are.
 */
export function thrownError(
  out: Emitter,
  cause: unknown,
  mark?: Mark,
  byHand = false,
): unknown {
  const own = byHand && cause instanceof JsonError &&
    cause.offset === undefined && isBelow(cause.pointer, out.nextPointer(mark));
  return own || isOverflow(cause)
    ? cause
    : out.errorAtNext(thrownFault(cause), mark);
}

/** Calls a user's code on a value that is about to be written, or was written at `mark`. */
export function callWriting<T, U>(
  out: Emitter,
  callback: (value: T) => U,
  value: unknown,
  mark?: Mark,
): U {
  try {
    return callback(value as T);
  } catch (cause) {
    throw thrownError(out, cause, mark);
  }
}

/** Calls a user's code on the value that was read from `at`. */
export function callReading<T, U>(
  from: Reading,
  at: unknown,
  callback: (value: T) => U,
  value: T,
): U {
  if (value instanceof JsonElement) lendStack(from.stack, tapeOf(value));
  try {
    return callback(value);
  } catch (cause) {
    return raiseThrown(from, at, cause);
  }
}

/** What a step with a user's code in it has given. */
interface Outcome<U> {
  readonly value: U;
  readonly issues: readonly Issue[];
}

/**
 * Reads with `read`, and passes the result through `step`, which runs a user's
 * code. If `read` has raised issues, from the index `start` on, then `otherwise`
 * gives the result instead. What a union has tried before, under the same
 * `site`, is not run again.
 */
export function withUserCode<T, U>(
  read: Read<T>,
  step: (from: Reading, at: unknown, value: T) => U,
  otherwise?: (from: Reading, at: unknown, value: T, start: number) => unknown,
  site: object = step,
): Read<U> {
  return (from, at) => {
    const { memory, rules, issues } = from;
    const known = memory?.take(site, at, rules) as Outcome<U> | undefined;
    if (known !== undefined) {
      for (const issue of known.issues) from.raise(issue);
      return known.value;
    }
    const start = issues.length;
    const mark = memory?.mark;
    const inner = read(from, at);
    if (issues.length > start) return otherwise?.(from, at, inner, start) as U;
    if (from.ruledOut) return undefined as never;
    const value = step(from, at, inner);
    if (from.trying && memory !== undefined) {
      const raised = issues.slice(start);
      // Issues inside entries, which only a collection has here, are found again.
      if (raised.every((issue) => isIssue(issue))) {
        const outcome = { value, issues: raised };
        memory.keep(
          { site, at, rules, outcome },
          raised.length === 0 ? mark! : memory.mark,
        );
      }
    }
    return value;
  };
}

/** The parts of a codec that pass what `inner` reads through a user's `callback`. */
export function followedBy<T, U>(
  inner: Codec<T>,
  callback: (value: T) => U,
): Pick<Codec<U>, "read" | "passes" | "put"> {
  return {
    read: withUserCode(
      inner.read,
      (from, at, value) => callReading(from, at, callback, value),
    ),
    passes: undefined,
    put: undefined,
  };
}

/** The codec of `contract.map(read, write)`. */
export function mappedCodec<T, U>(
  inner: Codec<T>,
  read: (value: T) => U,
  write: ((value: U) => T) | undefined,
): Codec<U> {
  const { absence } = inner;
  const classDistance = write === undefined || inner.tags !== OBJECT_TAGS
    ? undefined
    : probedDistance((instance: U) => read(write(instance)));
  return {
    ...inner,
    ...followedBy(inner, read),
    accepts: acceptsAll,
    classDistance,
    write(to, value): void {
      if (write === undefined) {
        throw new TypeError(
          'Cannot write with this contract: map was given no "write" function',
        );
      }
      if (classDistance !== undefined) addDistance(to, classDistance, value);
      inner.write(to, callWriting(to.out, write, value));
    },
    absence: absence && {
      value: () => read(absence.value()),
      omits(value, omitDefaults): boolean {
        try {
          return absence.omits(write!(value as U), omitDefaults);
        } catch {
          // Writing the member meets the same error, and knows its place.
          return false;
        }
      },
    },
  };
}

/** A field that a refinement names: its key, and its name in JSON. */
export interface NamedField {
  readonly key: string;
  name(): string;
}

/** The arguments of `refine`. */
export interface Refinement<T> {
  readonly test: (value: T) => boolean;
  readonly expected: string;
  readonly reason: string | undefined;
  /** The field at fault. */
  readonly field: NamedField | undefined;
  /** Whether the test needs the member of this name. Without this, it needs the whole value. */
  readonly needs: ((name: string) => boolean) | undefined;
}

/** What a test gave. A promise, of any realm, would count as true and so let everything through. */
function settled(result: unknown): unknown {
  if (typeof (result as Partial<PromiseLike<unknown>>)?.then !== "function") {
    return result;
  }
  throw typeError("refine a value", "test()", result, "a boolean");
}

/** The codec of `contract.refine(test, expected, options)`. */
export function refinedCodec<T>(
  inner: Codec<T>,
  { test, expected, reason, field, needs }: Refinement<T>,
): Codec<T> {
  const failure = (found: string): Fault => ({
    ...wrongKind(expected, found, undefined, "refine"),
    reason: reason ?? `must be ${expected}`,
  });

  function raiseFailure(from: Reading, value: unknown): void {
    const object = field && from.object(value);
    const member = object === undefined ? undefined : field!.name();
    const found = member === undefined ? value : from.member(object, member);
    const at = found === undefined ? value : found;
    from.raise({
      at,
      member,
      isAbsent: member !== undefined && found === undefined,
      brokeRule: true,
      isPlain: reason === undefined,
      fault: () =>
        failure(isStringTag(from.tag(at)) ? ANOTHER_STRING : from.describe(at)),
    });
  }

  /** Whether a finding leaves all that the test needs. A value that only broke a rule is still whole. */
  function leavesEnough(finding: Finding): boolean {
    if (isIssue(finding) && finding.brokeRule) return true;
    const name = isIssue(finding) ? finding.member : finding.key;
    return typeof name === "string" && needs?.(name) === false;
  }

  return {
    ...inner,
    expected: () => expected,
    read: withUserCode(inner.read, (from, at, value) => {
      const start = from.issues.length;
      const passed = settled(callReading(from, at, test, value));
      if (from.issues.length > start) return undefined as never;
      if (!passed) raiseFailure(from, at);
      return value;
    }, (from, at, value, start) => {
      if (from.ruledOut) return undefined;
      // The test may rely on a rule that the value has broken, so a throw adds no issue.
      if (
        value !== undefined && from.issues.slice(start).every(leavesEnough) &&
        !settled(callQuietly(test, value))
      ) raiseFailure(from, at);
      return value;
    }),
    passes: undefined,
    put: undefined,
    write(to, value): void {
      // The test is written for values of the right type, so it comes second.
      // It must see real arrays too, not sources that only a stream can read.
      const { out } = to;
      const mark = out.mark();
      to.attempt(inner.write, value, Infinity, null);
      if (settled(callWriting(out, test, value, mark))) return;
      const pointer = out.nextPointer(mark);
      const found = field ? (value as Struct | null)?.[field.key] : value;
      throw out.error(
        failure(
          typeof found === "string" ? ANOTHER_STRING : describeValue(found),
        ),
        field ? appendPointer(pointer, field.name()) : pointer,
      );
    },
  };
}
