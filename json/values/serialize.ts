import { emitBytes, type Emitter, emitText } from "../writer/_emitter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import type { WriteOptions } from "../writer/write_options.ts";
import type { WithCollections } from "./_with_collections.ts";
import { writeWhole } from "./_writing.ts";
import { writerFor, type WriteType } from "./json_writer.ts";

/** Options for everything that writes a whole value. */
export interface SerializeOptions<T = unknown> extends WriteOptions {
  /** What checks and writes each top-level value, in place of `serialize`'s rules. */
  type?: WriteType<T>;
}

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
  return emitBytes(toWriteSettings(options), emitterFor(options), value);
}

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
  return emitText(toWriteSettings(options), emitterFor(options), value);
}

/** How a top-level value is written under `options`, for `emitBytes` and `emitText`. */
function emitterFor<T>(
  options: SerializeOptions<T> | undefined,
): (out: Emitter, value: unknown) => void {
  const write = writerFor(options?.type);
  return (out, value) => writeWhole(out, write, value);
}
