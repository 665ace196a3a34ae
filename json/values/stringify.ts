import type { Emitter } from "../writer/_emitter.ts";
import { tryPlainText } from "./write/_plain_data.ts";
import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { writeValue } from "./write/_walker.ts";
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
  const settings = toWriteSettings(options);
  const whole = tryPlainText(value, settings);
  if (whole !== undefined) return whole;
  const parts: string[] = [];
  const write = (out: Emitter): void =>
    writeValue(out, value, (text) => {
      parts.push(out.text(), text);
      out.at = 0;
    });
  parts.push(emitText(settings, write, undefined));
  return parts.join("");
}
