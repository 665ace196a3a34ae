import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { seededRandom } from "../../_tools/testing.ts";
import { faultOf, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import type { JsonElement } from "../document/json_element.ts";
import { JsonNumber } from "../json_number.ts";
import * as t from "../contract/t.ts";
import { stringify } from "../values/serialize.ts";
import { JsonWriter } from "../values/json_writer.ts";
import { assertEdit } from "./_testing.ts";
import { applyPatch } from "./apply_patch.ts";
import { JsonNode } from "./json_node.ts";
import { mergePatch } from "./merge_patch.ts";

test("a node knows its place", () => {
  const root = JsonNode.parse('{\n  "z": null,\n  "a/b": [1, {"c": 2}]\n}');
  const node = root.requireAt("/a~1b/1/c");
  assert.equal(node, root.get("a/b")?.get(1)?.get("c"));
  assert.equal(node.root, root);
  assert.equal(root.parent, undefined);
  assert.deepEqual([node.key, node.parent!.key, root.key], ["c", 1, undefined]);
  assert.equal(root.require("a/b").index, 1);

  const added = root.require("a/b").insert(0, true);
  assert.equal(node.pointer, "/a~1b/2/c");
  assert.deepEqual(node.location, { offset: 34, line: 3, column: 20 });
  assert.equal(added.location, undefined);
  assert.equal(node, root.at("/a~1b/2/c"));
});

test("null is a node, and what is absent is undefined or a missing error", () => {
  const root = JsonNode.parse('{"a": null, "b": [1]}');
  assert.equal(root.get("a")?.kind, "null");
  for (
    const pointer of ["/c", "/a/x", "/b/1", "/b/-", "/b/00", "/constructor"]
  ) {
    assert.equal(root.at(pointer), undefined);
    assert.equal(root.deleteAt(pointer), false);
    assert.throws(() => root.requireAt(pointer), { code: "missing", pointer });
  }
  assert.equal(root.get(0), undefined);
  assert.throws(() => root.require("c"), { code: "missing", pointer: "/c" });
});

test("members come in the order written, and a loop may edit them", () => {
  const root = JsonNode.parse(
    '{"2": 0, "1": [5, 6, 7], "2": 1, "__proto__": 2}',
  );
  assert.deepEqual(
    [...root.entries()].map(([name, node]) => [name, node.toString()]),
    [["2", "1"], ["1", "[5, 6, 7]"], ["__proto__", "2"]],
  );
  assert.equal(root.length, 3);
  for (const item of root.require("1")) if (item.getInt32() < 7) item.detach();
  assert.deepEqual(
    root.toValue(),
    JSON.parse('{"2": 1, "1": [7], "__proto__": 2}'),
  );
});

test("getters and number options hold for parsed and for new values", () => {
  const root = JsonNode.parse('["12", NaN, 1.50]', {
    quotedNumbers: true,
    nonFinite: "bare",
    numbers: "exact",
  });
  assert.equal(root.require(0).getInt32(), 12);
  assert.equal(root.push(-Infinity).getNumber(), -Infinity);
  assert.equal(root.push(2n ** 64n).getBigInt(), 2n ** 64n);
  assert.equal(
    root.toString(),
    '["12", NaN, 1.50, -Infinity, "18446744073709551616"]',
  );
  assert.deepEqual(
    root.push(JsonNode.parse("2.0")).toValue(),
    new JsonNumber("2.0"),
  );
  assert.throws(() => root.require(2).getString(), {
    code: "type",
    pointer: "/2",
    column: 13,
  });
});

test("a tree is built from anything that can be serialized", () => {
  const root = JsonNode.from({ at: new Date(0), map: new Map([["a", 1n]]) });
  root.set("element", JsonDocument.parse("[ 1.0 ]").root);
  root.set("inner", [JsonNode.parse("{ } // gone")]);
  assert.equal(
    root.toString(),
    '{"at":"1970-01-01T00:00:00.000Z","map":{"a":1},"element":[1.0],"inner":[{}]}',
  );
  assert.equal(root.location, undefined);
});

test("a node has one parent", () => {
  const root = JsonNode.parse('{"a": {"b": []}}');
  const inner = root.requireAt("/a/b");
  assert.throws(() => root.set("c", inner), /has a parent already, at \/a\/b/);
  assert.throws(() => inner.push(root), /inside itself/);
  assert.throws(() => root.setAt("/x/y", root), /inside itself/);
  const alone = JsonNode.from([]);
  assert.throws(() => alone.push(alone), /inside itself/);
  assert.equal(root.setAt("/a/b", inner), inner);
  assert.equal(root.toString(), '{"a": {"b": []}}');

  assert.equal(root.set("c", inner.detach()), inner);
  assert.equal(inner.pointer, "/c");
  const next = inner.replace(5);
  assert.deepEqual([inner.parent, next.pointer], [undefined, "/c"]);
  inner.push(1);
  assert.equal(root.toString(), '{"a": {}, "c": 5}');
});

test("nodes inside an attached node stay alive when it is laid out", () => {
  const built = JsonNode.from({ a: [1, { b: 2 }] });
  const inner = built.requireAt("/a/1");
  built.require("a").delete(0);
  const root = JsonNode.parse("[\n]");
  root.push(built);
  inner.set("c", 3);
  assert.equal(root.at("/0/a/0"), inner);
  assert.equal(
    root.toString(),
    JSON.stringify([{ a: [{ b: 2, c: 3 }] }], null, 2),
  );
});

test("a replaced root stays the root, and lets its children go", () => {
  const root = JsonNode.parse('{"a": [1]}');
  const child = root.require("a");
  assert.equal(root.replace("text"), root);
  child.push(2);
  assert.deepEqual([root.kind, root.toValue()], ["string", "text"]);
  assert.deepEqual([child.parent, child.toValue()], [undefined, [1, 2]]);
});

test("a refused edit says why, and changes nothing", () => {
  const text = '{"a": 1, "b": [0]}';
  const root = JsonNode.parse(text);
  const list = root.require("b");
  const refusals: [() => unknown, object][] = [
    [() => root.setAt("/x/y", { z: NaN }), { code: "type", pointer: "/x/y/z" }],
    [() => root.set("a", undefined), { code: "type", pointer: "/a" }],
    [() => root.setAt("/a/x", 1), { code: "type", pointer: "/a", column: 7 }],
    [() => root.setAt("/b/2", 1), { code: "missing", pointer: "/b/2" }],
    [() => root.setAt("/b/x/y", 1), { code: "missing", pointer: "/b/x" }],
    [() => root.setAt("a", 1), TypeError],
    [() => root.deleteAt(""), TypeError],
    [() => root.rename("a", "b"), { code: "duplicate", pointer: "/b" }],
    [() => root.rename(1 as never, "c"), TypeError],
    [() => root.rename("a", 1 as never), TypeError],
    [() => root.insert(0, 1, { name: "a" }), { code: "duplicate" }],
    [() => root.push(1), { code: "type" }],
    [() => [...root], /entries\(\)/],
    [() => root.require("a").length, { code: "type" }],
    [() => root.get(null as never), TypeError],
    [() => root.equals({} as never), TypeError],
    [() => root.toValue({} as never), TypeError],
    [() => list.entries(), { code: "type" }],
    [() => list.set("a", 1), { code: "type" }],
    [() => list.set(2, 1), RangeError],
    [() => list.insert(-1, 1), RangeError],
    [() => list.delete(0.5), RangeError],
    [
      () => list.push(JsonNode.parse('{"a":1,"a":2}', { duplicates: "first" })),
      { code: "duplicate" },
    ],
  ];
  for (const [edit, error] of refusals) {
    assert.throws(edit, error);
    assert.equal(root.toString(), text);
  }
  assert.equal(root.rename("none", "c"), false);
});

test("parse takes comments and trailing commas unless told not to", () => {
  assert.deepEqual(JsonNode.parse("[1, /* */]").toValue(), [1]);
  assert.equal(
    faultOf(() => JsonNode.parse("[1,]", { trailingCommas: false })).code,
    "syntax",
  );
  assert.equal(
    faultOf(() => JsonNode.parse("1 //", { comments: "reject" })).code,
    "syntax",
  );
  assert.equal(
    faultOf(() => JsonNode.parse("[[1]]", { maxDepth: 1 })).code,
    "limit",
  );
});

test("a clone is equal and independent", () => {
  const root = JsonNode.parse('{"a": [1.0 /* one */], "b": "\\u0041"}');
  const early = root.clone();
  root.require("a").push(2);
  const late = root.require("a").clone();
  late.push(3);
  assert.equal(late.toString(), "[1.0 /* one */, 2, 3]");
  assert.ok(early.equals(JsonNode.from({ b: "A", a: [1] })));
  assert.ok(root.equals(JsonNode.from({ b: "A", a: [1, 2] })));
  assert.ok(!root.equals(early));
});

test("a node writes itself", () => {
  const root = JsonNode.parse('{"a": 1.50, // note\n}');
  root.set("b", [2]);
  assert.equal(stringify({ root }), '{"root":{"a":1.50,"b":[2]}}');
  assert.deepEqual(
    new JsonWriter().value(root.require("b")).toBytes(),
    utf8("[2]"),
  );
  assert.equal(JSON.stringify(root), '{"a":1.5,"b":[2]}');
  assert.equal(inspect(root.require("a")), "JsonNode(1.50)");
});

test("a contract reads and writes any subtree, and its errors point into the file", () => {
  const type = {
    deserialize: (element: JsonElement) =>
      [...element].map((item) => item.getInt32()),
    serialize: (items: number[]) =>
      utf8(`[${items.map((item) => item.toFixed(1))}]`),
  };
  const root = JsonNode.parse('{\n  "gone": 0,\n  "list": [1, "x"]\n}');
  const list = root.require("list");
  root.delete("gone");
  const fault = faultOf(() => list.toValue({ type }));
  assert.deepEqual([fault.pointer, fault.line, fault.column], [
    "/list/1",
    3,
    15,
  ]);
  list.set(0, 1000);
  assert.deepEqual(faultOf(() => list.toValue({ type })), fault);

  list.set(1, true);
  assert.equal(
    faultOf(() => list.toValue({ type })).message,
    "Cannot read JSON at /list/1: expected an integer from -2147483648 to 2147483647 but found true",
  );
  const written = root.set("list", JsonNode.from([7, 8], { type }));
  assert.equal(written.toString(), "[7.0, 8.0]");
  assert.deepEqual(written.toValue({ type }), [7, 8]);
});

test("maxDepth holds for each new value, wherever it is put", () => {
  const root = JsonNode.from([], { maxDepth: 2 });
  const inner = root.push([[]]);
  assert.throws(() => inner.push([[[]]]), { code: "limit" });
  assert.deepEqual(root.toValue(), [[[]]]);
});

test("what a converter threw stays the cause after an edit", () => {
  const cause = new RangeError("too small");
  const type = t.object({
    n: t.int32().map(() => {
      throw cause;
    }),
  });
  const root = JsonNode.parse('{"a": {"n": 1}}');
  root.setAt("/a/other", 2);
  assert.throws(() => root.require("a").toValue({ type }), {
    pointer: "/a/n",
    column: 13,
    cause,
  });
});

test("a misplaced name or a wrong type is told the remedy", () => {
  const root = JsonNode.parse('{"list": []}');
  assert.throws(() => root.insert(0, 1), /insert\(index, value, { name }\)/);
  for (const node of [root, root.require("list")]) {
    assert.throws(() => node.insert(0, "name", 1 as never), {
      name: "TypeError",
      message: /"options" is a number/,
    });
  }
  assert.equal(root.toString(), '{"list": []}');
  assert.throws(() => JsonNode.from(1, { type: {} as never }), {
    name: "TypeError",
    message: /"type" is an Object but must be a contract/,
  });
});

test("a failed edit does not undo what a toJSON did, to another tree or the same", () => {
  const edits: ((root: JsonNode, value: unknown) => unknown)[] = [
    (root, value) => root.set("a", value),
    (root, value) => root.setAt("/x/y", value),
    (root, value) => root.require("a").push(value),
    (root, value) => root.replace(value),
    (root, value) => mergePatch(root, { a: value }),
    (root, value) =>
      applyPatch(root, [{ op: "remove", path: "/a" }, {
        op: "add",
        path: "/b",
        value,
      }]),
  ];
  for (const edit of edits) {
    const root = JsonNode.parse('{"a":[]}');
    const log = JsonNode.parse("[]");
    const toJSON = () => {
      log.push("called");
      root.set("seen", true);
      return NaN;
    };
    assert.throws(() => edit(root, { toJSON }), { code: "type" });
    assert.equal(log.toString(), '["called"]');
    assert.equal(root.toString(), '{"a":[],"seen":true}');
  }
});

test("an edit goes where the tree has room after a toJSON has changed it", () => {
  const root = JsonNode.parse('{"a":1,"b":[0]}');
  root.set("a", { toJSON: () => root.delete("a") });
  root.set("c", { toJSON: () => root.set("c", 1).kind });
  root.require("b").push({ toJSON: () => root.deleteAt("/b/0") });
  assert.equal(root.toString(), '{"b":[true],"a":true,"c":"number"}');
});

test('a missing parent of "-" is an array', () => {
  const root = JsonNode.parse('{"named":{}}');
  root.setAt("/files/-", "a");
  root.setAt("/files/-", "b");
  root.setAt("/x/grid/-/-/id", 1);
  root.setAt("/named/-", 2);
  root.setAt("/byId/0", 3);
  assert.deepEqual(root.toValue(), {
    named: { "-": 2 },
    files: ["a", "b"],
    x: { grid: [[{ id: 1 }]] },
    byId: { 0: 3 },
  });
});

test("sorted adds a member before the first greater name, and moves no other", () => {
  const sorted = { sorted: true };
  assertEdit(
    '{⏎  "@a/b": 1, // scoped⏎  // last⏎  "zod": 2⏎}',
    (root) => {
      root.set("hono", 3, sorted);
      root.set("zod", 4, sorted);
      root.setAt("/Z/b", 5, sorted);
      root.setAt("/Z/a", [], sorted).set(0, 6, sorted);
      root.set("é", 7, sorted);
    },
    '{⏎  "@a/b": 1, // scoped⏎  "Z": {⏎    "a": [6],⏎    "b": 5⏎  },⏎  "hono": 3,⏎  // last⏎  "zod": 4,⏎  "é": 7⏎}',
  );
  const root = JsonNode.from({});
  assert.throws(
    () => root.set("a", 1, true as never),
    /"options" is a boolean/,
  );
  assert.throws(
    () => root.setAt("/a", 1, { sorted: 1 as never }),
    /"sorted" is 1/,
  );
});

test("sorted finds its place in a wide object that other edits keep changing", () => {
  const random = seededRandom(5);
  const root = JsonNode.from({});
  const names: string[] = [];
  for (let i = 0; i < 1500; i++) {
    const name = `k${random()}`;
    const index = Math.floor(random() * names.length);
    if (i % 50 === 49) root.rename(names[index]!, names[index] = name);
    else if (i % 5 === 4) root.delete(names.splice(index, 1)[0]!);
    else {
      const greater = names.findIndex((other) => other > name);
      names.splice(greater < 0 ? names.length : greater, 0, name);
      root.set(name, 0, { sorted: true });
    }
  }
  assert.deepEqual([...root.entries()].map(([name]) => name), names);
});
