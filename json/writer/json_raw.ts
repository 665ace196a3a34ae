import { printsExactly } from "../_core/numbers.ts";
import { MAX_BYTES } from "../_core/settings.ts";
import { decodeUtf8 } from "../_core/utf8.ts";
import { toExactJson } from "../document/_exact_json.ts";
import type { JsonInput } from "../options.ts";
import type { Emitter } from "./_emitter.ts";
import { checkRaw, indexRaw, rawBytes } from "./_raw.ts";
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
export class JsonRaw {
  readonly #bytes: Uint8Array;

  /**
   * Copies `json`, and throws a `JsonError` unless it is exactly one value of
   * strict JSON in UTF-8. With `validate: false` bytes are neither checked nor
   * copied, and must not change afterwards.
   */
  constructor(json: JsonInput, options?: ValidateOptions) {
    const validate = flag(options, "validate", true);
    const bytes = rawBytes(json);
    this.#bytes = validate && typeof json !== "string"
      ? new Uint8Array(bytes)
      : bytes;
    if (validate) checkRaw(this.#bytes, MAX_BYTES);
  }

  /** The JSON text. */
  toString(): string {
    return decodeUtf8(this.#bytes, 0, this.#bytes.length);
  }

  /**
   * For `JSON.stringify`, which cannot place text untouched: the parsed value.
   * Its numbers are written exactly, or refused as a `JsonNumber` is.
   */
  toJSON(): unknown {
    const tape = indexRaw(this.#bytes);
    try {
      return toExactJson(tape, 0, printsExactly);
    } finally {
      tape.release();
    }
  }

  /** @ignore */
  private write(out: Emitter): void {
    out.raw(this.#bytes);
  }
}

/** Writes raw JSON as the next value. */
export function writeRaw(out: Emitter, raw: JsonRaw): void {
  raw["write"](out);
}
