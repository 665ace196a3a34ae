import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { faultOf, jsonText, utf16, utf8 } from "../_testing.ts";
import {
  JsonDocument,
  type JsonElement,
  JsonNode,
  JsonPath,
  query,
} from "../mod.ts";
import { nested, texts } from "./_testing.ts";

test("takes text, bytes, a document and an element, and a path as text or parsed", () => {
  const text = '{"a": [{"b": "é"}]}';
  const document = JsonDocument.parse(text);
  const foreign = runInNewContext("Uint8Array.from(bytes)", {
    bytes: utf8(text),
  });
  for (
    const input of [
      text,
      utf8(text),
      utf8(text).buffer,
      utf16(text, true),
      foreign,
      document,
      document.root,
    ]
  ) {
    for (const path of ["$..b", JsonPath.parse("$..b")]) {
      assert.deepEqual(query(input, path).map((one) => one.toValue()), ["é"]);
    }
  }
});

test("on an element $ is that element, and places are those of the whole input", () => {
  const { root } = JsonDocument.parse(
    '{"n": 1, "a/b": {"n": 2,\n  "rows": [1, 2]}}',
  );
  const found = query(root.require("a/b"), "$.rows[?@ == $.n]");
  assert.deepEqual(found.map(({ pointer, location }) => [pointer, location]), [
    ["/a~1b/rows/1", { offset: 39, line: 2, column: 15 }],
  ]);
});

test("results of bytes keep their places, and stay good through later queries", () => {
  const rows = Array.from(
    { length: 3000 },
    (_, id) => `{"id": ${id}, "in": {"id": [${id}]}}`,
  );
  const text = `[\n${rows.join(",\n")}]`;
  const path = "$[2999, 7, 7]..['in', 'id']";
  const found = query(text, path);
  query(text.replaceAll("[", "[0, "), "$..id");
  const facts = (one: JsonElement) => [
    one.pointer,
    one.location,
    one.rawText(),
    one.toValue(),
    one.clone().pointer,
    one.at("/id/0")?.pointer,
  ];
  assert.deepEqual(
    found.map(facts),
    query(JsonDocument.parse(text), path).map(facts),
  );
  assert.equal(found.length, 9);
});

test("reading options apply, and faults in the input are JsonErrors", () => {
  const text = "[1, /* two */ 2,]";
  assert.equal(faultOf(() => query(text, "$[0]")).code, "syntax");
  assert.equal(
    texts(text, "$[-1]", { comments: "skip", trailingCommas: true }),
    "2",
  );
  assert.equal(
    query("[9007199254740993]", "$[0]", { numbers: "float" })[0].toValue(),
    2 ** 53,
  );
  assert.equal(
    faultOf(() => query(nested(3), "$", { maxDepth: 2 })).code,
    "limit",
  );
});

test("misuse names the argument", () => {
  for (const input of [{ a: 1 }, null, undefined, 5, new Response("1")]) {
    assert.throws(() => query(input as never, "$"), {
      name: "TypeError",
      message: /"input" is .* queryStream/,
    });
  }
  assert.throws(() => query("1", "$", { maxSteps: -1 }), {
    name: "RangeError",
    message: /"maxSteps"/,
  });
  assert.throws(() => query("1", "$", 5 as never), /"options"/);
  const document = JsonDocument.parse("[1]");
  document.dispose();
  assert.throws(() => query(document, "$"), /disposed/);
});

test("numbers compare exactly, on either side and with each other", () => {
  // Ascending. Spellings in one list are of the same number.
  // deno-fmt-ignore
  const ranks = [
    ["-Infinity"], ["-1e400"], ["-9007199254740993"], ["-9007199254740992", "-9007199254740992.0"], ["-1"], ["-1e-400"],
    ["0", "-0", "0.0", "0e9"], ["1e-400"], ["0.1", "1e-1"], ["0.10000000000000001"], ["1", "1.0", "10E-1"], ["1.0000000000000000001"],
    ["999999999999999"], ["1000000000000000", "1e15"], ["9007199254740992"], ["9007199254740992.5"],
    ["9007199254740993", "9.007199254740993e15"], ["100000000000000000000000", "1e23"], ["1e400", "10e399"], ["1e99999999999999999998"],
    ["1e99999999999999999999"], ["Infinity"],
  ];
  const options = { nonFinite: "bare" } as const;
  const input = `[${ranks.flat()}]`;
  for (const [rank, spellings] of ranks.entries()) {
    const less = ranks.slice(0, rank).flat().join(" ");
    const greater = ranks.slice(rank + 1).flat().join(" ");
    for (const number of spellings) {
      const operands = [`$[${ranks.flat().indexOf(number)}]`];
      if (!number.endsWith("Infinity")) operands.push(number);
      for (const other of operands) {
        assert.equal(
          texts(input, `$[?@ == ${other}]`, options),
          spellings.join(" "),
        );
        assert.equal(texts(input, `$[?@ < ${other}]`, options), less);
        assert.equal(texts(input, `$[?${other} < @]`, options), greater);
      }
    }
  }
  assert.equal(texts("[NaN, 1]", "$[?@ < 2 || @ >= 2]", options), "1");
  assert.equal(
    texts("[[9007199254740993], [9007199254740992]]", "$[?@ == $[0]]"),
    "[9007199254740993]",
  );
});

