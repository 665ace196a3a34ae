// A fault travels as data: a `Fault` says what is wrong and a `Place` where.
// This file alone turns the two into a message. A layer that wants to say it
// differently takes them back out of the error, and never reads the message.

import {
  type Fault,
  faultIn,
  type FaultOptions,
  JsonError,
  type JsonLocation,
  reasonOf,
} from "../json_error.ts";

export { type Fault, faultIn, reasonOf };

/** Where a fault is. Data that was never text has no location. */
export interface Place {
  readonly pointer: string;
  readonly location?: JsonLocation | undefined;
}

/** Cuts the middle out of text that is too long for a message. */
export function shorten(text: string, most = 60): string {
  return text.length <= most
    ? text
    : `${text.slice(0, most - 16)}…${text.slice(-15)}`;
}

/** A place as messages give it, with a leading space: ` at line 1, column 5 (/a)`. */
export function describePlace({ pointer, location }: Place): string {
  const path = shorten(pointer, 120);
  return location === undefined
    ? (path && ` at ${path}`)
    : ` at line ${location.line}, column ${location.column}${
      path && ` (${path})`
    }`;
}

/** The one form that every layer's messages have. */
export function messageFor(
  fault: Fault,
  place: Place,
  action = "read JSON",
): string {
  return `Cannot ${action}${describePlace(place)}: ${reasonOf(fault)}`;
}

/** The options for the error of a fault. */
export function optionsFor(
  fault: Fault,
  { pointer, location }: Place,
): FaultOptions {
  const options: FaultOptions = {
    code: fault.code,
    pointer,
    offset: location?.offset,
    line: location?.line,
    column: location?.column,
    fault,
  };
  if ("cause" in fault) options.cause = fault.cause;
  return options;
}

/** Builds the error for a fault. */
export function errorAt(
  fault: Fault,
  place: Place,
  action?: string,
): JsonError {
  return new JsonError(
    messageFor(fault, place, action),
    optionsFor(fault, place),
  );
}

/** The place that an error has. */
export function placeIn({ pointer, line, column, offset }: JsonError): Place {
  return {
    pointer,
    location: line === undefined
      ? undefined
      : { offset: offset!, line, column: column! },
  };
}

/** The same fault, with its cause, at another place or for another action. */
export function restated(
  error: JsonError,
  place: Place,
  action?: string,
): JsonError {
  const fault = faultIn(error);
  return errorAt(
    "cause" in error ? { ...fault, cause: error.cause } : fault,
    place,
    action,
  );
}

/** A name occurs twice under `duplicates: "reject"`. */
export function duplicateName(name: string): Fault {
  return {
    code: "duplicate",
    detail: `the name ${
      shorten(JSON.stringify(name))
    } occurs twice in one object`,
    remedy: 'remove one, or choose with duplicates: "first" or "last"',
  };
}

/** A value of kind `kind` has nothing under `key`. */
export function missingKey(kind: string, key: string | number): Fault {
  const name = shorten(JSON.stringify(String(key)));
  return {
    code: "missing",
    detail: kind === "object"
      ? `the object has no member ${name}`
      : kind === "array"
      ? `the array has no item ${name}`
      : `a ${kind} has nothing inside it, so there is no ${name}`,
  };
}
