import assert from "node:assert/strict";
import { test } from "node:test";
import { assertEdit } from "../_testing.ts";
import { JsonNode } from "../json_node.ts";

test("a new member copies indentation, spacing and the trailing comma", () => {
  const add = (root: JsonNode) => root.set("b", 2);
  assertEdit('{⏎\t"a": 1⏎}', add, '{⏎\t"a": 1,⏎\t"b": 2⏎}');
  assertEdit('{⏎   "a" : 1,⏎}⏎', add, '{⏎   "a" : 1,⏎   "b" : 2,⏎}⏎');
  assertEdit('{⏎"a":1⏎}', add, '{⏎"a":1,⏎"b":2⏎}');
  assertEdit('{⏎  "a":⏎    1⏎}', add, '{⏎  "a":⏎    1,⏎  "b": 2⏎}');
  assertEdit('{⏎  "a": /* c */ 1⏎}', add, '{⏎  "a": /* c */ 1,⏎  "b": 2⏎}');
});

test("a one-line container stays on one line", () => {
  const add = (root: JsonNode) => root.set("b", { c: [1, 2] });
  assertEdit('{"a":1}', add, '{"a":1,"b":{"c":[1,2]}}');
  assertEdit('{"a": 1}', add, '{"a": 1, "b": {"c": [1, 2]}}');
  assertEdit('{ "a": 1, }', add, '{ "a": 1, "b": { "c": [1, 2] }, }');
  assertEdit("[1 , 2]", (root) => root.push(3), "[1 , 2 , 3]");
  assertEdit("[ 1 ]", (root) => root.insert(0, 0), "[ 0, 1 ]");
  assertEdit("[1,2]", (root) => root.insert(1, 0), "[1,0,2]");
  assertEdit(
    '{⏎  "a": [1]⏎}',
    (root) => root.setAt("/a/-", 2),
    '{⏎  "a": [1, 2]⏎}',
  );
  assertEdit(
    '{⏎  "a": [1]⏎}',
    (root) => root.set("a", [2, 3]),
    '{⏎  "a": [2, 3]⏎}',
  );
});

test("rows of several items stay rows", () => {
  const grid = "[⏎  1, 2,⏎  3, 4⏎]";
  assertEdit(grid, (root) => root.push(5), "[⏎  1, 2,⏎  3, 4, 5⏎]");
  assertEdit(grid, (root) => root.insert(0, 0), "[⏎  0, 1, 2,⏎  3, 4⏎]");
  assertEdit(grid, (root) => root.delete(0), "[⏎  2,⏎  3, 4⏎]");
  assertEdit(grid, (root) => root.delete(1), "[⏎  1,⏎  3, 4⏎]");
  assertEdit(grid, (root) => root.delete(3), "[⏎  1, 2,⏎  3⏎]");
  assertEdit("[1,⏎ 2]", (root) => root.push(3), "[1,⏎ 2,⏎ 3]");
  assertEdit("[1,⏎ 2]", (root) => root.delete(0), "[2]");
  assertEdit("[1,⏎ 2]", (root) => root.delete(1), "[1]");
});

test("a new item is laid out as its neighbour is", () => {
  const push = (root: JsonNode) => root.push({ b: 2 });
  assertEdit('[⏎  { "a": 1 }⏎]', push, '[⏎  { "a": 1 },⏎  { "b": 2 }⏎]');
  assertEdit('[{⏎  "a": 1⏎}]', push, '[{⏎  "a": 1⏎}, {⏎  "b": 2⏎}]');
  assertEdit("[⏎  1⏎]", push, '[⏎  1,⏎  {⏎    "b": 2⏎  }⏎]');
});

test("commas that lead their lines go on leading them", () => {
  const hanging = "[ 1⏎, 2⏎]";
  assertEdit(hanging, (root) => root.push(3), "[ 1⏎, 2⏎, 3⏎]");
  assertEdit(hanging, (root) => root.insert(0, 0), "[ 0⏎, 1⏎, 2⏎]");
  assertEdit(hanging, (root) => root.insert(1, 0), "[ 1⏎, 0⏎, 2⏎]");
  assertEdit(hanging, (root) => root.delete(0), "[ 2⏎]");
  assertEdit(hanging, (root) => root.delete(1), "[ 1⏎]");
  const indented = "[⏎   1 // one⏎  // two⏎  ,2⏎]";
  assertEdit(indented, (root) => root.delete(0), "[⏎  // two⏎   2⏎]");
  assertEdit(indented, (root) => root.delete(1), "[⏎   1 // one⏎]");
  assertEdit(
    indented,
    (root) => root.insert(0, 0),
    "[⏎   0⏎  ,1 // one⏎  // two⏎  ,2⏎]",
  );
  assertEdit("[⏎  1⏎  ,⏎  2⏎]", (root) => root.delete(1), "[⏎  1⏎]");
});

test("empty brackets open onto lines where their neighbours have them", () => {
  const add = (root: JsonNode) => root.setAt("/a/b", 1);
  assertEdit("{}", add, '{"a":{"b":1}}');
  assertEdit("{ }", (root) => root.set("a", 1), '{ "a": 1 }');
  assertEdit("{⏎}", add, '{⏎  "a": {⏎    "b": 1⏎  }⏎}');
  assertEdit('{⏎\t"a": {},⏎}', add, '{⏎\t"a": {⏎\t\t"b": 1,⏎\t},⏎}');
  assertEdit('{ "a": {} }', add, '{ "a": { "b": 1 } }');
  assertEdit(
    '{⏎  "a": []⏎}',
    (root) => root.setAt("/a/0", 1),
    '{⏎  "a": [1]⏎}',
  );
  assertEdit(
    '{⏎  "z": [⏎    0⏎  ],⏎  "a": []⏎}',
    (root) => root.setAt("/a/0", 1),
    '{⏎  "z": [⏎    0⏎  ],⏎  "a": [⏎    1⏎  ]⏎}',
  );
});

