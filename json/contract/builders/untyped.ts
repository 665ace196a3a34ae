import { bytesOf, holdsBytes } from "../../../_internal/bytes.ts";
import { toValue } from "../../document/_values.ts";
import { elementAt, JsonElement } from "../../document/json_element.ts";
import {
  describePlace,
  faultIn,
  JsonError,
  placeIn,
} from "../../json_error.ts";
import { writeValue } from "../../values/_walker.ts";
import { checkRaw } from "../../writer/json_raw.ts";
import { BaseContract } from "../_base_contract.ts";
import { acceptsAll, ALL_TAGS, type Codec } from "../codec/_codec.ts";
import { ANY_VALUE, refuse } from "../codec/_faults.ts";
import { withHandling } from "../codec/_number_handling.ts";
import { isAbsent, throughText, UNFIT } from "../codec/_parsed.ts";
import type { Read } from "../codec/_reading.ts";
import type { Contract } from "../contract.ts";

/**
 * Any value, as `deserialize` reads it and `serialize` writes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.deepEqual(t.unknown().deserialize('[1, {"a": null}]'), [1, { a: null }]);
 * ```
 */
export function unknown(): Contract<unknown> {
  return new BaseContract({ kind: "unknown" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: (from, token) => toValue(from.tape, token),
    convert: (_, parsed) => isAbsent(parsed) ? UNFIT : parsed,
    accepts: acceptsAll,
    write: writeValue,
  });
}

/**
 * Any value, as a `JsonElement` to read later. It owns a copy of its bytes, and
 * keeps its pointer and location. Its numbers are written as they were spelled.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const { body } = t.object({ body: t.element() }).deserialize('{"body": {"n": "x"}}');
 * assert.throws(() => t.object({ n: t.int32() }).deserialize(body), { pointer: "/body/n" });
 * ```
 */
export function element(): Contract<JsonElement> {
  const accepts = (value: unknown): boolean => value instanceof JsonElement;
  const read: Read<JsonElement> = (from, token) =>
    elementAt(from.tape.extract(token), 0);
  const codec: Codec<JsonElement> = {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read,
    convert: throughText(read),
    accepts,
    write(to, value): void {
      if (!accepts(value)) refuse(to.out, value, "a JsonElement");
      writeValue(to, value);
    },
  };
  // A number that it quoted would come back as a string.
  return new BaseContract(
    { kind: "element" },
    withHandling(codec, { write: { quotedNumbers: false } }),
  );
}

/**
 * Any value, as a copy of the UTF-8 that spells it. Writing puts the bytes back
 * untouched, once it has checked that they are one value of strict JSON.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Signed = t.object({ body: t.raw() });
 * const signed = Signed.deserialize('{ "body": [81.0, "\\u0041"] }');
 * assert.equal(Signed.stringify(signed), '{"body":[81.0, "\\u0041"]}');
 * ```
 */
export function raw(): Contract<Uint8Array> {
  const read: Read<Uint8Array> = (from, token) => from.copy(token);
  return new BaseContract<Uint8Array>({ kind: "raw" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read,
    convert: throughText(read),
    accepts: holdsBytes,
    write({ out }, value): void {
      if (!holdsBytes(value)) refuse(out, value, "a Uint8Array of JSON");
      const json = bytesOf("write JSON", "value", value);
      try {
        checkRaw(json, out.settings.maxDepth - out.depth);
      } catch (error) {
        if (!(error instanceof JsonError)) throw error;
        const fault = faultIn(error);
        const detail = `in the raw JSON${
          describePlace(placeIn(error))
        }: ${fault.detail}`;
        throw out.errorAtNext({ ...fault, detail });
      }
      out.raw(json);
    },
  });
}
