// JSON that is ready to be placed in the output untouched: the class `JsonRaw`,
// and the checks that it shares with `JsonWriter.raw` and the raw contract.

import { Unproxied } from "../../_internal/base_classes.ts";
import { typeError } from "../../_internal/argument.ts";
import {
  checkInputLength,
  isJsonInput,
  JSON_INPUT,
  toBytes,
} from "../_core/input.ts";
import { printsExactly } from "../_core/numbers.ts";
import { DEFAULT_SETTINGS, MAX_BYTES } from "../_core/settings.ts";
import { decodeUtf8, startsWithBom } from "../_core/utf8.ts";
import { type JsonSink, READY_JSON } from "../document/_handle.ts";
import { indexUtf8 } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import { toExactJson } from "../document/json_element.ts";
import { errorAt, faultIn, JsonError, placeIn } from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { flag } from "./_settings.ts";
import type { ValidateOptions } from "./write_options.ts";

/**
 * Ready JSON that `serialize` places untouched, as `JsonWriter.raw` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonRaw, stringify } from "@ferrule/core/json";
 *
 * const body = new JsonRaw('{"kg": 81.0}');
 * assert.equal(stringify({ id: 7, body }), '{"id":7,"body":{"kg": 81.0}}');
 * assert.throws(() => new JsonRaw('1,"admin":true'), { code: "syntax" });
 * ```
 */
export class JsonRaw extends Unproxied {
  // Not `#private`: a deep comparison would then find any two of these equal.
  /** @ignore */
  private readonly bytes: Uint8Array;

  /**
   * Copies `json`, and throws a `JsonError` unless it is exactly one value of
   * strict JSON in UTF-8. With `validate: false` bytes are neither checked nor
   * copied, and must not change afterwards.
   */
  constructor(json: JsonInput, options?: ValidateOptions) {
    super();
    const validate = flag(options, "validate", true);
    const bytes = rawBytes(json);
    this.bytes = validate && typeof json !== "string"
      ? new Uint8Array(bytes)
      : bytes;
    if (validate) checkRaw(this.bytes, MAX_BYTES);
  }

  /** The JSON text. */
  override toString(): string {
    return decodeUtf8(this.bytes, 0, this.bytes.length);
  }

  /**
   * For `JSON.stringify`, which cannot place text untouched: the parsed value.
   * Its numbers are written exactly, or refused as a `JsonNumber` is.
   */
  toJSON(): unknown {
    const tape = indexRaw(this.bytes);
    try {
      return toExactJson(tape, 0, printsExactly);
    } finally {
      tape.release();
    }
  }

  /** @ignore */
  protected get ferruleBrand(): symbol {
    return READY_JSON;
  }

  /** @ignore */
  protected writeSelf(sink: JsonSink): void {
    sink.raw(this.bytes);
  }

  /** @ignore */
  protected isCustomToJson(toJSON: unknown): boolean {
    return toJSON !== JsonRaw.prototype.toJSON;
  }
}

/** The bytes of ready JSON, copied only if it is a string or has several segments. */
export function rawBytes(json: JsonInput): Uint8Array {
  if (isJsonInput(json)) return toBytes(json, "json");
  throw typeError("write raw JSON", "json", json, JSON_INPUT);
}

/** The index of ready JSON, whose numbers read as doubles. Release it after use. */
export function indexRaw(bytes: Uint8Array, maxDepth = MAX_BYTES): Tape {
  const settings = { ...DEFAULT_SETTINGS, numbers: "float", maxDepth } as const;
  return indexUtf8({ bytes, encoding: "utf-8" }, settings);
}

/**
 * Throws unless `bytes` are exactly one value of strict JSON. The error's place is
 * in `bytes`. This goes through the kernel, which is several times as fast as the
 * tokenizer, and so suits the callers that bundle the kernel in any case.
 */
export function checkRaw(bytes: Uint8Array, maxDepth: number): void {
  checkBy(bytes, () => indexRaw(bytes, maxDepth).release());
}

/** As {@linkcode checkRaw}, for `JsonWriter`, so that a program that only writes does not bundle the kernel. */
export function checkRawByTokens(bytes: Uint8Array, maxDepth: number): void {
  checkBy(bytes, () => {
    const tokenizer = new Tokenizer({ ...DEFAULT_SETTINGS, maxDepth }, bytes);
    while (tokenizer.next());
  });
}

function checkBy(bytes: Uint8Array, parse: () => void): void {
  const action = "write raw JSON";
  if (startsWithBom(bytes)) {
    const detail =
      "found a byte-order mark, which cannot stand inside JSON; remove it";
    const location = { offset: 0, line: 1, column: 1 };
    throw errorAt(
      { code: "syntax", detail },
      { pointer: "", location },
      action,
    );
  }
  try {
    checkInputLength(bytes.length);
    parse();
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // The reader's remedies are reading options, which raw JSON does not have.
    const fault = faultIn(error);
    const remedy = fault.code === "limit"
      ? fault.remedy
      : "raw JSON must be exactly one value of strict JSON in UTF-8";
    throw errorAt({ ...fault, remedy }, placeIn(error), action);
  }
}
