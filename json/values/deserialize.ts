import { borrowUtf8 } from "../_core/input.ts";
import { toExtractSettings } from "../_core/settings.ts";
import { indexUtf8, parseTape } from "../document/_parse.ts";
import { requireAt, type Tape } from "../document/_tape.ts";
import { needsNoIndex, toValue, wholeValue } from "../document/_values.ts";
import { parseWithoutKernel } from "../kernel/_built_in.ts";
import type { ExtractOptions, JsonInput } from "../options.ts";
import { toReadType, unwrapResult, validateNow } from "./_read_type.ts";
import type { StandardSchema } from "./standard_schema.ts";

/** Options for {@linkcode deserialize}. */
export interface DeserializeOptions extends ExtractOptions {
  /** The JSON Pointer of the part to build. All the input is still validated. */
  at?: string;
}

/**
 * As below, but `type` checks the value and gives it its type. It is a contract,
 * which reads from the bytes, or a Standard Schema that is not async.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize, t } from "@ferrule/core/json";
 *
 * const User = t.object({ id: t.bigint() });
 * assert.deepEqual(deserialize('{"id": 7, "pin": "x"}', { type: User }), { id: 7n });
 * ```
 */
export function deserialize<T>(
  input: JsonInput,
  options: DeserializeOptions & { type: StandardSchema<T> },
): T;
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
): unknown;
export function deserialize(
  input: JsonInput,
  options?: DeserializeOptions & { type?: unknown },
): unknown {
  if (options?.type !== undefined) return readTyped(input, options);
  const settings = toExtractSettings(options);
  const at = options?.at;
  // The first two ways are fast paths, which give `undefined` when they decline.
  // The last goes through an index, and is the one that raises errors.
  const early = at === undefined && needsNoIndex(settings)
    ? parseWithoutKernel(input, settings)
    : undefined;
  if (early !== undefined) return early;

  const utf8 = borrowUtf8(input, settings.encoding);
  let tape: Tape | undefined;
  try {
    const value = at === undefined
      ? wholeValue(utf8.bytes, settings)
      : undefined;
    if (value !== undefined) return value;
    tape = indexUtf8(utf8, settings);
    return toValue(tape, at === undefined ? 0 : requireAt(tape, 0, at, "at"));
  } finally {
    tape?.release();
    utf8.lease?.dispose();
  }
}

/** Reads under the option `type`. A Standard Schema's issues get their places from the index. */
function readTyped(
  input: JsonInput,
  options: DeserializeOptions & { type?: unknown },
): unknown {
  const { contract, schema } = toReadType(options.type);
  if (contract !== undefined) return contract.deserialize(input, options);
  const tape = parseTape(input, toExtractSettings(options));
  try {
    const token = requireAt(tape, 0, options.at ?? "", "at");
    return unwrapResult(validateNow(schema, toValue(tape, token)), tape, token);
  } finally {
    tape.release();
  }
}
