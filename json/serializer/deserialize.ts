import { toSettings } from "../_settings.ts";
import { startsWithBom } from "../_utf8.ts";
import { parseTape, requireAt } from "../document/_parse.ts";
import { toValue } from "../document/_values.ts";
import type { JsonInput, ParseOptions } from "../options.ts";

/** Options for {@linkcode deserialize}. */
export interface DeserializeOptions extends ParseOptions {
  /** The JSON Pointer of the part to build. All the input is still validated. */
  at?: string;
}

/**
 * Reads JSON into plain values, as `JSON.parse` does, but with big integers exact.
 *
 * The result shares nothing with `input`. Any fault in the data, or an `at`
 * that leads nowhere, is a `JsonError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize } from "@ferrule/core/json";
 *
 * const reply = '{"data": {"id": 9007199254740993, "total": 12.5}}';
 * assert.deepEqual(deserialize(reply, { at: "/data" }), { id: 9007199254740993n, total: 12.5 });
 * ```
 */
export function deserialize(
  input: JsonInput,
  options?: DeserializeOptions,
): unknown {
  const tape = parseTape(input, toSettings(options));
  try {
    if (options?.at !== undefined) {
      return toValue(tape, requireAt(tape, 0, options.at, "at"));
    }
    // Text need not be decoded again, unless it has more around the value than white space.
    const bare = typeof input === "string" &&
      tape.settings.comments === "reject" &&
      !startsWithBom(tape.bytes);
    return toValue(tape, 0, bare ? input : undefined);
  } finally {
    tape.release();
  }
}
