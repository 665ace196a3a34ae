import { isBytes } from "../../../_internal/bytes.ts";
import * as tags from "../../_core/tag.ts";
import { decodeAscii } from "../../_core/utf8.ts";
import { EXPECTED } from "../../_core/mismatch.ts";
import { asBytes, asDate, isStringTag } from "../../_core/scalars.ts";
import { isDate } from "../../values/write/_door.ts";
import { BOOLEAN_TAGS, refuse, STRING_TAGS } from "../codec/_codec.ts";
import { BaseContract } from "../_base_contract.ts";
import type { Reading } from "../codec/_reading.ts";
import type { Contract } from "../contract.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { FALSE, MAX_SIZE, STRING, TAG_BITS, TAG_MASK, TRUE } = tags;

function readAnyString(from: Reading, token: number): string {
  return isStringTag(from.tape.tag(token))
    ? from.tape.string(token)
    : from.wrongScalar(token, "string");
}

/**
 * A string.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.string().deserialize('"caf\\u00e9"'), "café");
 * assert.throws(() => t.string().deserialize("7"), /expected a string but found the number 7/);
 * ```
 */
export function string(): Contract<string> {
  return new BaseContract({ kind: "string" }, {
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
    accepts: (value) => typeof value === "string",
    write(to, value): void {
      if (typeof value !== "string") refuse(to.out, value, EXPECTED.string);
      to.string(value);
    },
  });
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
export function boolean(): Contract<boolean> {
  return new BaseContract({ kind: "boolean" }, {
    tags: BOOLEAN_TAGS,
    expected: () => EXPECTED.boolean,
    read(from, token): boolean {
      const tag = from.tape.words[token + 1]! & TAG_MASK;
      return tag === TRUE ||
        tag !== FALSE && from.wrongScalar(token, "boolean");
    },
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
export function date(): Contract<Date> {
  return new BaseContract({ kind: "date" }, {
    tags: STRING_TAGS,
    expected: () => EXPECTED.date,
    read: (from, token) =>
      asDate(from.tape.token(token)) ?? from.wrongScalar(token, "date"),
    accepts: isDate,
    write({ out }, value): void {
      if (!isDate(value)) refuse(out, value, "a Date");
      out.date(value);
    },
  });
}

/**
 * Bytes, as a base64 string.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.bytes().deserialize('"AQID"'), new Uint8Array([1, 2, 3]));
 * ```
 */
export function bytes(): Contract<Uint8Array> {
  return new BaseContract({ kind: "bytes" }, {
    tags: STRING_TAGS,
    expected: () => EXPECTED.bytes,
    read: (from, token) =>
      asBytes(from.tape.token(token)) ?? from.wrongScalar(token, "bytes"),
    accepts: isBytes,
    write(to, value): void {
      if (!isBytes(value)) refuse(to.out, value, "a Uint8Array");
      to.bytes(value);
    },
  });
}
