import { NULL } from "../../_core/tag.ts";
import { type Fault, faultIn, JsonError } from "../../json_error.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { putNull } from "../../writer/_scalars.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import {
  ALL_TAGS,
  ARRAY_TAGS,
  type Codec,
  NULL_TAGS,
  OBJECT_TAGS,
} from "../_codec.ts";
import { refuse } from "../_faults.ts";
import type { Contract, OptionalContract } from "../contract.ts";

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
