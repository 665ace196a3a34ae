// The builders, which `json/mod.ts` exports as the namespace `t`.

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
export { field, object, rest } from "./object/object.ts";
export {
  nullable,
  optional,
  withDefault as default,
} from "./builders/presence.ts";
export { boolean, bytes, date, string } from "./builders/scalars.ts";
export { tagged } from "./builders/tagged.ts";
export { union } from "./builders/union.ts";
export { element, raw, unknown } from "./builders/untyped.ts";
