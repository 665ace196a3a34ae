import { bytesOf, holdsBytes, isBytes } from "../../../_internal/bytes.ts";
import { EXPECTED } from "../../_core/scalars.ts";
import { FALSE, TRUE } from "../../_core/tag.ts";
import { isDate } from "../../values/_to_json.ts";
import { putBase64, putBoolean, putDate } from "../../writer/_scalars.ts";
import { putString } from "../../writer/_strings.ts";
import { builderOptions } from "../_arguments.ts";
import { BaseContract } from "../_base_contract.ts";
import {
  BOOLEAN_TAGS,
  type Codec,
  constrained,
  putIf,
  STRING_TAGS,
  withReasons,
} from "../_codec.ts";
import { refuse } from "../_faults.ts";
import { wrongScalar } from "../_reading.ts";
import { stringConstraints } from "../constraints/_strings.ts";
import type { Contract } from "../contract.ts";
import type { ReasonOptions, StringOptions } from "../contract_options.ts";

/** For generated code: whether a string or bytes fit in what is left of a stream's chunk. */
function hasRoom(value: string): string {
  return `output.at + ${value}.length <= limit`;
}

/** A contract whose only option is `reason`. */
function scalar<T>(
  kind: "boolean" | "date" | "bytes",
  options: ReasonOptions | undefined,
  codec: Codec<T>,
): Contract<T, never> {
  return new BaseContract(
    { kind },
    withReasons(codec, builderOptions(options)?.reason),
  );
}

/**
 * A string. Its length is counted in code points.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.string().deserialize('"caf\\u00e9"'), "café");
 * assert.throws(() => t.string({ minLength: 12 }).deserialize('"hunter2"'), {
 *   rule: "minLength",
 *   reason: "must have at least 12 characters",
 * });
 * ```
 */
export function string(options?: StringOptions): Contract<string, string> {
  options = builderOptions(options);
  const { list, declared } = stringConstraints(options);
  const codec: Codec<string> = {
    tags: STRING_TAGS,
    expected: () => EXPECTED.string,
    read: (from, at) => from.string(at) ?? from.mismatch(at, EXPECTED.string),
    passes: (value) => `typeof ${value} === "string"`,
    put: (site) =>
      putIf(
        site,
        `typeof ${site.value} === "string" && ${hasRoom(site.value)}`,
        putString,
        ", 0",
      ),
    accepts: (value) => typeof value === "string",
    write(to, value): void {
      if (typeof value !== "string") refuse(to.out, value, EXPECTED.string);
      to.string(value);
    },
  };
  return new BaseContract(
    { kind: "string", ...declared },
    withReasons(constrained(codec, list), options?.reason),
  );
}

/**
 * `true` or `false`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.boolean().deserialize("true"), true);
 * assert.throws(() => t.boolean().deserialize("1"), { code: "type" });
 * ```
 */
export function boolean(options?: ReasonOptions): Contract<boolean, boolean> {
  return scalar("boolean", options, {
    tags: BOOLEAN_TAGS,
    expected: () => EXPECTED.boolean,
    read(from, at): boolean {
      const tag = from.tag(at);
      return tag === TRUE ||
        tag !== FALSE && from.mismatch(at, EXPECTED.boolean);
    },
    passes: (value) => `typeof ${value} === "boolean"`,
    put: (site) =>
      putIf(site, `typeof ${site.value} === "boolean"`, putBoolean),
    accepts: (value) => typeof value === "boolean",
    write({ out }, value): void {
      if (typeof value !== "boolean") refuse(out, value, EXPECTED.boolean);
      out.boolean(value);
    },
  });
}

/**
 * A `Date`, as an ISO 8601 string. One with no offset is in UTC, and so is what is written.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.date().deserialize('"2026-04-03"'), new Date(Date.UTC(2026, 3, 3)));
 * assert.throws(() => t.date().deserialize('"03/04/2026"'), /not guessed/);
 * ```
 */
export function date(options?: ReasonOptions): Contract<Date, string> {
  return scalar("date", options, {
    tags: STRING_TAGS,
    expected: () => EXPECTED.date,
    read: (from, at) => from.date(at) ?? wrongScalar(from, at, "date"),
    put: (site) =>
      putIf(
        site,
        `${
          site.constants.of(isDate)
        }(${site.value}) && !Number.isNaN(${site.value}.getTime())`,
        putDate,
      ),
    accepts: isDate,
    write({ out }, value): void {
      if (!isDate(value)) refuse(out, value, "a Date");
      out.date(value);
    },
  });
}

/**
 * Bytes, as a base64 string. It also writes a `ByteSequence`, a `BinaryData` or
 * a span of bytes.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.bytes().deserialize('"AQID"'), new Uint8Array([1, 2, 3]));
 * ```
 */
export function bytes(options?: ReasonOptions): Contract<Uint8Array, string> {
  return scalar("bytes", options, {
    tags: STRING_TAGS,
    expected: () => EXPECTED.bytes,
    read: (from, at) => from.bytes(at) ?? wrongScalar(from, at, "bytes"),
    put: (site) =>
      putIf(
        site,
        `${site.constants.of(isBytes)}(${site.value}) && ${
          hasRoom(site.value)
        }`,
        putBase64,
      ),
    accepts: holdsBytes,
    write(to, value): void {
      if (!holdsBytes(value)) refuse(to.out, value, "a Uint8Array");
      to.bytes(bytesOf("write JSON", "value", value));
    },
  });
}
