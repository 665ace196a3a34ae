import { typeError } from "../../_internal/argument.ts";
import {
  checkInputLength,
  isJsonInput,
  JSON_INPUT,
  toBytes,
} from "../_core/input.ts";
import { DEFAULT_SETTINGS, MAX_BYTES } from "../_core/settings.ts";
import { startsWithBom } from "../_core/utf8.ts";
import { indexUtf8 } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import { errorAt, faultIn, JsonError, placeIn } from "../json_error.ts";
import type { JsonInput } from "../options.ts";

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

/** Throws unless `bytes` are exactly one value of strict JSON. The error's place is in `bytes`. */
export function checkRaw(bytes: Uint8Array, maxDepth: number): void {
  if (startsWithBom(bytes)) {
    const detail =
      "found a byte-order mark, which cannot stand inside JSON; remove it";
    const location = { offset: 0, line: 1, column: 1 };
    throw errorAt(
      { code: "syntax", detail },
      { pointer: "", location },
      "write raw JSON",
    );
  }
  try {
    checkInputLength(bytes.length);
    indexRaw(bytes, maxDepth).release();
  } catch (error) {
    throw error instanceof JsonError ? asRawError(error) : error;
  }
}

/** The reader's remedies are reading options, which raw JSON does not have. */
function asRawError(error: JsonError): JsonError {
  const fault = faultIn(error);
  const remedy = fault.code === "limit"
    ? fault.remedy
    : "raw JSON must be exactly one value of strict JSON in UTF-8";
  return errorAt({ ...fault, remedy }, placeIn(error), "write raw JSON");
}
