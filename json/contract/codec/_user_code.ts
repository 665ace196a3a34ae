// Where a contract calls its user's code. What that throws becomes an issue at
// the value's place, with the thrown error as its cause.

import { parsePointer } from "../../_core/place.ts";
import { ARRAY } from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { JsonElement, tapeOf } from "../../document/json_element.ts";
import { type Fault, faultIn, JsonError, placeIn } from "../../json_error.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import type { Mark } from "../../writer/_structure.ts";
import { isOverflow, lendStack } from "./_call_stack.ts";
import { withRule } from "./_issue.ts";
import { type Convert, UNFIT, type Unfit } from "./_parsed.ts";
import type { Read, Reading } from "./_reading.ts";

/** A limit ends the whole call. No other variant of a union may be tried instead. */
export function isLimit(error: unknown): boolean {
  return error instanceof JsonError && error.code === "limit" ||
    isOverflow(error);
}

/** The fault for what user code threw. A `JsonError` that has a rule passes that on, and its reason. */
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
 * Raises what user code threw for the value at `token`. With `byHand`, the code
 * had a reader of that value, whose errors are raised as they are.
 */
export function raiseThrown(
  from: Reading,
  token: number,
  cause: unknown,
  byHand = false,
): never {
  const { tape } = from;
  const own = cause instanceof JsonError && (byHand || isLimit(cause)) &&
    liesInside(cause, tape, token);
  if (isLimit(cause)) {
    throw own || isOverflow(cause)
      ? cause
      : tape.error(thrownFault(cause), token);
  }
  return from.raise(
    own
      ? { token, fault: () => faultIn(cause), place: placeIn(cause) }
      : { token, fault: () => thrownFault(cause) },
  );
}

/**
 * The error for what user code threw for the value that was to be written next,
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

/** Calls user code on a value that is about to be written, or was written at `mark`. */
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

/** Calls user code on the value that was read from `token`. */
export function callReading<T, U>(
  from: Reading,
  token: number,
  callback: (value: T) => U,
  value: T,
): U {
  if (value instanceof JsonElement) lendStack(from.stack, tapeOf(value));
  try {
    return callback(value);
  } catch (cause) {
    return raiseThrown(from, token, cause);
  }
}

/** Calls user code where what it throws only means that the value does not fit. */
export function callQuietly<T, U>(
  callback: (value: T) => U,
  value: T,
): U | Unfit {
  try {
    return callback(value);
  } catch (cause) {
    if (isLimit(cause)) throw cause;
    return UNFIT;
  }
}

/** The `read` and `convert` that pass what those of `inner` give through user code, unless that had an issue. */
export function followedBy<T, U>(
  { read, convert }: { read: Read<T>; convert: Convert<T> },
  callback: (value: T) => U,
): { read: Read<U>; convert: Convert<U> } {
  return {
    read(from, token): U {
      const before = from.issueCount;
      const value = read(from, token);
      return from.issueCount > before
        ? undefined as never
        : callReading(from, token, callback, value);
    },
    convert(call, parsed) {
      const value = convert(call, parsed);
      return value === UNFIT ? UNFIT : callQuietly(callback, value);
    },
  };
}
