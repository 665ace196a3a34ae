import type { JsonElement } from "../../document/json_element.ts";

/**
 * What a `PartialJson` shows of a `T`: any member may be absent, and any array
 * short. Dates, bytes, elements, maps and sets appear only when whole.
 */
export type PartialOf<T> = unknown extends T ? T
  : T extends
    | Date
    | Uint8Array
    | JsonElement
    | ReadonlyMap<unknown, unknown>
    | ReadonlySet<unknown> ? T
  : T extends readonly (infer Item)[]
    ? number extends T["length"] ? PartialOf<Item>[]
    : { [K in keyof T]?: PartialOf<T[K]> }
  : T extends (...parameters: never) => unknown ? T
  : T extends object ? { [K in keyof T]?: PartialOf<T[K]> }
  : T;
