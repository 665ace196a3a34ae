/**
 * A standard library for bytes and JSON: everything in `./memory`,
 * `./collections`, `./json` and `./binary`. The unchecked helpers of
 * `./collections/marshal` are imported on their own.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { BinaryData, deserialize, List } from "@ferrule/core";
 *
 * const body = BinaryData.fromString("[1, 9007199254740993]");
 * const ids = List.from(deserialize(body.toBytes()) as unknown[]);
 * assert.equal(ids.get(1), 9007199254740993n);
 * ```
 *
 * @module
 */
export * from "./binary/mod.ts";
export * from "./collections/mod.ts";
export * from "./json/mod.ts";
export * from "./memory/mod.ts";
