// How much work a query does, counted and never timed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS } from "../../_tools/testing.ts";
import { faultOf } from "../_testing.ts";
import { Tape } from "../document/_tape.ts";
import { tapeOf } from "../document/json_element.ts";
import { JsonNode, query } from "../mod.ts";
import { nested, texts } from "./_testing.ts";

test(
  "a few results of bytes do not keep the whole index",
  NEEDS_FAST_PATHS,
  () => {
    const input = JSON.stringify(
      Array.from({ length: 3000 }, (_, id) => ({ id })),
    );
    assert.equal(tapeOf(query(input, "$[5].id")[0]).size, 2);
  },
);

test("depth does not overflow the stack", () => {
  const options = { maxDepth: Infinity };
  const text = `[${nested(30_000)}, ${nested(30_000)}]`;
  assert.equal(query(text, "$..*", options).length, 60_000);
  assert.equal(query(text, "$[?@ == $[0]]", options).length, 2);
  assert.equal(
    query(JsonNode.parse(text, options), "$..[?length(@) == 0]").length,
    2,
  );
});

test("work that explodes is a limit error, which maxSteps moves", () => {
  const fault = faultOf(() => query(nested(1000), "$..*..*..*..*"));
  assert.equal(fault.code, "limit");
  assert.match(fault.message, /^Cannot query JSON .* raise maxSteps$/);
  assert.equal(
    faultOf(() => query(nested(40), `$${"[0, 0]".repeat(39)}`)).code,
    "limit",
  );

  const run = (maxSteps: number) =>
    query(nested(30), "$..*..*..*", { maxSteps }).length;
  assert.equal(faultOf(() => run(100_000)).code, "limit");
  assert.equal(run(200_000), 29 * 28 * 27 / 6);
  assert.equal(run(Infinity), 29 * 28 * 27 / 6);
});

test("work that selects nothing counts too", () => {
  const long = JSON.stringify(["x".repeat(100_000)]);
  const twice = `[${nested(5000)}, ${nested(5000)}]`;
  const often = (test: string) => `$[?${Array(20).fill(test).join(" || ")}]`;
  for (
    const [input, path] of [
      [nested(100), "$..[?@..[?@..[?@.a]]]"],
      [long, often("search(@, 'y')")],
      [long, often("length(@) == 0")],
      [long, often("@ < 'a'")],
      [`[1${"0".repeat(100_000)}]`, often("@ == 1.5")],
      [twice, often("@ != $[0]")],
    ]
  ) {
    const options = { maxSteps: 100_000, maxDepth: Infinity };
    assert.equal(
      faultOf(() => query(input, path, options)).code,
      "limit",
      path,
    );
  }
});

test("an object's names are not decoded again for each use of it", () => {
  const { string } = Tape.prototype;
  const long = `{"${"\\u0061".repeat(500)}": 1}`;
  const repeating = `{${Array(100).fill('"a": 1')}}`;
  const input = `{"long": ${long}, "repeating": ${repeating}, "rows": [${
    Array(50).fill("{}")
  }]}`;
  let decoded = 0;
  Tape.prototype.string = function (token) {
    decoded++;
    return string.call(this, token);
  };
  try {
    query(input, "$.rows[?@ == $.long || length($.repeating) == 0]");
    query(input, `$.long[${Array(50).fill("*")}]`);
    query(input, `$.repeating[${Array(50).fill("'a'")}]`);
  } finally {
    Tape.prototype.string = string;
  }
  assert.equal(decoded, 1 + 100 + 1 + 100);
});

test("a node's limit error has the node's place", () => {
  const root = JsonNode.parse('{\n"a": [[1, 2]]}');
  root.require("a").push(3);
  const { pointer, line } = faultOf(() =>
    query(root, "$.a..*", { maxSteps: 1 })
  );
  assert.deepEqual([pointer, line], ["/a", 2]);
});

test("a query from $ in a filter is evaluated once", () => {
  const input = JSON.stringify(Array.from({ length: 2000 }, (_, n) => n));
  assert.equal(
    texts(input, "$[?count($.*) == 2000 && @ == $[-1]]", { maxSteps: 100_000 }),
    "1999",
  );
});

test(
  "plain filters and descents decode no name, string or number",
  NEEDS_FAST_PATHS,
  () => {
    const { string, text } = Tape.prototype;
    const rows =
      '[{"id": 9007199254740993, "n": 2, "x": 1.5, "s": "é"}, {"id": 9007199254740990, "n": 1, "x": 0.5, "s": "b"}]';
    let decoded = 0;
    Tape.prototype.string = Tape.prototype.text = () => String(decoded++);
    try {
      for (
        const test of [
          "@.id == 9007199254740993",
          "2 == @.n",
          "@.x > 1",
          "@.s == 'é'",
        ]
      ) {
        assert.equal(query(rows, `$..[?${test}].*`).length, 4);
      }
    } finally {
      Object.assign(Tape.prototype, { string, text });
    }
    assert.equal(decoded, 0);
  },
);

test("a comparison finds a member in any kind of object", () => {
  const run = (rows: string[], options = {}) =>
    texts(`[${rows}]`, "$[?@.n > 1]['id', 0]", options);
  const usual = [
    '{"id": 1, "a": {"n": 0}, "é": 0, "n": 2}',
    '{"id": 2, "m": 2, "a": {"n": 2}}',
    '{"id": 3, "n": [2]}',
    '["n", 2]',
    "2",
  ];
  assert.equal(run(usual), "1");
  const unusual = [
    '{"id": 1, "\\u006e": 2}',
    '{"id": 2, "n": 0, "n": 2}',
    `{"id": 3, ${Array(48).fill('"a": 0')}, "n": 2}`,
    `{"id": 4, "n": 1.${"0".repeat(64)}1}`,
  ];
  assert.equal(run(unusual), "1 2 3 4");
  assert.equal(run(unusual, { duplicates: "first" }), "1 3 4");
});

test(
  "a descent to a name looks only into the containers that spell it",
  NEEDS_FAST_PATHS,
  () => {
    const { member } = Tape.prototype;
    let lookups = 0;
    Tape.prototype.member = function (object, name) {
      lookups++;
      return member.call(this, object, name);
    };
    try {
      const input =
        '[{"a": {"b": {"n": 1}}, "\\u006e": 2}, {"c": ["n"]}, {"d": {}}]';
      assert.equal(texts(input.replace("\\u006e", "n"), "$..n"), "2 1");
      assert.equal(lookups, 2);
      assert.equal(texts(input, "$..n"), "2 1");
    } finally {
      Tape.prototype.member = member;
    }
  },
);