test("strings compare and count by code point, however they are written", () => {
  const input =
    '["\\ufffd", "😀", "\\ud83d\\ude00", "\\ud83d", "\\u0061", "ab", ""]';
  assert.equal(texts(input, "$[?@ > '\\ufffd']"), '"😀" "\\ud83d\\ude00"');
  assert.equal(texts(input, "$[?@ < 'ab']"), '"\\u0061" ""');
  assert.equal(
    texts(input, "$[?@ == 'a' || '😀' == @]"),
    '"😀" "\\ud83d\\ude00" "\\u0061"',
  );
  assert.equal(texts(input, "$[?length(@) != 1]"), '"ab" ""');
  assert.equal(
    texts('["\\ud83d\\ue000", "😀"]', "$[?@ < $[1]]"),
    '"\\ud83d\\ue000"',
  );
});

test("$ is the root in a filter at any depth", () => {
  assert.equal(
    texts('{"n": 2, "rows": [[1], [2]]}', "$.rows[?@[?@ == $.n]]"),
    "[2]",
  );
  assert.equal(
    texts("[[1], [1, 2]]", "$[?count(@[?@ > 1, 0]) == 2]"),
    "[1, 2]",
  );
});

test("names that objects inherit are not members", () => {
  assert.equal(
    texts('[{}, [], "a"]', "$[*]['constructor', '__proto__', 'length']"),
    "",
  );
  assert.equal(texts('{"__proto__": 1}', "$.__proto__"), "1");
});

test("repeated names follow duplicates in every selector", () => {
  const input = '{"a": {"n": 1}, "b": {"n": 2}, "\\u0061": {"n": 3}}';
  for (const text of [input, input.replace("\\u0061", "a")]) {
    for (const [duplicates, n] of [["last", 3], ["first", 1]] as const) {
      for (
        const root of [
          JsonDocument.parse(text, { duplicates }),
          JsonNode.parse(text, { duplicates }),
        ]
      ) {
        const values = (path: string) =>
          query(root as JsonNode, path).map((one) => one.toValue());
        assert.deepEqual(values("$.a.n"), [n]);
        assert.deepEqual(values("$.*.n"), [n, 2]);
        assert.deepEqual(values("$..n"), [n, 2]);
        assert.deepEqual(values("$[?@.n != 2].n"), [n]);
        assert.deepEqual(values("$[?length($) == @.n && count($.*) == 2].n"), [
          2,
        ]);
      }
    }
    assert.equal(
      faultOf(() => query(text, "$.b", { duplicates: "reject" })).code,
      "duplicate",
    );
  }
});

test("a descent leaves out all that lies under a member that does not count", () => {
  const input =
    `[{"x": {"a": [{"n": 1}], "n": 2, "a": [{"b": {"n": 3}, "b": {"n": 4}}], "c": {"n": 5}}},
    {"d": {"n": 6}, "d": 0}, {"n": 7}]`;
  assert.equal(texts(input, "$..n"), "2 4 5 7");
  assert.equal(texts(input, "$..n", { duplicates: "first" }), "2 1 5 6 7");
});

test("a repeated name is found in an object of any width", () => {
  for (const width of [2, 47, 49, 200, 400]) {
    for (
      const name of [
        (n: number) => `k${n}`,
        (n: number) => `a${1000 + n}-alike-at-the-end`,
      ]
    ) {
      const members = Array.from(
        { length: width },
        (_, n) => `"${name(n)}": ${n}`,
      );
      assert.equal(query(`{${members}}`, "$.*").length, width);
      assert.equal(query(`{${members}, ${members[1]}}`, "$.*").length, width);
    }
  }
});

test("$..* lists what walking the elements lists, for text in any spelling", () => {
  const childrenOf = (element: JsonElement) =>
    element.kind === "object"
      ? [...element.entries()].map(([, value]) => value)
      : element.kind === "array"
      ? [...element]
      : [];
  const walk = (
    element: JsonElement,
  ): JsonElement[] => [
    ...childrenOf(element),
    ...childrenOf(element).flatMap(walk),
  ];
  fc.assert(
    fc.property(
      jsonText(),
      fc.constantFrom("first", "last"),
      (text, duplicates) => {
        const places = (list: (JsonElement | JsonNode)[]) =>
          list.map(({ pointer, location }) => [pointer, location]);
        const expected = places(
          walk(JsonDocument.parse(text, { duplicates }).root),
        );
        assert.deepEqual(places(query(text, "$..*", { duplicates })), expected);
        assert.deepEqual(
          places(query(JsonNode.parse(text, { duplicates }), "$..*")),
          expected,
        );
      },
    ),
    SEEDED,
  );
});

test("nodes are live, so a config is edited by query with its comments kept", () => {
  const config = JsonNode.parse(`{
  // Servers
  "servers": [
    { "port": 80, "old": true }, // public
    { "port": 8080 } /* private */
  ]
}`);
  const [first, again] = query(config, "$.servers[0, -2]");
  assert.equal(first, config.at("/servers/0"));
  assert.equal(again, first);
  for (const port of query(config, "$..[?@.port < 1024].port")) {
    port.replace(443);
  }
  for (const old of query(config, "$..old")) old.detach();
  assert.equal(
    config.toString(),
    `{
  // Servers
  "servers": [
    { "port": 443 }, // public
    { "port": 8080 } /* private */
  ]
}`,
  );
  config.require("servers").insert(0, { port: 443 });
  const found = query(config, "$.servers[?@.port == 443]");
  assert.deepEqual(found.map((one) => [one.pointer, one.location?.line]), [[
    "/servers/0",
    undefined,
  ], ["/servers/1", 4]]);
  assert.deepEqual(query(config.require("servers"), "$[?@ == $[0]]"), found);
  assert.deepEqual(query(config, "$.absent[*]"), []);
});
