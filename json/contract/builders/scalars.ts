import { bytesOf, holdsBytes } from "../../../_internal/bytes.ts";
import {
  asBytes,
  asDate,
  EXPECTED,
  isStringTag,
  parseCommonDate,
  parseDate,
} from "../../_core/scalars.ts";
import * as tags from "../../_core/tag.ts";
import { decodeAscii } from "../../_core/utf8.ts";
import { isDate } from "../../values/_to_json.ts";
import { BaseContract } from "../_base_contract.ts";
import {
  BOOLEAN_TAGS,
  type Codec,
  STRING_TAGS,
  withReasons,
} from "../codec/_codec.ts";
import { constrained } from "../codec/_constrained.ts";
import { refuse } from "../codec/_faults.ts";
import { throughText, UNFIT } from "../codec/_parsed.ts";
import type { Reading } from "../codec/_reading.ts";
import { builderOptions } from "../constraints/_reasons.ts";
import { stringConstraints } from "../constraints/_strings.ts";
import type { Contract } from "../contract.ts";
import type { ReasonOptions, StringOptions } from "../contract_options.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const FALSE = tags.FALSE;
const MAX_SIZE = tags.MAX_SIZE;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;
const TRUE = tags.TRUE;

function readAnyString(from: Reading, token: number): string {
  return isStringTag(from.tape.tag(token))
    ? from.tape.string(token)
    : from.wrongScalar(token, "string");
}

/** Room for the longest of the dates that are read without a regular expression. */
const dateBytes = /* @__PURE__ */ new Uint8Array(24);

function textAsDate(text: string): Date | undefined {
  const { length } = text;
  if (length > dateBytes.length) return parseDate(text);
  for (let i = 0; i < length; i++) {
    dateBytes[i] = Math.min(text.charCodeAt(i), 0xff);
  }
  return parseCommonDate(dateBytes, 0, length) ?? parseDate(text);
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
    read(from, token): string {
      const { bytes, words } = from.tape;
      const start = words[token]!;
      const word = words[token + 1]!;
      const size = word >>> TAG_BITS;
      return (word & TAG_MASK) === STRING && size < MAX_SIZE
        ? decodeAscii(bytes, start + 1, start + size - 1)
        : readAnyString(from, token);
    },
    convert: (_, parsed) => typeof parsed === "string" ? parsed : UNFIT,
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
    read(from, token): boolean {
      const tag = from.tape.words[token + 1]! & TAG_MASK;
      return tag === TRUE ||
        tag !== FALSE && from.wrongScalar(token, "boolean");
    },
    convert: (_, parsed) => typeof parsed === "boolean" ? parsed : UNFIT,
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
    read: (from, token) =>
      asDate(from.tape.token(token)) ?? from.wrongScalar(token, "date"),
    convert: (_, parsed) =>
      typeof parsed === "string" && textAsDate(parsed) || UNFIT,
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
  const read = (from: Reading, token: number): Uint8Array =>
    asBytes(from.tape.token(token)) ?? from.wrongScalar(token, "bytes");
  return scalar("bytes", options, {
    tags: STRING_TAGS,
    expected: () => EXPECTED.bytes,
    read,
    convert: throughText(read),
    accepts: holdsBytes,
    write(to, value): void {
      if (!holdsBytes(value)) refuse(to.out, value, "a Uint8Array");
      to.bytes(bytesOf("write JSON", "value", value));
    },
  });
}
