// `JsonError`, and how the library makes one.
//
// A fault travels as data: a `Fault` says what is wrong, and a `Place` says
// where. This file alone turns the two into a message, and the error keeps its
// fault. A layer that wants another place, action or remedy takes the fault back
// out and words it anew; nothing reads a message.
//
// A call that collects errors instead of throwing them, as `validate` and
// `onError` do, puts an `issueMaker` in its settings. Input can hold such an
// issue in every few bytes, so each must be cheap.

/** What kind of fault a {@linkcode JsonError} reports. */
export type JsonErrorCode =
  | "syntax"
  | "truncated"
  | "encoding"
  | "limit"
  | "duplicate"
  | "type"
  | "missing";

/** A place in JSON text. */
export interface JsonLocation {
  /** UTF-8 bytes from the start of the input, counted from 0. */
  readonly offset: number;
  /** The line, counted from 1. LF, CRLF and CR each end one. */
  readonly line: number;
  /** Characters (code points) from the start of the line, counted from 1. */
  readonly column: number;
}

/** What a {@linkcode JsonError} carries beside its message. */
export interface JsonErrorOptions extends ErrorOptions, Partial<JsonLocation> {
  /** The kind of fault. */
  code: JsonErrorCode;
  /** The JSON Pointer of the place. The default is the root. */
  pointer?: string;
  /** What is wrong, without the place. The default is the message. */
  reason?: string;
  /** The name of the constraint that the value broke. */
  rule?: string;
}

/**
 * A fault in JSON data, with its kind and its place.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize } from "@ferrule/core/json";
 *
 * assert.throws(() => deserialize('{"sizes": [1, 2,]}'), {
 *   name: "JsonError",
 *   code: "syntax",
 *   pointer: "/sizes/2",
 *   column: 17,
 * });
 * ```
 */
export class JsonError extends Error {
  /** Always `"JsonError"`. */
  override readonly name = "JsonError";
  /** The kind of fault. */
  readonly code: JsonErrorCode;
  /** The JSON Pointer of the place; `""` is the root. */
  readonly pointer: string;
  /** UTF-8 bytes from the start of the input, where there is a source. */
  readonly offset: number | undefined;
  /** The line, from 1, where there is a source. */
  readonly line: number | undefined;
  /** The character in that line, from 1, where there is a source. */
  readonly column: number | undefined;
  #fault: Fault;

  /** Makes an error whose message is exactly `message`. */
  constructor(message: string, options: JsonErrorOptions) {
    super(message, options);
    this.code = options.code;
    this.pointer = options.pointer ?? "";
    this.offset = options.offset;
    this.line = options.line;
    this.column = options.column;
    this.#fault = (options as FaultOptions).fault ??
      {
        code: this.code,
        detail: options.reason ?? message,
        rule: options.rule,
      };
  }

  /** What is wrong, without the place: text to show beside a form's field. */
  get reason(): string {
    return this.#fault.reason ?? reasonOf(this.#fault);
  }

  set reason(reason: string) {
    this.#fault = { ...this.#fault, reason };
  }

  /** The name of the constraint that the value broke, such as `"minLength"`, if it broke one. */
  get rule(): string | undefined {
    return this.#fault.rule;
  }

  set rule(rule: string | undefined) {
    this.#fault = { ...this.#fault, rule };
  }

  /** The error as `JSON.stringify` writes it: its fields, message and reason, but no stack or cause. */
  toJSON(): JsonErrorOptions & { name: string; message: string } {
    const { message, reason, rule } = this;
    return { ...this as JsonErrorOptions & Error, message, reason, rule };
  }

  /**
   * Lets the function `faultIn` below reach the private field.
   *
   * @ignore
   */
  private static faultIn(error: JsonError): Fault {
    return error.#fault;
  }
}

/** What is wrong, apart from where. It stays data until `errorAt` words it. */
export interface Fault {
  readonly code: JsonErrorCode;
  /** What was found, as a clause: `found a number with a leading zero`. */
  readonly detail: string;
  /** The way out, which a layer with other options may replace. */
  readonly remedy?: string | undefined;
  /** The name of the constraint that the value broke, such as `"minLength"`. */
  readonly rule?: string | undefined;
  /** What to tell an end user, with no part of the input. Without it, the detail and remedy serve. */
  readonly reason?: string | undefined;
  /** If all that is wrong is the kind of value, the kind that was wanted. */
  readonly expected?: string | undefined;
  /** What the message adds about the circumstances, such as a response's status. It is no part of the `reason`. */
  readonly note?: string | undefined;
  /** Becomes the error's `cause`. */
  readonly cause?: unknown;
}

/** Where a fault is. Data that was never text has no location. */
export interface Place {
  readonly pointer: string;
  readonly location?: JsonLocation | undefined;
}

/** The options with which the library makes its own errors. */
interface FaultOptions extends JsonErrorOptions {
  fault?: Fault;
}

/** The fault that an error was made from. */
export function faultIn(error: JsonError): Fault {
  return JsonError["faultIn"](error);
}

/** Cuts the middle out of text that is too long for a message. */
export function shorten(text: string, most = 60): string {
  return text.length <= most
    ? text
    : `${text.slice(0, most - 16)}…${text.slice(-15)}`;
}

/** A fault's detail and remedy as one text. */
export function reasonOf({ detail, remedy }: Fault): string {
  return remedy === undefined ? detail : `${detail}; ${remedy}`;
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
function messageFor(
  fault: Fault,
  place: Place,
  action = "read JSON",
): string {
  const note = fault.note ? `; ${fault.note}` : "";
  return `Cannot ${action}${describePlace(place)}: ${reasonOf(fault)}${note}`;
}

/** The options for the error of a fault. */
function optionsFor(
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
  return errorAt(faultWithCause(error), place, action);
}

function faultWithCause(error: JsonError): Fault {
  const fault = faultIn(error);
  return "cause" in error ? { ...fault, cause: error.cause } : fault;
}

/** The same error with `note` at the end of its message, unless it has that already. */
export function withNote(
  error: JsonError,
  note: string,
  makeError: ErrorMaker = errorAt,
): JsonError {
  const fault = faultWithCause(error);
  if (fault.note?.includes(note)) return error;
  if (fault.note) note = `${fault.note}; ${note}`;
  return makeError({ ...fault, note }, placeIn(error));
}

/** Makes the error for a fault in what is being read. */
export type ErrorMaker = (fault: Fault, place: Place) => JsonError;

/**
 * How many issues of a call are worded at once. `structuredClone` and
 * `postMessage` copy only a message that is plain data, so a list of a length
 * that anyone would show has such messages.
 */
export const WORDED_ISSUES = 1000;

const MESSAGE_ON_DEMAND: PropertyDescriptor = {
  configurable: true,
  get(this: JsonError): string {
    return messageFor(faultIn(this), placeIn(this));
  },
  set(this: JsonError, value: unknown): void {
    Object.defineProperty(this, "message", { value, writable: true });
  },
};

/**
 * An error maker for the issues of one call. They have no stack trace, and after
 * the first `WORDED_ISSUES`, a fault's `detail` is read only when the message is.
 */
export function issueMaker(): ErrorMaker {
  let count = 0;
  return (fault, place) => {
    const options = optionsFor(fault, place);
    if (count++ < WORDED_ISSUES) {
      const message = messageFor(fault, place);
      // Loggers print `stack` in place of the message.
      return Object.defineProperty(withoutTrace(message, options), "stack", {
        value: `JsonError: ${message}`,
        writable: true,
        configurable: true,
      });
    }
    return Object.defineProperty(
      withoutTrace(undefined, options),
      "message",
      MESSAGE_ON_DEMAND,
    );
  };
}

/** Capturing the stack is most of what an error costs. V8 and JavaScriptCore skip it without a limit. */
function withoutTrace(
  message: string | undefined,
  options: FaultOptions,
): JsonError {
  const engine = Error as { stackTraceLimit?: number | undefined };
  const limit = engine.stackTraceLimit;
  // `Reflect.set` fails quietly where the built-ins are frozen.
  const lifted = limit !== undefined &&
    Reflect.set(engine, "stackTraceLimit", undefined);
  try {
    return new JsonError(message!, options);
  } finally {
    if (lifted) engine.stackTraceLimit = limit;
  }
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
