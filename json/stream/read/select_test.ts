import assert from "node:assert/strict";
import { test } from "node:test";
import { all, chunked } from "../../_testing.ts";
import { select } from "./select.ts";

async function assertSelects(
  text: string,
  patterns: string[],
  expected: [string, unknown][],
) {
  for (const size of [1, 5, 999]) {
    assert.deepEqual(
      await all(select(chunked(text, size), patterns)),
      expected.map(([pointer, value]) => ({ pointer, value })),
    );
  }
}

test("gives several patterns in document order", () =>
  assertSelects('{"unit":"kg","rows":[4,5],"next":"p2"}', [
    "/next",
    "/unit",
    "/rows/*",
    "/absent",
  ], [
    ["/unit", "kg"],
    ["/rows/0", 4],
    ["/rows/1", 5],
    ["/next", "p2"],
  ]));

test("a wildcard matches items and members at any level", () =>
  assertSelects(
    '{"a/b":[{"id":1},{"x":{"id":0}},7],"\\u0063":{"k":{"id":[2]}}}',
    ["/*/*/id"],
    [
      ["/a~1b/0/id", 1],
      ["/c/k/id", [2]],
    ],
  ));

test("a value is given once, and before the matches inside it", () =>
  assertSelects('{"r":[{"id":1,"t":[3]},2]}', [
    "/r/*/t/0",
    "/r/*",
    "/r/0",
    "/r/*/id",
    "/r/1/x",
  ], [
    ["/r/0", { id: 1, t: [3] }],
    ["/r/0/id", 1],
    ["/r/0/t/0", 3],
    ["/r/1", 2],
  ]));

test("elements know their place in the stream", async () => {
  const found = await all(
    select(chunked('{"a":\n [{"b": 1},\n  {"b": 2}]}', 9), ["/a/*"], {
      as: "element",
    }),
  );
  const b = found[1].value.require("b");
  assert.deepEqual([b.pointer, b.location], ["/a/1/b", {
    offset: 26,
    line: 3,
    column: 9,
  }]);
});

test("bad patterns are refused at once", () => {
  assert.throws(() => select([], "/a" as never), /"patterns"/);
  assert.throws(() => select([], ["$.a"]), /"patterns" is "\$.a"/);
});

test("repeated names match alike inside and outside another match", async () => {
  const text = '{"a":1,"a":2}';
  for (
    const [duplicates, expected] of [["last", [1, 2]], ["first", [1]]] as const
  ) {
    for (const patterns of [["/a"], ["", "/a"]]) {
      const found = await all(
        select(chunked(text, 3), patterns, { duplicates }),
      );
      assert.deepEqual(
        found.filter(({ pointer }) => pointer === "/a").map(({ value }) =>
          value
        ),
        expected,
      );
    }
  }
});
