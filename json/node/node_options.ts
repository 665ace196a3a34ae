import type { JsonElement } from "../document/json_element.ts";
import type { ParseOptions } from "../options.ts";
import type { WriteOptions } from "../writer/write_options.ts";

/**
 * Where a comment stands. `"before"`: on the lines directly above a value, or
 * ahead of it on its line. `"after"`: behind it on its line. `"inside"`: in a
 * container, and belonging to none of its entries. A root has all the comments
 * before and after it.
 */
export type CommentPlace = "before" | "after" | "inside";

/** Options for making a tree. They hold for all that is later read from it or put into it. */
export interface JsonNodeOptions extends ParseOptions {
  /**
   * Whether comments are refused. Otherwise they are kept, and are no part of any value.
   *
   * @default {"skip"}
   */
  comments?: "reject" | "skip";
  /**
   * Whether a comma may stand before `]` or `}`.
   *
   * @default {true}
   */
  trailingCommas?: boolean;
}

/** Options for `JsonNode.from`. */
export interface JsonNodeFromOptions<T> extends JsonNodeOptions {
  /** A contract that checks and writes the value. */
  type?: { serialize(value: T, options?: WriteOptions): Uint8Array };
}

/** Options for `set` and `setAt`. */
export interface JsonNodeSetOptions {
  /**
   * Whether a new member goes before the first with a greater name, by UTF-16
   * code units, instead of last. No other member moves.
   *
   * @default {false}
   */
  sorted?: boolean;
}

/** Options for reading a node with a contract. */
export interface JsonNodeValueOptions<T> {
  /** The contract that reads the value. */
  type: { deserialize(input: JsonElement): T };
}

/** Options for `JsonNode.format`. */
export interface JsonNodeFormatOptions extends WriteOptions {
  /**
   * One level of indentation: a number of spaces, or a string of spaces or
   * tabs. `0` gives no white space. The default is the document's own, or two spaces.
   */
  indent?: number | string;
  /** What ends a line. The default is the document's own. */
  newline?: "\n" | "\r\n";
  /**
   * Whether comments are kept. Without them the output is strict JSON.
   *
   * @default {"keep"}
   */
  comments?: "keep" | "skip";
}
