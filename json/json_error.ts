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

  /** Makes an error whose message is exactly `message`. */
  constructor(message: string, options: JsonErrorOptions) {
    super(message, options);
    this.code = options.code;
    this.pointer = options.pointer ?? "";
    this.offset = options.offset;
    this.line = options.line;
    this.column = options.column;
  }
}
