import { CanonicalEmitter } from "../writer/_canonical.ts";
import { collectBytes } from "../writer/_scratch.ts";
import { emitValue } from "./write/_walker.ts";

/**
 * Writes a value in the one form that RFC 8785 gives it, for hashing and
 * signing: UTF-8 with no white space, members in order, and one spelling for
 * each string and number.
 *
 * It takes what `serialize` takes. Elements, nodes and raw JSON are spelled
 * afresh, so equal values give equal bytes wherever they came from. What the
 * RFC cannot hold is a `JsonError` with its pointer: a lone surrogate, `NaN` or
 * an infinity, an integer that a double would change, or a repeated name.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { canonicalize, JsonDocument } from "@ferrule/core/json";
 *
 * const bytes = canonicalize(JsonDocument.parse('{"b": 4.50, "a": "\\u00e9"}'));
 * assert.equal(new TextDecoder().decode(bytes), '{"a":"é","b":4.5}');
 * assert.deepEqual(canonicalize({ b: 4.5, a: "é" }), bytes);
 * assert.throws(() => canonicalize({ id: 9007199254740993n }), { pointer: "/id" });
 * ```
 */
export function canonicalize(value: unknown): Uint8Array<ArrayBuffer> {
  return collectBytes((output) =>
    emitValue(new CanonicalEmitter(output), value)
  );
}
