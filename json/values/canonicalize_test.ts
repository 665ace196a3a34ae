import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { dataFiles, NEEDS_DATA, SEEDED } from "../../_tools/testing.ts";
import { faultOf } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { JsonNode } from "../node/json_node.ts";
import { textOf } from "../writer/_testing.ts";
import { JsonEncodedText } from "../writer/json_encoded_text.ts";
import { JsonRaw } from "../writer/json_raw.ts";
import { canonicalize } from "./canonicalize.ts";
import { stringify } from "./serialize.ts";

const canonical = (value: unknown): string => textOf(canonicalize(value));

/** Every way to hold JSON text without parsing its numbers. */
function holders(text: string): unknown[] {
  return [
    JsonDocument.parse(text).root,
    JsonNode.parse(text),
    new JsonRaw(text),
  ];
}

test("the RFC's public examples come out right", NEEDS_DATA, () => {
  const outputs = dataFiles("canonical/output");
  assert.ok(outputs.size > 0);
  for (const [name, bytes] of dataFiles("canonical/input")) {
    const text = textOf(bytes);
    for (const value of [JSON.parse(text), ...holders(text)]) {
      assert.equal(canonical(value), textOf(outputs.get(name)!), name);
    }
  }
});

test("equal values give equal bytes, however they are held or spelled", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "grapheme" }), (value) => {
      const expected = stringify(value, { sortKeys: true });
      assert.equal(canonical(value), expected);
      for (
        const held of holders(
          stringify(value, { indent: 1, escape: "html+ascii" }),
        )
      ) {
        assert.equal(canonical(held), expected);
      }
    }),
    SEEDED,
  );
  const text = JsonEncodedText.from("é<", { escape: "html+ascii" });
  assert.equal(
    canonical([text, new Date(0), Uint8Array.of(1)]),
    '["é<","1970-01-01T00:00:00.000Z","AQ=="]',
  );
  const edited = JsonNode.parse('{"b": "\\/", /* c */ "": 1,}', {
    comments: "skip",
    trailingCommas: true,
  });
  edited.set("a", new Map([["y", 1], ["x", 2]]));
  assert.equal(canonical(edited), '{"":1,"a":{"x":2,"y":1},"b":"/"}');
});

test("a number is spelled as its double", () => {
  const cases = [
    ["-0", "0"],
    ["-0.0", "0"],
    ["4.50", "4.5"],
    ["1E30", "1e+30"],
    ["0.0000001", "1e-7"],
    ["333333333.33333329", "333333333.3333333"],
    ["9007199254740992", "9007199254740992"],
    ["18446744073709551616", "18446744073709552000"],
    ["18446744073709552000", "18446744073709552000"],
  ];
  for (const [text, expected] of cases) {
    for (const value of [new JsonNumber(text!), ...holders(text!)]) {
      assert.equal(canonical(value), expected);
    }
  }
  assert.equal(canonical([7n, 10n ** 21n, -0]), "[7,1e+21,0]");
});

test("what the RFC cannot hold is an error with its pointer", () => {
  const cases: [unknown[], string, string, RegExp][] = [
    [
      [
        "\ud800",
        `${"a".repeat(200)}\udc00`,
        JsonEncodedText.from("\ud800"),
        ...holders('"\\ud800"'),
      ],
      "type",
      "",
      /lone surrogate/,
    ],
    [
      [{ "\udc00": 1 }, new Map([["\udc00", 1]]), ...holders('{"\\udc00":1}')],
      "type",
      "/\udc00",
      /lone surrogate/,
    ],
    [
      [
        2n ** 53n + 1n,
        10n ** 400n,
        new JsonNumber("9007199254740993.0"),
        ...holders("-9007199254740993"),
        ...holders("1e999"),
      ],
      "type",
      "",
      /a double would change; write it as a string/,
    ],
    [
      [NaN, JsonDocument.parse("NaN", { nonFinite: "bare" })],
      "type",
      "",
      /no NaN; write it as a string or null/,
    ],
    [holders('{"b":1,"c":2,"\\u0062":1}'), "duplicate", "/b", /occurs twice/],
    [holders('{"":{},"":1}'), "duplicate", "/", /occurs twice/],
  ];
  for (const [values, code, pointer, message] of cases) {
    for (const value of values) {
      const fault = faultOf(() =>
        canonicalize({ a: [...Array(500).fill("text"), value] })
      );
      assert.deepEqual([fault.code, fault.pointer], [code, `/a/500${pointer}`]);
      assert.match(fault.message, message);
    }
  }
});

test("any depth will do, but no cycle", () => {
  const text = `${'[{"a":'.repeat(5000)}1${"}]".repeat(5000)}`;
  let value: unknown = 1;
  for (let i = 0; i < 5000; i++) value = [{ a: value }];
  assert.ok(canonical(value) === text && canonical(new JsonRaw(text)) === text);
  const cycle: unknown[] = [];
  cycle.push({ cycle });
  assert.match(
    faultOf(() => canonicalize(cycle)).message,
    /at \/0\/cycle: found a cycle/,
  );
});
