import { NULL } from "../../_core/tag.ts";
import { type Absence, type Codec, NULL_TAGS } from "../codec/_codec.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { callReading } from "../codec/_user_code.ts";
import type { Contract, OptionalContract } from "../contract.ts";

/** Options under which any value can be written and read back. */
const LOSSLESS = { nonFinite: "quoted" } as const;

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
export function optional<T>(inner: Contract<T>): OptionalContract<T> {
  const codec: Codec<T | undefined> = codecOf(inner, "inner");
  return new BaseContract({ kind: "optional", inner }, {
    ...codec,
    absence: {
      read: () => undefined,
      // An inner default that was left out would come back as undefined.
      omits: (value) => value === undefined,
    },
  });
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
export function nullable<T>(inner: Contract<T>): Contract<T | null> {
  const codec = codecOf(inner, "inner");
  const { absence, accepts, read, write } = codec;
  return new BaseContract<T | null>({ kind: "nullable", inner }, {
    ...codec,
    tags: codec.tags | NULL_TAGS,
    read: (from, token) =>
      from.tape.tag(token) === NULL ? null : read(from, token),
    accepts: (value) => value === null || accepts(value),
    write: (to, value) => value === null ? to.out.null() : write(to, value),
    absence: absence && {
      read: absence.read,
      omits: (value, omitDefaults) =>
        value !== null && absence.omits(value, omitDefaults),
    },
  });
}

/**
 * A member that reads as `value` when it is absent, as `t.default`. An object
 * or array is built afresh each time, so that no two results share one. A
 * function is called each time, and `omitDefaults` then leaves nothing out.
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
export function withDefault<T>(
  inner: Contract<T>,
  value: NoInfer<Exclude<T, undefined> | (() => Exclude<T, undefined>)>,
): Contract<Exclude<T, undefined>> {
  const codec = codecOf(inner, "inner");
  const absence = typeof value === "function"
    ? {
      read: computed(value as () => T),
      omits: (other: unknown) => other === undefined,
    }
    : fixed(inner, value as T);
  return new BaseContract<T>({ kind: "default", inner, value }, {
    ...codec,
    absence,
  }) as Contract<
    Exclude<T, undefined>
  >;
}

function computed<T>(make: () => T): Absence<T>["read"] {
  const call = callReading(() => make());
  return (from, object) => call(undefined, from, object);
}

function fixed<T>(inner: Contract<T>, value: T): Absence<T> {
  const { accepts, expected } = codecOf(inner, "inner");
  if (value === undefined || !accepts(value)) {
    throw new TypeError(
      `Cannot build a contract: the default "value" must be ${expected()}`,
    );
  }
  const shared = typeof value !== "object" || value === null;
  // Not worked out yet, since `inner` may refer to a contract that is still being declared.
  let text: string | undefined;
  const spelling = (): string => text ??= inner.stringify(value, LOSSLESS);

  function isDefault(other: unknown): boolean {
    if (shared) return Object.is(other, value);
    try {
      return inner.stringify(other as T, LOSSLESS) === spelling();
    } catch {
      // Writing the member meets the same error, and knows its place.
      return false;
    }
  }

  function rebuild(): T {
    const result = inner.validate(spelling(), LOSSLESS);
    // It may quote numbers in writing only.
    return result.ok
      ? result.value
      : inner.deserialize(spelling(), { ...LOSSLESS, quotedNumbers: true });
  }

  return {
    read: shared ? () => value : rebuild,
    omits: (other, omitDefaults) =>
      other === undefined || omitDefaults && isDefault(other),
  };
}
