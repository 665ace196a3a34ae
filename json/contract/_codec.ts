// A codec is the working half of a contract: one function that reads, one that
// writes, and what a container needs to know about them. Builders make codecs from
// codecs. This file has the interface, and the wrappers that any builder may add:
// its own reasons, constraints, and number handling.

import type { Constants } from "../_core/engine.ts";
import type { NumberRules } from "../_core/settings.ts";
import type { Write } from "../values/_writing.ts";
import type { Output } from "../writer/_output.ts";
import type { Reasons } from "./_faults.ts";
import type { Read, Reading } from "./_reading.ts";
import { formatFor, override } from "./_shapes.ts";
import { type Constraint, firstBroken } from "./constraints/_constraint.ts";
import type { NumberFormat, NumberHandling } from "./contract_options.ts";

/**
 * None of a codec's functions uses `this`, so that a container can hold them
 * directly and the engine can inline them. A codec that wraps another starts as a
 * copy of it. If it changes `read` it must replace or drop `passes`, and if it
 * changes `write`, `put`.
 */
export interface Codec<T = unknown> {
  /** The tags that a value may have, as bits. A union tries no other variant. */
  readonly tags: number;
  /** A phrase for messages, such as `"a string"`. */
  readonly expected: () => string;
  readonly read: Read<T>;
  /** Whether a value is of the right kind to write, without looking inside it. */
  readonly accepts: (value: unknown) => boolean;
  /** Checks and writes exactly one value. It may leave part of it for later: see `Writing`. */
  readonly write: Write;
  /** Set if an object may lack the member. */
  readonly absence?: Absence<T> | undefined;
  /** Its builder's own constraints. Those of an array test its length. */
  readonly constraints?: readonly Constraint<never>[] | undefined;
  /** The builder's `reason` option. An object looks here when the member is absent. */
  readonly reasons?: Reasons | undefined;
  /**
   * How many steps up from an instance's own class the one is that the codec is
   * bound to: `Infinity` if it is another class, and `undefined` if there is none.
   */
  readonly classDistance?:
    | ((instance: object) => number | undefined)
    | undefined;
  /**
   * For generated code: an expression that is true only if `read` would give the
   * JavaScript value that is then in the variable `value`. It may put a copy there,
   * by way of the variable `taken`. The reading is in `from`.
   */
  readonly passes?:
    | ((value: string, constants: Constants) => string | undefined)
    | undefined;
  /** Generates now the code that it would get once it is hot. */
  readonly warmUp?: (() => void) | undefined;
  /** For generated code: statements that append what `write` would, or else return false. */
  readonly put?: ((site: PutSite) => string | undefined) | undefined;
}

/** A place in the source of a generated `Put`, whose parameters are in scope. */
export interface PutSite {
  readonly constants: Constants;
  /** The variable that holds the value. */
  readonly value: string;
  /** How many arrays of this function are open around it. */
  readonly depth: number;
  /** Whether numbers are in quotes here. */
  readonly quoted: boolean;
}

/** What it means for a member to be absent. */
export interface Absence<T = unknown> {
  /** Its value then. This may run a user's code, and so may throw. */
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

/** Source that declines unless `test` holds, and then calls `append` with the output, the value and any `more` arguments. */
export function putIf(
  { constants, value }: PutSite,
  test: string,
  append: (output: Output, ...rest: never[]) => void,
  more = "",
): string {
  return `if (!(${test})) return false;
    ${constants.of(append)}(output, ${value}${more});`;
}

/** A codec whose issues have a builder's own `reasons`. Those of its entries keep theirs. */
export function withReasons<T>(
  codec: Codec<T>,
  reasons: Reasons | undefined,
): Codec<T> {
  const { read } = codec;
  return reasons === undefined ? codec : {
    ...codec,
    reasons,
    read(from, at): T {
      const start = from.issues.length;
      const value = read(from, at);
      if (from.issues.length > start) giveReasons(from, start, reasons);
      return value;
    },
  };
}

/** Gives `reasons` to the issues from the index `start` on, unless a builder further in has given its own. */
export function giveReasons(
  from: Reading,
  start: number,
  reasons: Reasons,
): void {
  from.amend(
    start,
    (issue) => ({
      ...issue,
      reasons: issue.reasons ?? reasons,
      isPlain: false,
    }),
  );
}

/** Raises each constraint that `subject` breaks, which is the value `at` or its length. */
export function checkConstraints<T>(
  from: Reading,
  at: unknown,
  constraints: readonly Constraint<T>[],
  subject: T,
): void {
  for (let i = 0; i < constraints.length; i++) {
    const { holds, fault } = constraints[i]!;
    if (!holds(subject)) {
      from.raise({
        at,
        brokeRule: true,
        fault: () => fault,
      });
    }
  }
}

/** For generated code: an expression that is true if `subject` meets all the constraints. */
export function meeting(
  constraints: readonly Constraint<never>[],
  subject: string,
  constants: Constants,
): string {
  const tests = constraints.map(({ holds }) =>
    `${constants.of(holds)}(${subject})`
  );
  return tests.join(" && ") || "true";
}

/** A codec of strings or numbers that also holds each value to `constraints`. */
export function constrained<T>(
  codec: Codec<T>,
  constraints: readonly Constraint<T>[],
): Codec<T> {
  const { read, accepts, write, passes, put } = codec;
  return constraints.length === 0 ? codec : {
    ...codec,
    constraints,
    read(from, at): T {
      const value = read(from, at);
      if (value !== undefined) checkConstraints(from, at, constraints, value);
      return value;
    },
    write(to, value): void {
      const fault = accepts(value) && firstBroken(constraints, value as T);
      if (fault) throw to.out.errorAtNext(fault);
      write(to, value);
    },
    passes: passes &&
      ((value, constants) =>
        `${passes(value, constants)} && ${
          meeting(constraints, value, constants)
        }`),
    // What a `Put` has appended is taken back when it declines.
    put: put &&
      ((site) =>
        `${put(site)} if (!(${
          meeting(constraints, site.value, site.constants)
        })) return false;`),
  };
}

/** A codec that works under `handling`. */
export function withHandling<T>(
  codec: Codec<T>,
  handling: NumberHandling | undefined,
): Codec<T> {
  const { read, write, put } = codec;
  const reading = formatFor(handling, "read");
  const writing = formatFor(handling, "write");
  if (reading === undefined && writing === undefined) return codec;
  const readRules = reading && overrider(reading);
  const writeRules = writing && overrider(writing);
  return {
    ...codec,
    read: readRules === undefined ? read : (from, at) => {
      const { rules } = from;
      from.rules = readRules(rules);
      const value = read(from, at);
      from.rules = rules;
      return value;
    },
    write: writeRules === undefined
      ? write
      : (to, value) =>
        to.out.withSettings(writeRules(to.out.settings), write, to, value),
    put: put &&
      ((site) =>
        put({ ...site, quoted: writing?.quotedNumbers ?? site.quoted })),
  };
}

/** As `override` with a fixed format. It remembers its last answer, which is nearly always the next. */
function overrider(
  format: NumberFormat,
): <Rules extends NumberRules>(rules: Rules) => Rules {
  let outer: NumberRules | undefined;
  let inner: NumberRules | undefined;
  return <Rules extends NumberRules>(rules: Rules) => {
    if (rules !== outer) inner = override(outer = rules, format);
    return inner as Rules;
  };
}
