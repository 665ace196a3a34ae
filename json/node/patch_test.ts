import assert from "node:assert/strict";
import { test } from "node:test";
import { dataFiles, NEEDS_DATA } from "../../_tools/testing.ts";
import { JsonError } from "../json_error.ts";
import { assertEdit } from "./_testing.ts";
import { applyPatch, type JsonPatchOperation } from "./apply_patch.ts";
import { JsonNode } from "./json_node.ts";
import { mergePatch } from "./merge_patch.ts";

test("applyPatch passes the public cases", NEEDS_DATA, () => {
  const cases = [...dataFiles("json-patch").values()]
    .flatMap((bytes) => JSON.parse(new TextDecoder().decode(bytes)))
    .filter(({ disabled }) => !disabled);
  assert.ok(cases.length > 100);
  for (const { doc, patch, expected, error, comment } of cases) {
    for (const indent of [0, 2]) {
      const text = JSON.stringify(doc, null, indent);
      const root = JsonNode.parse(text);
      if (error) {
        assert.throws(() => applyPatch(root, patch), JsonError, error);
        assert.equal(root.toString(), text);
      } else {
        assert.deepEqual(applyPatch(root, patch).toValue(), expected, comment);
      }
    }
  }
});

test("applyPatch keeps comments, and moves them with their values", () => {
  const text =
    '{⏎  // list⏎  "a": [⏎    1 // one⏎  ],⏎  "b": {⏎    "c": 2 // two⏎  }⏎}';
  const patch = (...operations: JsonPatchOperation[]) => (root: JsonNode) =>
    applyPatch(root, operations);
  assertEdit(
    text,
    patch({ op: "move", from: "/a", path: "/b/a" }),
    '{⏎  "b": {⏎    "c": 2, // two⏎    // list⏎    "a": [⏎      1 // one⏎    ]⏎  }⏎}',
  );
  assertEdit(
    text,
    patch({ op: "move", from: "/a", path: "/z" }),
    text.replace('"a"', '"z"'),
  );
  assertEdit(text, patch({ op: "move", from: "/a", path: "/a" }), text);
  assertEdit(
    text,
    patch({ op: "move", from: "/a", path: "" }),
    "// list⏎[⏎  1 // one⏎]",
  );
  assertEdit(
    text,
    patch(
      { op: "copy", from: "/b/c", path: "/a/0" },
      { op: "replace", path: "/b/c", value: JsonNode.parse("3.0") },
      { op: "test", path: "/b", value: { c: 3 } },
      { op: "remove", path: "/a/1" },
    ),
    '{⏎  // list⏎  "a": [⏎    2⏎  ],⏎  "b": {⏎    "c": 3.0 // two⏎  }⏎}',
  );
});

test("a patch that fails leaves the text and the nodes as they were", () => {
  const text =
    '{\n  "a": {\n    "b": [1]\n  }, // a\n  "c": [],\n  "d": 1, "d": 2\n}';
  const root = JsonNode.parse(text);
  const inner = root.requireAt("/a/b/0");
  const { location } = inner;
  assert.throws(() =>
    applyPatch(root, [
      { op: "move", from: "/a", path: "/c/0" },
      { op: "add", path: "/c/0/b/0", value: 0 },
      { op: "move", from: "/d", path: "/e" },
      { op: "remove", path: "/e" },
      { op: "replace", path: "", value: { x: 1 } },
      { op: "test", path: "/x", value: "1" },
    ]), {
    code: "type",
    message:
      'Cannot apply patch operation 5 at /x: the test expected "1" but found 1',
  });
  assert.equal(root.toString(), text);
  assert.equal(root.at("/a/b/0"), inner);
  assert.deepEqual([inner.root, inner.location], [root, location]);
  assert.equal(root.require("d").getNumber(), 2);
});

test("a malformed patch is refused by name", () => {
  const root = JsonNode.parse('{"a": {}}');
  const refusals: [unknown, RegExp][] = [
    [null, /operation 0: it is null but must be an object/],
    [{ op: "put", path: "" }, /"op" is "put" but must be one of add, /],
    [
      { op: "add", path: "a", value: 1 },
      /"path" is "a" but must be a JSON Pointer/,
    ],
    [{ op: "copy", path: "/b" }, /"from" is undefined/],
    [{ op: "add", path: "/b" }, /"add" needs a "value"/],
    [{ op: "remove", path: "" }, /root cannot be removed/],
    [{ op: "move", from: "/a", path: "/a/b" }, /cannot move into itself/],
    [
      { op: "add", path: "/b/c", value: 1 },
      /line 1, column 1 \(\/b\): the object has no member "b"/,
    ],
  ];
  for (const [operation, message] of refusals) {
    assert.throws(() => applyPatch(root, [operation as never]), {
      name: "JsonError",
      message,
    });
  }
  assert.throws(() => applyPatch(root, {} as never), TypeError);
  assert.throws(() => applyPatch({} as never, []), TypeError);
  assert.throws(() => mergePatch({} as never, {}), TypeError);
});