test("an emptied container closes up, and opens again as it was", () => {
  assertEdit(
    '{"p":7,"q":8}',
    (root) => root.delete("p") && root.delete("q"),
    "{}",
  );
  assertEdit(
    '{"p":7,"q":8}',
    (root) => root.delete("q") && root.delete("p"),
    "{}",
  );
  assertEdit("[⏎\t1,⏎]", (root) => root.delete(0), "[]");
  assertEdit("[⏎\t1,⏎]", (root) => root.delete(0) && root.push(2), "[⏎\t2,⏎]");
  assertEdit("[ 1 ]", (root) => root.delete(0) && root.push(2), "[ 2 ]");
  assertEdit('["only"]', (root) => root.delete(4), '["only"]');
});

test("new parents follow the nearest indentation", () => {
  assertEdit(
    '{⏎    "a": 1,⏎  "b": {⏎    "c": 1⏎  }⏎}',
    (root) => root.setAt("/b/d/e/f", 2),
    '{⏎    "a": 1,⏎  "b": {⏎    "c": 1,⏎    "d": {⏎      "e": {⏎        "f": 2⏎      }⏎    }⏎  }⏎}',
  );
});

test("short lists stay flat in a document that has them so", () => {
  assertEdit(
    '{⏎  "a": [1]⏎}',
    (root) => root.set("b", { c: [2, 3], d: [[]] }),
    '{⏎  "a": [1],⏎  "b": {⏎    "c": [2, 3],⏎    "d": [⏎      []⏎    ]⏎  }⏎}',
  );
});

test("an attached node takes on the indentation and line ends of its place", () => {
  const host = '{⏎\t"a": 1⏎}';
  assertEdit(
    host,
    (root) =>
      root.set(
        "b",
        JsonNode.parse("// head\n[\r\n  1.50, // one\r\n\r\n  [2]\r\n]\n"),
      ),
    '{⏎\t"a": 1,⏎\t// head⏎\t"b": [⏎\t\t1.50, // one⏎⏎\t\t[2]⏎\t]⏎}',
  );
  assertEdit(
    host,
    (root) => root.set("a", JsonNode.from([1])),
    '{⏎\t"a": [⏎\t\t1⏎\t]⏎}',
  );
  assertEdit(
    host,
    (root) => root.set("a", JsonNode.parse("[ 1 ]")),
    '{⏎\t"a": [ 1 ]⏎}',
  );
  assertEdit(
    "[0, 0]",
    (root) => root.push(JsonNode.parse("[\n1,\n2,\n]")),
    "[0, 0, [1, 2]]",
  );
  assertEdit(host, (root) => {
    const built = JsonNode.from({ c: 1 });
    built.require("c").setComment("why");
    root.set("a", built);
  }, '{⏎\t"a": {⏎\t\t/* why */⏎\t\t"c": 1⏎\t}⏎}');
});

test("setting the same primitive keeps its spelling", () => {
  const text = '[1.50, "\\u00e9", -0, 1e20]';
  assertEdit(text, (root) => [root.set(0, 1.5), root.set(1, "é")], text);
  assertEdit(
    text,
    (root) => [root.set(2, 0), root.set(3, 10n ** 20n)],
    '[1.50, "\\u00e9", 0, 100000000000000000000]',
  );
});

test("a replaced root keeps all that stands around it", () => {
  const text = '\ufeff// head⏎{⏎\t"a": 1⏎} // tail⏎';
  assertEdit(
    text,
    (root) => root.setAt("", [1]),
    "\ufeff// head⏎[⏎\t1⏎] // tail⏎",
  );
  assertEdit(text, (root) => root.replace(null), "\ufeff// head⏎null // tail⏎");
  assertEdit(
    "1",
    (root) => root.replace(JsonNode.parse("[\n  2\n]")),
    "[⏎  2⏎]",
  );
});

test("deleting or renaming a repeated name uncovers nothing", () => {
  const text = '{"a": 1, "b": 2, "a": 3}';
  for (const duplicates of ["first", "last"] as const) {
    assertEdit(text, (root) => root.delete("a"), '{"b": 2}', { duplicates });
    assertEdit(text, (root) => root.require("a").detach(), '{"b": 2}', {
      duplicates,
    });
    assertEdit(
      text,
      (root) => root.rename("a", "c"),
      '{"c": 1, "b": 2, "c": 3}',
      { duplicates },
    );
  }
  assertEdit(text, (root) => root.set("a", 0), '{"a": 1, "b": 2, "a": 0}');
  assertEdit(text, (root) => root.set("a", 0), '{"a": 0, "b": 2, "a": 3}', {
    duplicates: "first",
  });
  assertEdit(
    text,
    (root) => root.insert(1, 0, { name: "z" }),
    '{"a": 1, "z": 0, "b": 2, "a": 3}',
  );
});

test("formatting keeps each kind of line end", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const node = JsonNode.parse(`{${end} "a":[1]${end}}`);
    const lines = ["{", ' "a": [', "  1", " ]", "}"];
    assert.equal(node.format({ indent: 1 }).toString(), lines.join(end));
  }
});
