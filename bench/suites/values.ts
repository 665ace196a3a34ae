/** Building plain values from whole input, with big integers exact. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { parse as parseCustom } from "json-custom-numbers";
import { isInteger, parse as parseLossless } from "lossless-json";
import { deserialize } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, documents } from "../data.ts";
import { SHAPELESS, USUAL } from "../varied.ts";

/** What `numbers: "auto"` means, for the peers that take a function. */
function exactInteger(text: string): number | bigint {
  const value = Number(text);
  return Number.isSafeInteger(value) || !isInteger(text) ? value : BigInt(text);
}

function deserializing(
  work: string,
  load: () => Uint8Array,
  withLibraries: boolean,
): Comparison {
  return {
    name: work,
    prepare() {
      const bytes = load();
      const text = decode(bytes);
      const lossless = () => parseLossless(decode(bytes), null, exactInteger);
      const libraries = {
        "json-custom-numbers": () =>
          parseCustom(
            decode(bytes),
            undefined,
            (_, text) => exactInteger(text),
          ),
        "lossless-json": lossless,
      };
      return {
        ferrule: () => deserialize(bytes),
        peers: {
          "JSON.parse": () => JSON.parse(text),
          "decode and JSON.parse": () => JSON.parse(decode(bytes)),
          ...withLibraries && libraries,
        },
        check: (result, contender) =>
          assert.ok(isDeepStrictEqual(
            result,
            contender.endsWith("JSON.parse")
              ? deserialize(bytes, { numbers: "float" })
              : lossless(),
          )),
      };
    },
  };
}

export const comparisons: Comparison[] = [
  ...[...documents(), ...USUAL].map(([name, load]) =>
    deserializing(`deserialize: ${name}`, load, /\.json|64-bit/.test(name))
  ),
  // Last, since they fill the table of shapes.
  ...SHAPELESS.map(([name, load]) =>
    deserializing(`deserialize, no shapes: ${name}`, load, false)
  ),
];
