import { emitBytes } from "../writer/_emitter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import type { WithCollections } from "./_with_collections.ts";
import type { SerializeOptions } from "./serialize_options.ts";
import { emitterFor } from "./json_writer.ts";
import { emitWithBulk } from "./_bulk_items.ts";

/**
 * Writes a value as JSON in UTF-8, into new bytes that the caller owns.
 *
 * Plain data and `toJSON` give what `JSON.stringify` gives. Beyond that, a
 * bigint or `JsonNumber` keeps every digit, a `Map` is an object, any other
 * iterable is an array, bytes are base64, and elements, nodes and `JsonRaw`
 * are written as the JSON that they hold. A cycle, an invalid `Date` or a `NaN`
 * is a `JsonError` with its pointer. Each getter runs once.
 *
 * With `type`, a contract checks the value and writes only what it names.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { serialize } from "@ferrule/core/json";
 *
 * const bytes = serialize({ id: 9007199254740993n, tags: new Set(["a"]) });
 * assert.equal(new TextDecoder().decode(bytes), '{"id":9007199254740993,"tags":["a"]}');
 * assert.throws(() => serialize({ mean: NaN }), { pointer: "/mean" });
 * ```
 */
export function serialize<T = unknown>(
  value: NoInfer<T | WithCollections<T>>,
  options?: SerializeOptions<T>,
): Uint8Array<ArrayBuffer> {
  const settings = toWriteSettings(options);
  const type = options?.type;
  return emitBytes(
    settings,
    type === undefined ? emitWithBulk : emitterFor<unknown>(type),
    value,
  );
}
