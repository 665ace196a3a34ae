import assert from "node:assert/strict";
import { test } from "node:test";
import { assertEdit } from "../_testing.ts";
import { JsonNode } from "../json_node.ts";

test("a comment stays behind its value when a member is added or the value changes", () => {
  const text = '{⏎  "wait": 5 // seconds⏎}';
  assertEdit(
    text,
    (root) => root.set("tries", 2),
    '{⏎  "wait": 5, // seconds⏎  "tries": 2⏎}',
  );
  assertEdit(text, (root) => root.set("wait", 9), '{⏎  "wait": 9 // seconds⏎}');
  assertEdit("[1 /* a */]", (root) => root.push(2), "[1 /* a */,2]");
  assertEdit("[0, 1, /* a */]", (root) => root.push(2), "[0, 1 /* a */, 2,]");
  assertEdit("[⏎  0, 1 // a⏎]", (root) => root.push(2), "[⏎  0, 1, // a⏎  2⏎]");
  assertEdit("[0 // a⏎]", (root) => root.push(2), "[0, // a⏎  2⏎]");
});

test("a new entry does not come between a comment and what it describes", () => {
  const text = "[ // list⏎  // a⏎  1,⏎⏎  // b⏎  2⏎  // end⏎]";
  assertEdit(
    text,
    (root) => root.insert(0, 0),
    "[ // list⏎  0,⏎  // a⏎  1,⏎⏎  // b⏎  2⏎  // end⏎]",
  );
  assertEdit(
    text,
    (root) => root.insert(1, 0),
    "[ // list⏎  // a⏎  1,⏎  0,⏎⏎  // b⏎  2⏎  // end⏎]",
  );
  assertEdit(
    text,
    (root) => root.push(0),
    "[ // list⏎  // a⏎  1,⏎⏎  // b⏎  2,⏎  0⏎  // end⏎]",
  );
});

test("deleting a member takes its own comments and no others", () => {
  assertEdit(
    '{⏎  "old": 0,⏎  // in pixels⏎  "gap": 4⏎}',
    (root) => root.delete("old"),
    '{⏎  // in pixels⏎  "gap": 4⏎}',
  );
  assertEdit(
    "[⏎  0, // zero⏎  // section⏎⏎  // a⏎  /* b⏎⏎  */⏎  /* c */ 1 /* d */ // e⏎  // end⏎]",
    (root) => root.delete(1),
    "[⏎  0 // zero⏎  // section⏎⏎  // end⏎]",
  );
  const line = "[/* a */ 1 /* b */, /* c */ 2 /* d */]";
  assertEdit(line, (root) => root.delete(0), "[/* c */ 2 /* d */]");
  assertEdit(line, (root) => root.delete(1), "[/* a */ 1 /* b */]");
  assertEdit("[ // list⏎  1⏎]", (root) => root.delete(0), "[ // list⏎]");
  assertEdit("[1, // a⏎ 2]", (root) => root.delete(1), "[1 // a⏎ ]");
});

test("a container that holds only a comment keeps it", () => {
  const add = (root: JsonNode) => root.set("a", 1);
  assertEdit("{⏎\t// none yet⏎}", add, '{⏎\t"a": 1⏎\t// none yet⏎}');
  assertEdit("{ // none yet⏎}", add, '{ // none yet⏎  "a": 1⏎}');
  assertEdit("{ /* none yet */ }", add, '{ /* none yet */ "a": 1 }');
  assertEdit(
    "{⏎\t// none yet⏎}",
    (root) => root.setAt("/a/b", 1),
    '{⏎\t"a": {⏎\t\t"b": 1⏎\t}⏎\t// none yet⏎}',
  );
  for (const text of ["{⏎\t// none yet⏎}", "{ /* none yet */ }"]) {
    assertEdit(text, (root) => add(root).detach(), text);
  }
});

test("comments are read by their place", () => {
  const root = JsonNode.parse(`/**
 * Settings
 * of the tool
 */
{ // open
  // loose

  // one
  //  two
  "a": /* three */ 1, /* four */ // five
  "b": 2
  // end
} // last`);
  assert.equal(root.getComment(), "Settings\nof the tool");
  assert.equal(root.getComment("after"), "last");
  assert.equal(root.getComment("inside"), "open\nloose\nend");
  assert.equal(root.require("a").getComment("before"), "one\n two\nthree");
  assert.equal(root.require("a").getComment("after"), "four\nfive");
  assert.equal(root.require("b").getComment(), undefined);
  assert.equal(root.require("b").deleteComment("after"), false);
});

