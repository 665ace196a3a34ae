import {
  JsonError,
  type JsonErrorCode,
  type JsonLocation,
} from "../json_error.ts";

/** What is wrong, apart from where. `detail` names the cause and the remedy. */
export interface Fault {
  readonly code: JsonErrorCode;
  readonly detail: string;
}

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

/** Builds the error for a fault, in the one form that every layer's messages have. */
export function errorAt(
  { code, detail }: Fault,
  { pointer, location }: Place,
  action = "read JSON",
): JsonError {
  const path = shorten(pointer, 120);
  const where = location === undefined
    ? (path && ` at ${path}`)
    : ` at line ${location.line}, column ${location.column}${
      path && ` (${path})`
    }`;
  return new JsonError(`Cannot ${action}${where}: ${detail}`, {
    code,
    pointer,
    ...location,
  });
}

/** A name occurs twice under `duplicates: "reject"`. */
export function duplicateName(name: string): Fault {
  return {
    code: "duplicate",
    detail:
      `the name ${shorten(JSON.stringify(name))} occurs twice in one object; ` +
      `remove one, or choose with duplicates: "first" or "last"`,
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
