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

/** The option that builders have for the wording of their issues. */
export interface ReasonOptions {
  /**
   * The `reason` of the builder's issues: one sentence for whatever is wrong
   * with the value, or one for each `rule`, which may be `required` too.
   */
  reason?: string | { readonly [rule: string]: string | undefined };
}

/** @internal */
export interface LengthBounds {
  /** The fewest items, or for a string the fewest code points. */
  minLength?: number;
  /** The most items, or for a string the most code points. */
  maxLength?: number;
}

/** Options for `t.array`, `t.set` and `t.collection`. */
export interface LengthOptions extends LengthBounds, ReasonOptions {}

/** @internal */
export interface StringConstraints extends LengthBounds {
  /** What must match somewhere in the string. Anchor it with `^` and `$` to match all of it. */
  pattern?: RegExp | string;
  /** A built-in format. The value stays a string, as it was written. */
  format?:
    | "email"
    | "uuid"
    | "url"
    | "date-time"
    | "date"
    | "time"
    | "duration";
}

/** Options for `t.string`. */
export interface StringOptions extends StringConstraints, ReasonOptions {}

/** @internal */
export interface NumberConstraints {
  /** The least value. */
  min?: number | bigint;
  /** The greatest value. */
  max?: number | bigint;
  /** What every value must be greater than. */
  above?: number | bigint;
  /** What every value must be less than. */
  below?: number | bigint;
  /** What must divide every value, in decimal: 19.99 is a multiple of 0.01. */
  multipleOf?: number | bigint;
}

/** Options for `t.number` and the other builders of numbers. */
export interface NumericOptions
  extends NumberConstraints, NumberHandling, ReasonOptions {}

/** Options for `refine`, on a contract whose values have the keys `Key`. */
export interface RefineOptions<Key extends string = string> {
  /** The key of the field at fault. The issue then has that member's place, not the object's. */
  field?: Key;
  /**
   * The keys of the fields that the test looks at. It then runs once those are
   * sound, even if other fields have issues, which it must not rely on.
   */
  needs?: readonly Key[];
  /** The `reason` of the issue. The default is "must be" and the `expected` phrase. */
  reason?: string;
}

/** Options for `validate`, beside those of reading. */
export interface IssueOptions {
  /**
   * The most issues to list. If there are more, reading stops, and one with the
   * code `limit` ends the list.
   *
   * @default {100000}
   */
  maxIssues?: number;
}

/** What `describe` says about a contract. It reaches `shape` and JSON Schema, and checks nothing. */
export interface ContractDescription<T = unknown> {
  /** A short name. */
  title?: string;
  /** What the value means. */
  description?: string;
  /** Values of the contract. A schema has them as JSON. */
  examples?: readonly T[];
  /** Whether the value should no longer be sent. */
  deprecated?: boolean;
}

/** The options of an object that `t.configure` can set for all the objects in a contract. */
export interface ConfigureOptions {
  /** How keys become names in JSON. Without it they are the same. */
  naming?:
    | "camel"
    | "pascal"
    | "snake"
    | "kebab"
    | "upper-snake"
    | "upper-kebab"
    | ((key: string) => string);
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

/** Options for `t.object`. Only its number handling reaches the objects inside it. */
export interface ObjectOptions
  extends ConfigureOptions, NumberHandling, ReasonOptions {}

/** Options for `t.field`. */
export interface FieldOptions extends NumberHandling {
  /** The member's name in JSON. No naming policy changes it. */
  name?: string;
}

/** A JSON Schema, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

/** Options for `toJsonSchema`. The number options are those of the calls that it is to describe. */
export interface JsonSchemaOptions extends NumberOptions {
  /**
   * Whether `t.date()` has `format: "date-time"` beside its pattern. A strict
   * validator refuses a format that it has not been taught.
   *
   * @default {false}
   */
  formats?: boolean;
  /**
   * What each `$ref` has before the name of a definition, such as
   * `"#/components/schemas/"`. Move the schema's `$defs` or `definitions` there.
   * Each is named by its contract's `title`, or else with a hash of their content.
   */
  refPrefix?: string;
  /**
   * The dialect of the schema.
   *
   * @default {"draft-2020-12"}
   */
  target?: "draft-2020-12" | "draft-07" | "openapi-3.0";
}
