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
  /** Becomes the error's `cause`. */
  readonly cause?: unknown;
}

/** The options with which the library makes its own errors. */
export interface FaultOptions extends JsonErrorOptions {
  fault?: Fault;
}

/** A fault's detail and remedy as one text. */
export function reasonOf({ detail, remedy }: Fault): string {
  return remedy === undefined ? detail : `${detail}; ${remedy}`;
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

  /** @ignore */
  private static faultIn(error: JsonError): Fault {
    return error.#fault;
  }
}

/** The fault that an error was made from. */
export function faultIn(error: JsonError): Fault {
  return JsonError["faultIn"](error);
}
