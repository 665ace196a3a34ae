/** Reading whole input: exact big integers, and tokens. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { parse as parseCustom } from "json-custom-numbers";
import { deserialize, JsonReader } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { countTokens, decode, orders, tweets } from "../data.ts";

/** What `numbers: "auto"` means, for a peer that takes a function. */
function exactInteger(_key: unknown, text: string): number | bigint {
  const value = Number(text);
  return Number.isSafeInteger(value) || /[.eE]/.test(text)
    ? value
    : BigInt(text);
}

function deserializing(name: string, load: () => Uint8Array): Comparison {
  return {
    name: `deserialize: ${name}`,
    against: ["JSON.parse", "json-custom-numbers"],
    prepare() {
      const bytes = load();
      const text = decode(bytes);
      const exact = () => parseCustom(decode(bytes), undefined, exactInteger);
      return {
        ferrule: () => deserialize(bytes),
        peers: [() => JSON.parse(text), exact],
        check: (result, contender) =>
          assert.ok(isDeepStrictEqual(
            result,
            contender === "JSON.parse"
              ? deserialize(bytes, { numbers: "float" })
              : exact(),
          )),
      };
    },
  };
}

const tokenizing: Comparison = {
  name: "JsonReader, every token: tweets",
  against: ["JSON.parse"],
  prepare() {
    const bytes = tweets();
    const text = decode(bytes);
    return {
      ferrule() {
        const reader = new JsonReader(bytes);
        let count = 0;
        while (reader.read()) if (reader.token !== "comment") count++;
        return count;
      },
      peers: [() => JSON.parse(text)],
      check: (result, contender) =>
        assert.equal(
          contender === "ferrule" ? result : countTokens(result),
          countTokens(JSON.parse(text)),
        ),
    };
  },
};

export const comparisons: Comparison[] = [
  deserializing("orders, 64-bit ids", () => orders(1e6)),
  tokenizing,
];
