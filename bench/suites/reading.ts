/** Reading whole input: documents and tokens. */
import assert from "node:assert/strict";
import { JsonDocument, JsonReader } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { countTokens, decode, documents } from "../data.ts";

const parsing = documents().map(([name, load]): Comparison => ({
  name: `JsonDocument.parse: ${name}`,
  prepare() {
    const bytes = load();
    const text = decode(bytes);
    return {
      ferrule() {
        using doc = JsonDocument.parse(bytes);
        return doc.root.rawBytes().length;
      },
      peers: { "JSON.parse": () => JSON.parse(text) },
      check(result, contender) {
        const { root } = JsonDocument.parse(bytes, { numbers: "float" });
        assert.deepEqual(
          result,
          contender === "ferrule" ? root.rawBytes().length : root.toValue(),
        );
      },
    };
  },
}));

const undisposed = documents().map(([name, load]): Comparison => ({
  name: `JsonDocument.parse, never disposed: ${name}`,
  prepare() {
    const bytes = load();
    const text = decode(bytes);
    return {
      ferrule: () => JsonDocument.parse(bytes, { numbers: "float" }),
      peers: { "JSON.parse": () => JSON.parse(text) },
      check: (result) =>
        assert.deepEqual(
          result instanceof JsonDocument ? result.root.toValue() : result,
          JSON.parse(text),
        ),
    };
  },
}));

const tokenizing = documents().map(([name, load]): Comparison => ({
  name: `JsonReader, every token: ${name}`,
  prepare() {
    const bytes = load();
    const text = decode(bytes);
    return {
      ferrule() {
        const reader = new JsonReader(bytes);
        let count = 0;
        while (reader.read()) if (reader.token !== "comment") count++;
        return count;
      },
      peers: { "JSON.parse": () => JSON.parse(text) },
      check: (result, contender) =>
        assert.equal(
          contender === "ferrule" ? result : countTokens(result),
          countTokens(JSON.parse(text)),
        ),
    };
  },
}));

export const comparisons: Comparison[] = [
  ...parsing,
  ...undisposed,
  ...tokenizing,
];