test("patches apply to a subtree, and return what then stands there", () => {
  const root = JsonNode.parse("[0, 1]");
  const patched = applyPatch(root.require(1), [
    { op: "replace", path: "", value: [] },
    { op: "add", path: "/-", value: 2 },
  ]);
  assert.equal(patched, root.get(1));
  assert.equal(mergePatch(root.require(0), { a: 1 }), root.get(0));
  assert.equal(root.toString(), '[{"a": 1}, [2]]');
});

test("mergePatch follows the rules of its RFC", () => {
  const cases: [target: unknown, patch: unknown, result: unknown][] = [
    [{ k: 1, l: 2 }, { k: 3, l: null, m: 4, n: null }, { k: 3, m: 4 }],
    [{ k: { l: 1, m: 2 } }, { k: { l: null } }, { k: { m: 2 } }],
    [{ k: [{ l: 1 }] }, { k: [{ m: null }] }, { k: [{ m: null }] }],
    [{ k: null }, { l: { m: { n: null } } }, { k: null, l: { m: {} } }],
    [{ k: 1 }, { k: { l: 1 } }, { k: { l: 1 } }],
    [[1], { k: 1, l: null }, { k: 1 }],
    [{ k: 1 }, [2], [2]],
    [{ k: 1 }, null, null],
    [{ k: 1 }, {}, { k: 1 }],
    [
      {},
      JSON.parse('{"__proto__": {"k": 1}}'),
      JSON.parse('{"__proto__": {"k": 1}}'),
    ],
  ];
  for (const [target, patch, result] of cases) {
    const node = JsonNode.from(patch);
    assert.deepEqual(
      mergePatch(JsonNode.from(target), patch).toValue(),
      result,
    );
    assert.deepEqual(mergePatch(JsonNode.from(target), node).toValue(), result);
    assert.deepEqual(node.toValue(), patch);
  }
});

test("mergePatch keeps comments, and leaves equal values alone", () => {
  assertEdit(
    '{⏎\t"a": [1.0 /* one */],⏎\t"b": 1, // b⏎\t"c": 1 // c⏎}',
    (root) => mergePatch(root, { a: [1], b: null, c: { d: [2] } }),
    '{⏎\t"a": [1.0 /* one */],⏎\t"c": {⏎\t\t"d": [2]⏎\t} // c⏎}',
  );
});

test("a merge that fails leaves the tree as it was", () => {
  const root = JsonNode.parse('{"a": 1}');
  const patch = JsonNode.parse('{"a": null, "b": NaN}', { nonFinite: "bare" });
  assert.throws(() => mergePatch(root, patch), JsonError);
  assert.equal(root.toString(), '{"a": 1}');
});

test("maxCopyBytes bounds what the copies of a patch add in all", () => {
  const text = '{"a": "12345678", "b": []}';
  const copy = { op: "copy", from: "/a", path: "/b/-" } as const;
  const root = JsonNode.parse(text);
  assert.throws(
    () => applyPatch(root, [copy, copy, copy], { maxCopyBytes: 29 }),
    {
      code: "limit",
      pointer: "/b/-",
      message: /operation 2 .* more than 29 bytes; raise maxCopyBytes/,
    },
  );
  assert.equal(root.toString(), text);
  applyPatch(root, [copy, copy, copy], { maxCopyBytes: 30 });
  applyPatch(root, [copy], { maxCopyBytes: Infinity });
  applyPatch(root, [{ ...copy, op: "move" }, {
    op: "add",
    path: "/a",
    value: 1,
  }], { maxCopyBytes: 0 });
  assert.equal(root.require("b").length, 5);
  assert.throws(() => applyPatch(root, [], { maxCopyBytes: -1 }), RangeError);
  assert.throws(() => applyPatch(root, [], 100 as never), TypeError);
});

