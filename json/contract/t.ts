// The builders, which `json/mod.ts` exports as the namespace `t`.

export { array, set, tuple } from "./arrays.ts";
export { collection } from "./collection.ts";
export { custom } from "./custom.ts";
export { lazy } from "./lazy.ts";
export { enumOf as enum, literal, nullValue as null } from "./literals.ts";
export { map, record } from "./maps.ts";
export { bigint, decimal, int32, number } from "./numbers.ts";
export { field, object, rest } from "./object.ts";
export { nullable, optional, withDefault as default } from "./presence.ts";
export { boolean, bytes, date, string } from "./scalars.ts";
export { tagged } from "./tagged.ts";
export { union } from "./union.ts";
export { element, raw, unknown } from "./untyped.ts";
