import type { Write } from "../../values/_writing.ts";
import type { Constraint } from "../constraints/_constraint.ts";
import type { Reasons } from "../constraints/_reasons.ts";
import type { Convert } from "./_parsed.ts";
import type { Read } from "./_reading.ts";

/**
 * The working half of a contract. None of its functions uses `this`, so that a
 * container can hold them directly and the engine can inline them.
 *
 * A codec that wraps another starts as a copy of it, and must replace each of
 * `read`, `convert` and `write` that it changes.
 */
export interface Codec<T = unknown> {
  /** The tags that a value may have, as bits. A union tries no other variant. */
  readonly tags: number;
  /** A phrase for messages, such as `"a string"`. */
  readonly expected: () => string;
  /** From indexed text. */
  readonly read: Read<T>;
  /** From a value that is parsed already. */
  readonly convert: Convert<T>;
  /** Whether a value is of the right kind to write, without looking inside it. */
  readonly accepts: (value: unknown) => boolean;
  /** Checks and writes exactly one value. It may leave part of it for later: see `Writing`. */
  readonly write: Write;
  /** Set if an object may lack the member. */
  readonly absence?: Absence<T> | undefined;
  /**
   * What the three functions above check, for generated code to check too. Those of
   * a string or number test the value, and those of an array its length. Use
   * them only from the builder that has them in its `shape`.
   */
  readonly constraints?: readonly Constraint<never>[] | undefined;
  /** For a string or number with `constraints`, and under the same condition: `convert` without them. */
  readonly convertUnconstrained?: Convert | undefined;
  /** The builder's `reason` option. An object looks here when the member is absent. */
  readonly reasons?: Reasons | undefined;
  /**
   * How many steps up from an instance's own class the one is that the codec is
   * bound to: `Infinity` if it is another class, and `undefined` if there is none.
   */
  readonly classDistance?:
    | ((instance: object) => number | undefined)
    | undefined;
}

/** What it means for a member to be absent. */
export interface Absence<T = unknown> {
  /** Its value then. This may run user code, and so may throw. */
  readonly value: () => T;
  /** Whether a value is written by leaving the member out. */
  readonly omits: (value: unknown, omitDefaults: boolean) => boolean;
}

// Sets of the tags of `_core/tag.ts`, for `Codec.tags`.
export const NULL_TAGS = 0x0001;
export const BOOLEAN_TAGS = 0x0006;
export const STRING_TAGS = 0x0f00;
/** A number may be quoted. */
export const NUMBER_TAGS = 0x0f78;
export const ARRAY_TAGS = 0x5000;
export const OBJECT_TAGS = 0xa000;
export const ALL_TAGS = 0xffff;

export const acceptsAll = (): boolean => true;

/** A codec whose issues have a builder's own `reasons`. */
export function withReasons<T>(
  codec: Codec<T>,
  reasons: Reasons | undefined,
): Codec<T> {
  const { read } = codec;
  return reasons === undefined ? codec : {
    ...codec,
    reasons,
    read: (from, token) => from.readWithReasons(reasons, read, token),
  };
}
