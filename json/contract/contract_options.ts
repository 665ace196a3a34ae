import type { NumberOptions } from "../options.ts";

/** The number options that part of a contract can set. Bare `NaN` changes the grammar, so only a call can allow it. */
export interface NumberFormat extends NumberOptions {
  /** Whether `"NaN"`, `"Infinity"` and `"-Infinity"` stand for those numbers. */
  nonFinite?: "reject" | "quoted";
}

/**
 * How numbers are read and written, in and below one part of a contract. Each
 * option that is left out comes from the nearest field, object or call that sets it.
 */
export interface NumberHandling extends NumberFormat {
  /** What holds for reading only. */
  read?: NumberFormat;
  /** What holds for writing only. */
  write?: NumberFormat;
}

/** Options for `t.object`. Only its number handling reaches the objects inside it. */
export interface ObjectOptions extends NumberHandling {
  /** How keys become names in JSON. Without it they are the same. */
  naming?: "camel" | "pascal" | "snake" | "kebab";
  /**
   * Whether reading matches names in any case.
   *
   * @default {false}
   */
  ignoreCase?: boolean;
  /**
   * What reading does with a member that no field names. To keep such members,
   * add a `t.rest` field.
   *
   * @default {"skip"}
   */
  unknownMembers?: "skip" | "reject";
  /**
   * Whether writing leaves out null members, and so reading takes an absent
   * nullable member for null.
   *
   * @default {false}
   */
  omitNulls?: boolean;
  /**
   * Whether writing leaves out members that equal their `t.default`.
   *
   * @default {false}
   */
  omitDefaults?: boolean;
}

/** Options for `t.field`. */
export interface FieldOptions extends NumberHandling {
  /** The member's name in JSON. No naming policy changes it. */
  name?: string;
}

/** A JSON Schema, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };
