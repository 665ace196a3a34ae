import type { Contract } from "../../contract/contract.ts";
import type { JsonElement } from "../../document/json_element.ts";
import type { JsonError } from "../../json_error.ts";
import type { StreamOptions } from "../../options.ts";
import type { StandardSchema } from "../../values/standard_schema.ts";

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
  /**
   * A contract that reads each item, or a Standard Schema, sync or async, that
   * checks each plain value. An item that does not fit is a `JsonError`.
   */
  type?: Contract<unknown> | StandardSchema;
  /**
   * Called for each item that does not fit `type`, in its turn, and awaited if it
   * returns a promise. The item is then passed over. Without it the error is
   * thrown. It is not called for a fault in the JSON itself, such as bad syntax.
   */
  onInvalid?: (error: JsonError) => void;
}

/** The type of the items that a stream gives under `Options`. */
export type ItemOf<Options> = Options extends { type: Contract<infer T> } ? T
  : Options extends
    { type: { "~standard": { types?: infer Types; validate: infer Validate } } }
    ? NonNullable<Types> extends { output: infer T } ? T
    : Validate extends (value: unknown) => infer Result
      ? Extract<Awaited<Result>, { value: unknown }>["value"]
    : unknown
  : Options extends { as: "element" } ? JsonElement
  : Options extends { as: "bytes" } ? Uint8Array
  : unknown;