test("by default, copies may add 16 MiB and four times the document", () => {
  const text = JSON.stringify({ a: ["x".repeat(2 ** 20)] });
  const copies = (count: number, from: string) =>
    Array(count).fill({ op: "copy", from, path: "/a/-" });
  const root = JsonNode.parse(text);
  assert.throws(() => applyPatch(root, copies(30, "/a")), { code: "limit" });
  assert.throws(() => applyPatch(root, copies(21, "/a/0")), /operation 20 /);
  assert.equal(root.toString(), text);
  assert.equal(applyPatch(root, copies(20, "/a/0")).require("a").length, 21);

  const edited = JsonNode.from({ a: [] });
  edited.setAt("/a/-", "x".repeat(2 ** 20));
  assert.throws(() => applyPatch(edited, copies(21, "/a/0")), /operation 20 /);
  assert.equal(applyPatch(edited, copies(20, "/a/0")).require("a").length, 21);
});

test("the indentation that a copy gains counts as copied", () => {
  const deep = JSON.parse("[".repeat(100) + "{}" + "]".repeat(100));
  const path = `/deep${"/0".repeat(100)}/copy`;
  const list = Array(100).fill({});
  const lines = (value: unknown) => JSON.stringify(value, null, 2);
  const root = JsonNode.parse(
    `{"row":[0,0],"parsed":${lines(list)},"deep":${lines(deep)}}`,
  );
  root.setAt("/row/-", list);
  for (const from of ["/parsed", "/row/2"]) {
    const patch = [{ op: "copy", from, path }] as const;
    assert.throws(() => applyPatch(root, patch, { maxCopyBytes: 5000 }), {
      code: "limit",
    });
    assert.ok(
      applyPatch(root, patch).requireAt(path).toString().length > 20_000,
    );
  }
});

test("only deep indentation counts for the other operations", () => {
  const deep = JSON.parse("[".repeat(100) + "{}" + "]".repeat(100));
  const value = Array(100).fill({});
  const text = JSON.stringify({ list: value, deep, near: { x: {} } }, null, 2);
  const operationsAt = (path: string): JsonPatchOperation[][] => [
    [{ op: "move", from: "/list", path }],
    [{ op: "add", path, value }],
    [{ op: "add", path, value: 0 }, { op: "replace", path, value }],
  ];
  for (const patch of operationsAt(`/deep${"/0".repeat(100)}/x`)) {
    const root = JsonNode.parse(text);
    assert.throws(() => applyPatch(root, patch, { maxCopyBytes: 5000 }), {
      code: "limit",
      message: /deep indentation/,
    });
    assert.equal(root.toString(), text);
    assert.equal(applyPatch(root, patch).requireAt(patch[0]!.path).length, 100);
  }
  for (const patch of operationsAt("/near/x")) {
    const root = applyPatch(JsonNode.parse(text), patch, { maxCopyBytes: 0 });
    assert.equal(root.requireAt("/near/x").length, 100);
  }
});

test("a copy of an edited value counts as its bytes", () => {
  const root = JsonNode.parse('{"a": {"é": 1}}');
  root.setAt("/a/😀", "é");
  const size = new TextEncoder().encode(root.require("a").toString()).length;
  const copy = (maxCopyBytes: number) =>
    applyPatch(root, [{ op: "copy", from: "/a", path: "/b" }], {
      maxCopyBytes,
    });
  assert.throws(() => copy(size - 1), { code: "limit" });
  assert.ok(copy(size).require("b").equals(root.require("a")));
});

test("applyPatch can be given to reduce", () => {
  const patches = [1, 2].map((value) => [{ op: "add", path: "/-", value }]);
  assert.equal(
    patches.reduce(applyPatch as never, JsonNode.parse("[]")).toString(),
    "[1,2]",
  );
});

test("mergePatch limits the indentation that it adds, and then changes nothing", () => {
  const text = `{\n${" ".repeat(20_000)}"a": 1\n}`;
  const root = JsonNode.parse(text);
  const names = Array.from({ length: 1000 }, (_, i) => [`k${i}`, i]);
  for (
    const patch of [
      { b: names.map(() => ({ d: 1 })) },
      Object.fromEntries(names),
    ]
  ) {
    assert.throws(() => mergePatch(root, patch), {
      code: "limit",
      message: /^Cannot merge patch/,
    });
    assert.equal(root.toString(), text);
  }
  assert.throws(() => mergePatch(root, { b: { c: 1 } }, { maxCopyBytes: 9 }), {
    code: "limit",
  });
  const patches = [{ b: 2 }, { a: null }];
  assert.deepEqual(patches.reduce(mergePatch as never, root).toValue(), {
    b: 2,
  });
});
