/**
 * The builders of contracts, which `@ferrule/core/json` exports as the
 * namespace `t`. When they are imported from here, a bundler leaves out those
 * that a program does not use.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import * as t from "@ferrule/core/json/t";
 *
 * const User = t.object({ id: t.bigint() });
 * assert.deepEqual(User.deserialize('{"id": 7}'), { id: 7n });
 * ```
 *
 * @module
 */

export { array, set, tuple } from "./builders/arrays.ts";
export { collection } from "./builders/collection.ts";
export { configure } from "./builders/configure.ts";
export { custom } from "./builders/custom.ts";
export { lazy } from "./builders/lazy.ts";
export {
  enumOf as enum,
  literal,
  nullValue as null,
} from "./builders/literals.ts";
export { map, record } from "./builders/maps.ts";
export {
  bigint,
  decimal,
  float32,
  int32,
  integer,
  number,
} from "./builders/numbers.ts";
export { field, object, rest } from "./builders/object.ts";
export {
  nullable,
  optional,
  withDefault as default,
} from "./builders/presence.ts";
export { boolean, bytes, date, string } from "./builders/scalars.ts";
export { tagged } from "./builders/tagged.ts";
export { union } from "./builders/union.ts";
export { element, raw, unknown } from "./builders/untyped.ts";
