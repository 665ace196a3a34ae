import type { JsonElement } from "../document/json_element.ts";
import type { StreamOptions } from "../options.ts";

/** Options for every stream of items. */
export interface ItemOptions extends StreamOptions {
  /**
   * What each item is: a plain value, a `JsonElement`, or a copy of its bytes
   * as written. An element shares a copy of its chunk with its neighbours, so
   * `clone` the few that you keep.
   *
   * @default {"value"}
   */
  as?: "value" | "element" | "bytes";
}

/** The type of the items that a stream gives under `Options`. */
export type ItemOf<Options> = Options extends { as: "element" } ? JsonElement
  : Options extends { as: "bytes" } ? Uint8Array
  : unknown;
