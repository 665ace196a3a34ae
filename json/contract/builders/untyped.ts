import { bytesOf, holdsBytes } from "../../../_internal/bytes.ts";
import { toSettings } from "../../_core/settings.ts";
import { END } from "../../_core/tag.ts";
import { parseTape } from "../../document/_parse.ts";
import { copyBytes, type Tape } from "../../document/_tape.ts";
import { elementAt, JsonElement } from "../../document/json_element.ts";
import {
  describePlace,
  faultIn,
  JsonError,
  placeIn,
} from "../../json_error.ts";
import { emitValue, writeValue } from "../../values/_bulk_items.ts";
import { emitBytes } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { checkRaw } from "../../writer/json_raw.ts";
import { BaseContract } from "../_base_contract.ts";
import { acceptsAll, ALL_TAGS, type Codec, withHandling } from "../_codec.ts";
import { ANY_VALUE, refuse } from "../_faults.ts";
import { IndexReading } from "../_index_reading.ts";
import type { Read, Reading } from "../_reading.ts";
import type { Contract } from "../contract.ts";

/** A value that JSON has no number for is kept, for whoever reads it to refuse. */
const KEEPING_NAN = { nonFinite: "bare" } as const;

/**
 * A `read` for a builder that needs text by its nature. A JavaScript value is
 * written out for it, and only that value.
 */
export function fromText<T>(
  read: (tape: Tape, token: number, from: Reading, at: unknown) => T,
): Read<T> {
  return (from, at) => {
    if (from instanceof IndexReading) {
      return read(from.tape, at as number, from, at);
    }
    if (from.tag(at) === END) return from.mismatch(at, "a JSON value");
    let text: Uint8Array;
    try {
      text = emitBytes(toWriteSettings(KEEPING_NAN), emitValue, from.value(at));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      const place = placeIn(error);
      return from.raise({ at, fault: () => faultIn(error), place });
    }
    return read(parseTape(text, toSettings(KEEPING_NAN)), 0, from, at);
  };
}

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
export function unknown(): Contract<unknown, unknown> {
  return new BaseContract({ kind: "unknown" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: (from, at) => from.value(at),
    passes: (value) =>
      `typeof ${value} !== "undefined" && typeof ${value} !== "function" && typeof ${value} !== "symbol"`,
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
export function element(): Contract<JsonElement, unknown> {
  const accepts = (value: unknown): boolean => value instanceof JsonElement;
  const codec: Codec<JsonElement> = {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: fromText((tape, token) => elementAt(tape.extract(token), 0)),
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
export function raw(): Contract<Uint8Array, unknown> {
  return new BaseContract<Uint8Array>({ kind: "raw" }, {
    tags: ALL_TAGS,
    expected: () => ANY_VALUE,
    read: fromText(copyBytes),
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
