import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { writeValue } from "../writer/_walker.ts";
import type { WriteOptions } from "../writer/write_options.ts";

/**
 * As `serialize`, but gives a string.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { stringify } from "@ferrule/core/json";
 *
 * assert.equal(stringify(new Map([["n", 1n]]), { indent: 2 }), '{\n  "n": 1\n}');
 * ```
 */
export function stringify(value: unknown, options?: WriteOptions): string {
  const parts: string[] = [];
  const last = emitText(
    toWriteSettings(options),
    (out) =>
      writeValue(out, value, (text) => {
        parts.push(out.text(), text);
        out.at = 0;
      }),
    undefined,
  );
  return parts.length === 0 ? last : [...parts, last].join("");
}
