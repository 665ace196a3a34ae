import { emitText } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import type { WithCollections } from "./_with_collections.ts";
import type { SerializeOptions } from "./serialize_options.ts";
import { emitterFor } from "./write/_hand_written.ts";
import { writeValue } from "./write/_walker.ts";
import { writeWhole, type Writing } from "./write/_writing.ts";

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
  value: NoInfer<T | WithCollections<T>>,
  options?: SerializeOptions<T>,
): string {
  const settings = toWriteSettings(options);
  if (options?.type !== undefined) {
    return emitText(settings, emitterFor<unknown>(options.type), value);
  }
  const parts: string[] = [];
  const write = (to: Writing): void =>
    writeValue(to, value, (text) => {
      const { output } = to.out;
      if (output.at > 0) parts.push(output.text());
      parts.push(text);
      output.truncate(0);
    });
  const last = emitText(settings, (out) => writeWhole(out, write, null), null);
  if (last !== "") parts.push(last);
  return parts.length === 1 ? parts[0]! : parts.join("");
}
