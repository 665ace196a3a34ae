import { type Emitter, emitText, toWriteSettings } from "../writer/_door.ts";
import type { SerializeOptions } from "./serialize_options.ts";
import { emitterFor } from "./write/_hand_written.ts";
import { tryPlainText } from "./write/_plain_data.ts";
import { writeValue } from "./write/_walker.ts";
import { writeWhole } from "./write/_writing.ts";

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
export function stringify<T = unknown>(
  value: NoInfer<T>,
  options?: SerializeOptions<T>,
): string {
  const settings = toWriteSettings(options);
  if (options?.type !== undefined) {
    return emitText(settings, emitterFor(options.type), value);
  }
  const whole = tryPlainText(value, settings);
  if (whole !== undefined) return whole;
  const parts: string[] = [];
  const write = (out: Emitter): void =>
    writeWhole(out, (to) =>
      writeValue(to, value, (text) => {
        parts.push(out.output.text(), text);
        out.output.truncate(0);
      }), undefined);
  parts.push(emitText(settings, write, undefined));
  return parts.join("");
}
