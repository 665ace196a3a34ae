import { typeError } from "../_internal/argument.ts";
import { checkCount } from "../_internal/range.ts";
import { appendPointer } from "./_core/pointer.ts";

/**
 * The JSON Pointer (RFC 6901) for a list of names and indexes, with `~` and `/`
 * escaped. No keys give `""`, the root.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { toPointer } from "@ferrule/core/json";
 *
 * assert.equal(toPointer(["dependencies", "@types/node"]), "/dependencies/@types~1node");
 * assert.equal(toPointer(["rows", 0]), "/rows/0");
 * ```
 */
export function toPointer(keys: readonly (string | number)[]): string {
  if (!Array.isArray(keys)) {
    throw typeError("make JSON Pointer", "keys", keys, "an array");
  }
  let pointer = "";
  for (const [i, key] of keys.entries()) {
    if (typeof key === "number") {
      checkCount("make JSON Pointer", `keys[${i}]`, key);
    } else if (typeof key !== "string") {
      throw typeError(
        "make JSON Pointer",
        `keys[${i}]`,
        key,
        "a name or an index",
      );
    }
    pointer = appendPointer(pointer, key);
  }
  return pointer;
}
