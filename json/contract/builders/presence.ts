import { NULL } from "../../_core/tag.ts";
import { type Fault, faultIn, JsonError } from "../../json_error.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { putNull } from "../../writer/_scalars.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import {
  type Absence,
  ALL_TAGS,
  ARRAY_TAGS,
  type Codec,
  NULL_TAGS,
  OBJECT_TAGS,
} from "../_codec.ts";
import { refuse } from "../_faults.ts";
import { type Constraint, firstBroken } from "../constraints/_constraint.ts";
import type { Contract, OptionalContract } from "../contract.ts";
import { fixedDefault } from "./_default_value.ts";

/**
 * A member that may be absent. It is then absent in the value too, and
 * `undefined` is written by leaving it out. Null is not absence: see `nullable`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Note = t.object({ text: t.optional(t.string()) });
 * assert.deepEqual(Note.deserialize("{}"), {});
 * assert.equal(Note.stringify({ text: undefined }), "{}");
 * ```
 */
export function optional<T, Input = unknown>(
  inner: Contract<T, Input>,
): OptionalContract<T, Input> {
  const codec: Codec<T | undefined> = codecOf(inner, "inner");
  return new BaseContract({ kind: "optional", inner }, {
    ...codec,
    absence: {
      value: () => undefined,
      // An inner default that was left out would come back as undefined.
      omits: (value) => value === undefined,
    },
  }, (change) => optional(change(inner)));
}

/** Throws what `write` throws for a value that it does not accept, with null added to what it expected. */
function refuseOrNull(to: Writing, write: Write, value: unknown): void {
  try {
    to.attempt(write, value);
  } catch (error) {
    const { expected, remedy, rule } = error instanceof JsonError
      ? faultIn(error)
      : {} as Partial<Fault>;
    if (expected === undefined) throw error;
    refuse(to.out, value, `${expected} or null`, remedy, rule);
  }
}

/**
 * Null, or what `inner` takes. It is optional if `inner` is.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.array(t.nullable(t.int32())).deserialize("[1, null]"), [1, null]);
 * ```
 */
export function nullable<T, Input = unknown>(
  inner: Contract<T, Input>,
): Contract<T | null, Input | null> {
  const codec = codecOf(inner, "inner");
  const { absence, accepts, passes, put, read, tags, write } = codec;
  const saysNull = tags !== ALL_TAGS && (tags & NULL_TAGS) !== 0;
  const expected = (): string =>
    saysNull ? codec.expected() : `${codec.expected()} or null`;
  // A contract for containers has more to say about an object that it does not accept.
  const scalar = (tags & (ARRAY_TAGS | OBJECT_TAGS)) === 0;
  return new BaseContract<T | null>({ kind: "nullable", inner }, {
    ...codec,
    tags: tags | NULL_TAGS,
    expected,
    read(from, at): T | null {
      if (from.tag(at) === NULL) return null;
      const start = from.issues.length;
      const value = read(from, at);
      if (from.issues.length > start && !saysNull) {
        from.amend(start, (issue) => ({ ...issue, orNull: true }));
      }
      return value;
    },
    passes: (value, constants) =>
      `(${value} === null || ${passes?.(value, constants) ?? false})`,
    put(site): string | undefined {
      const other = put?.(site);
      return other &&
        `if (${site.value} === null) ${
          site.constants.of(putNull)
        }(output); else { ${other} }`;
    },
    accepts: (value) => value === null || accepts(value),
    write(to, value): void {
      if (value === null) return to.out.null();
      if (
        !saysNull && (scalar || typeof value !== "object") && !accepts(value)
      ) {
        return refuseOrNull(to, write, value);
      }
      write(to, value);
    },
    absence: absence && {
      value: absence.value,
      omits: (value, omitDefaults) =>
        value !== null && absence.omits(value, omitDefaults),
    },
  }, (change) => nullable(change(inner)));
}

/**
 * A member that reads as `value` when it is absent, as `t.default`. An object
 * or array is copied each time, so that no two results share one; but an instance
 * of a class that `inner` cannot write and read back is shared. A function is
 * called each time, and `omitDefaults` then leaves nothing out.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Page = t.object({ size: t.default(t.int32(), 50), tags: t.default(t.array(t.string()), []) });
 * assert.deepEqual(Page.deserialize("{}"), { size: 50, tags: [] });
 * ```
 */
export function withDefault<T, Input = unknown>(
  inner: Contract<T, Input>,
  value: NoInfer<Exclude<T, undefined> | (() => Exclude<T, undefined>)>,
): Contract<Exclude<T, undefined>, Input | undefined> {
  const codec = codecOf(inner, "inner");
  let absence: Absence<T>;
  if (typeof value === "function") {
    absence = {
      value: () => (value as () => T)(),
      omits: (other) => other === undefined,
    };
  } else {
    checkDefault(inner, codec, value);
    absence = fixedDefault<T>(inner, value);
  }
  return new BaseContract(
    { kind: "default", inner, value },
    { ...codec, absence } as Codec<Exclude<T, undefined>>,
    (change) => withDefault(change(inner), value),
  );
}

/** Refuses a default of the wrong kind, or one that breaks a constraint of its own builder. */
function checkDefault({ shape }: Contract, codec: Codec, value: unknown): void {
  if (value === undefined || !codec.accepts(value)) {
    throw new TypeError(
      `Cannot build a contract: the default "value" must be ${codec.expected()}`,
    );
  }
  if ("inner" in shape) return;
  const fault = firstBroken(
    (codec.constraints ?? []) as Constraint<unknown>[],
    shape.kind === "array" ? (value as unknown[]).length : value,
  );
  if (fault !== undefined) {
    throw new RangeError(
      `Cannot build a contract: the default "value" breaks "${fault.rule}": ${fault.detail}`,
    );
  }
}