test("comments are set and removed", () => {
  const text = '{⏎  /* old */⏎  "a": /* old */ 1,   // old⏎  "b": [1, 2]⏎}';
  assertEdit(
    text,
    (root) => root.require("a").setComment("x\n\ny").setComment("z", "after"),
    '{⏎  // x⏎  //⏎  // y⏎  "a": 1,   // z⏎  "b": [1, 2]⏎}',
  );
  assertEdit(text, (root) => {
    assert.ok(root.require("a").deleteComment());
    assert.ok(root.require("a").deleteComment("after"));
  }, '{⏎  "a": 1,⏎  "b": [1, 2]⏎}');
  assertEdit(
    "[1, 2]",
    (root) => root.require(0).setComment("x").setComment("y */ 3", "after"),
    "[/* x */ 1 /* y * / 3 */, 2]",
  );
  assertEdit(
    "\ufeff// old⏎[] // old⏎// old⏎",
    (root) => root.setComment("x").setComment("y", "after"),
    "\ufeff// x⏎[] // y⏎",
  );
  assertEdit("/* old */ 1", (root) => root.deleteComment(), "1");
  const loose = "[ // old⏎\t// own⏎\t1⏎\t// old⏎]";
  assertEdit(
    loose,
    (root) => root.setComment("x", "inside"),
    "[⏎\t// own⏎\t1⏎\t// x⏎]",
  );
  assertEdit(loose, (root) => root.deleteComment("inside"), "[⏎\t// own⏎\t1⏎]");
  assertEdit("[]", (root) => root.setComment("x", "inside"), "[ /* x */ ]");
});

test("a detached node takes its comments to its next place", () => {
  const text =
    '{⏎  /* a⏎     b */⏎  "x": 1, // c⏎  "y": {⏎    "z": 0⏎  },⏎  "l": [0, 0]⏎}';
  assertEdit(
    text,
    (root) => root.setAt("/y/x", root.require("x").detach()),
    '{⏎  "y": {⏎    "z": 0,⏎    /* a⏎       b */⏎    "x": 1 // c⏎  },⏎  "l": [0, 0]⏎}',
  );
  assertEdit(
    "[⏎  // a⏎  1, // b⏎  [2, 3]⏎]",
    (root) => root.require(1).insert(0, root.require(0).detach()),
    "[⏎  [/* a */ 1 /* b */, 2, 3]⏎]",
  );
});

test("comments are refused where they cannot stand", () => {
  const strict = JsonNode.parse("[1]", { comments: "reject" });
  assert.throws(() => strict.setComment("x"), /comments: "reject"/);
  assert.throws(
    () => strict.push(JsonNode.parse("2 // x")),
    /comments: "reject"/,
  );
  assert.throws(() => strict.push(JsonNode.parse("[/* x */]")), {
    code: "syntax",
  });
  assert.throws(() => strict.setComment("\ud800"), /lone surrogate/);
  assert.throws(() => strict.require(0).getComment("inside"), { code: "type" });
  assert.throws(
    () => strict.getComment("above" as never),
    /"place" is "above"/,
  );
  assert.equal(strict.toString(), "[1]");
});

test("format lays the text out afresh, with or without comments", () => {
  const root = JsonNode.parse('\ufeff// head\r\n{\r\n\t"a":[1.50,], // a\r\n}');
  root.set("b", "é");
  assert.equal(
    root.format({ indent: 2, newline: "\n" }),
    '// head\n{\n  "a": [\n    1.50\n  ], // a\n  "b": "é"\n}',
  );
  assert.equal(
    root.format({ comments: "skip" }),
    '{\r\n\t"a": [\r\n\t\t1.50\r\n\t],\r\n\t"b": "é"\r\n}',
  );
  assert.equal(
    root.format({ indent: 0, comments: "skip" }),
    '{"a":[1.50],"b":"é"}',
  );
});

test("format leaves each comment with its owner", () => {
  assert.equal(
    JsonNode.parse(
      '{/* a */ "a": /* b */ 1 /* c */, /* d */ "d": 2} // e\n// f',
    ).format(),
    '{\n  /* a */\n  "a": /* b */ 1, /* c */\n  /* d */\n  "d": 2\n} // e\n// f',
  );
});

test("format sorts members with their comments, and leaves the container's own in place", () => {
  const root = JsonNode.parse(`{ // open
  // header

  // before b
  "b": /* colon */ [{ "z": 1 /* z */, /* y */ "y": 2 }, 0], // after b
  "é": 3,
  // section

  "\\u0061": 1, // first a
  "10": 0, "9": 0, "a": 2 // second a
  // end
}`);
  assert.equal(
    root.format({ sortKeys: true }),
    `{ // open
  // header
  "10": 0,
  "9": 0,
  // section
  "\\u0061": 1, // first a
  "a": 2, // second a
  // before b
  "b": /* colon */ [
    {
      /* y */
      "y": 2,
      "z": 1 /* z */
    },
    0
  ], // after b
  "é": 3
  // end
}`,
  );
  assert.equal(
    root.format({ sortKeys: true, comments: "skip", indent: 0 }),
    '{"10":0,"9":0,"\\u0061":1,"a":2,"b":[{"y":2,"z":1},0],"é":3}',
  );
});
