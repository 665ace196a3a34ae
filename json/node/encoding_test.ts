import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { dataFiles, NEEDS_DATA, SEEDED } from "../../_tools/testing.ts";
import { jsonText, latin1, utf16, utf8 } from "../_testing.ts";
import { JsonNode } from "./json_node.ts";

/** Looks at every value and gap, and puts a copy of each value in its place. */
function rewrite(node: JsonNode): void {
  const children = node.kind === "object"
    ? [...node.entries()].map(([, child]) => child)
    : node.kind === "array"
    ? [...node]
    : [];
  for (const child of children) {
    child.getComment("after");
    if (child.kind === "object" || child.kind === "array") rewrite(child);
    else child.replace(child.clone());
  }
}

test("any text comes back as it was, touched or not", () => {
  fc.assert(
    fc.property(jsonText(), (text) => {
      const root = JsonNode.parse(text);
      assert.equal(root.toString(), text);
      rewrite(root);
      assert.deepEqual(root.toBytes(), utf8(text));
    }),
    SEEDED,
  );
});

test("public config files come back byte for byte", NEEDS_DATA, () => {
  const files = dataFiles("configs");
  assert.ok(files.size > 0);
  for (const [name, bytes] of files) {
    const root = JsonNode.parse(bytes);
    assert.deepEqual(root.toBytes(), bytes, name);
    rewrite(root);
    root.setAt("/added/below", [1]);
    root.delete("added");
    assert.deepEqual(root.toBytes(), bytes, name);
  }
});

test("UTF-8 and UTF-16 are written back with the mark that they had", () => {
  const encoders = [
    utf8,
    (text: string) => utf16(text, true),
    (text: string) => utf16(text, false),
  ];
  for (const encode of encoders) {
    for (const mark of ["", "\ufeff"]) {
      const input = encode(`${mark}["é"] // 😀\r\n`);
      const root = JsonNode.parse(input.buffer);
      assert.deepEqual(root.toBytes(), input);
      assert.notEqual(root.toBytes().buffer, input.buffer);
      root.push("三");
      assert.deepEqual(root.toBytes(), encode(`${mark}["é","三"] // 😀\r\n`));
      assert.deepEqual(root.clone().toBytes(), root.toBytes());
      assert.equal(root.toString(), '["é","三"] // 😀\r\n');
      assert.deepEqual(root.require(0).toBytes(), utf8('"é"'));
    }
  }
});

test("a mark in a string stays in the string", () => {
  const root = JsonNode.parse("\ufeff[]");
  root.push(1);
  assert.equal(root.toString(), "\ufeff[1]");
  assert.deepEqual(root.toBytes(), utf8("\ufeff[1]"));
});

test("a legacy encoding is written back where it can be", () => {
  const western = JsonNode.parse(latin1('["caf\xe9"]'), {
    encoding: "windows-1252",
  });
  western.push("5 €");
  assert.deepEqual(western.toBytes(), latin1('["caf\xe9","5 \x80"]'));
  western.push("三");
  assert.throws(() => western.toBytes(), {
    code: "encoding",
    column: 16,
    message: /windows-1252 has no "三"; save toString\(\) as UTF-8/,
  });

  const japanese = JsonNode.parse(latin1('["\x95\x5c"]'), {
    encoding: "shift_jis",
  });
  japanese.push("三");
  assert.deepEqual(japanese.toBytes(), latin1('["\x95\x5c","\x8e\x4f"]'));
});

test("an encoding with states is written back only unedited", () => {
  const input = latin1('["\x1b$B;0\x1b(B"]');
  const root = JsonNode.parse(input, { encoding: "iso-2022-jp" });
  assert.deepEqual(root.toBytes(), input);
  root.push(1);
  assert.throws(() => root.toBytes(), /iso-2022-jp cannot be written back/);
  assert.equal(root.toString(), '["三",1]');
});
