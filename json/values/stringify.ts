import { emitText } from "../writer/_emitter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { emitWithBulk } from "./_bulk_items.ts";
import type { WithCollections } from "./_with_collections.ts";
import { emitterFor } from "./json_writer.ts";
import type { SerializeOptions } from "./serialize_options.ts";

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
  const type = options?.type;
  return emitText(
    settings,
    type === undefined ? emitWithBulk : emitterFor<unknown>(type),
    value,
  );
}
