// Where a contract calls its user's code.

import { typeError } from "../../../_internal/argument.ts";
import type { Fault } from "../../_core/fault.ts";
import { JsonError } from "../../json_error.ts";
import type { Emitter, Mark } from "../../writer/_door.ts";
import { acceptsAll, type Codec, refuse } from "./_codec.ts";
import type { Reading } from "./_reading.ts";
import { isOverflow } from "./_call_stack.ts";

/** The error that `toError` makes of what user code threw, with that as its cause. */
function errorFrom(
  cause: unknown,
  toError: (fault: Fault) => JsonError,
): JsonError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  return toError({ code: "type", detail, cause });
}

/** A limit ends the whole call. No other variant of a union may be tried instead. */
export function isLimit(error: unknown): boolean {
  return error instanceof JsonError && error.code === "limit" ||
    isOverflow(error);
}

/** Raises what user code threw for the value at `token`. */
export function raiseThrown(
  from: Reading,
  token: number,
  cause: unknown,
): never {
  if (isLimit(cause)) throw cause;
  return from.raise({
    token,
    toError: () => errorFrom(cause, (fault) => from.tape.error(fault, token)),
  });
}

/** The error for what user code threw for the value that was to be written next, or at `mark`. */
export function thrownError(
  out: Emitter,
  cause: unknown,
  mark?: Mark,
): unknown {
  return isLimit(cause)
    ? cause
    : errorFrom(cause, (fault) => out.errorAtNext(fault, mark));
}

/** Calls user code on a value that is about to be written. */
function callWriting<T, U>(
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

/** A reader that passes what `read` gives through `step`, unless that had an issue. */
export function readThen<T, U>(
  read: Codec<T>["read"],
  step: (value: T, from: Reading, token: number) => U,
): Codec<U>["read"] {
  return (from, token) => {
    const before = from.issueCount;
    const value = read(from, token);
    return from.issueCount > before
      ? undefined as never
      : step(value, from, token);
  };
}

/** A step for {@linkcode readThen} that calls user code. */
export function callReading<T, U>(
  callback: (value: T) => U,
): (value: T, from: Reading, token: number) => U {
  return (value, from, token) => {
    try {
      return callback(value);
    } catch (cause) {
      return raiseThrown(from, token, cause);
    }
  };
}

export function mapCodec<T, U>(
  inner: Codec<T>,
  read: (value: T) => U,
  write: ((value: U) => T) | undefined,
): Codec<U> {
  const { absence } = inner;
  const step = callReading(read);
  return {
    ...inner,
    read: readThen(inner.read, step),
    accepts: acceptsAll,
    write(to, value): void {
      if (write === undefined) {
        throw new TypeError(
          'Cannot write with this contract: map was given no "write" function',
        );
      }
      inner.write(to, callWriting(to.out, write, value));
    },
    absence: absence && {
      read: readThen(absence.read, step),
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

/** What a refinement's test gave. A promise would count as true, and so let everything through. */
function settled(verdict: unknown): unknown {
  if (!(verdict instanceof Promise)) return verdict;
  throw typeError("refine a value", "test()", verdict, "a boolean");
}

export function refineCodec<T>(
  inner: Codec<T>,
  test: (value: T) => boolean,
  expected: string,
): Codec<T> {
  const passes = callReading(test);
  return {
    ...inner,
    expected: () => expected,
    read: readThen(inner.read, (value, from, token) => {
      const before = from.issueCount;
      return settled(passes(value, from, token)) || from.issueCount > before
        ? value
        : from.mismatch(token, expected);
    }),
    write(to, value): void {
      // The test is written for values of the right type, so it comes second.
      // It must see real arrays too, not sources that only a stream can read.
      const { out } = to;
      const mark = out.mark();
      to.attempt(inner.write, value, Infinity, null);
      if (!settled(callWriting(out, test, value, mark))) {
        out.rewind(mark);
        refuse(out, value, expected);
      }
    },
  };
}
