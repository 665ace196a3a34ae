import assert from "node:assert/strict";
import { test } from "node:test";
import { seededRandom } from "../../_tools/testing.ts";
import { stringify } from "../values/serialize.ts";
import { applyPatch } from "./apply_patch.ts";
import { JsonNode } from "./json_node.ts";
import { mergePatch } from "./merge_patch.ts";

test("no operation overflows the call stack", () => {
  const depth = 12_000;
  const options = { maxDepth: Infinity };
  const nest = (leaf: string) =>
    '{"a":'.repeat(depth) + leaf + "}".repeat(depth);
  const pointer = "/a".repeat(depth);
  const root = JsonNode.parse(nest("0"), options);

  assert.equal(root.setAt(pointer, 1).pointer, pointer);
  assert.equal(root.toString(), nest("1"));
  assert.equal(root.format({ indent: 0 }), nest("1"));
  assert.equal(stringify(root, options), nest("1"));
  assert.ok(root.clone().equals(root));
  assert.equal(JsonNode.from(root.toValue(), options).toString(), nest("1"));
  applyPatch(root, [{ op: "replace", path: pointer, value: 2 }]);
  assert.equal(root.toString(), nest("2"));
  assert.equal(
    mergePatch(JsonNode.from(0, options), root).toString(),
    nest("2"),
  );

  const leaf = root.requireAt(pointer);
  const host = JsonNode.parse("[0, 0]", { ...options, numbers: "float" });
  host.push(root);
  assert.equal(leaf.root, host);
  assert.equal(JsonNode.from({}).setAt(pointer, 3).root.toString(), nest("3"));
});

test("a wide array follows a plain one through growing and shrinking", () => {
  const random = seededRandom(6);
  const plain = Array.from({ length: 3000 }, (_, i) => i);
  const root = JsonNode.parse(JSON.stringify(plain, null, 1));
  for (let i = 0; i < 5000; i++) {
    const index = Math.floor(random() ** 8 * (plain.length + 1));
    plain.splice(index, 0, -i - 1);
    assert.equal(root.insert(index, -i - 1).key, index);
  }
  assert.equal(root.toString(), JSON.stringify(plain, null, 1));
  while (plain.length > 0) {
    const index = Math.floor(random() * plain.length);
    assert.equal(
      root.require(index).detach().getNumber(),
      plain.splice(index, 1)[0],
    );
  }
  root.push(1);
  assert.equal(root.toString(), "[\n 1\n]");
});

test("comments that pile up between deleted members all survive", () => {
  const loose = Array.from({ length: 5000 }, (_, i) => `// ${i}\n\n`);
  const root = JsonNode.parse(`[\n${loose.join("0, // own\n")}]`);
  while (root.delete(0));
  assert.equal(root.toString(), `[\n${loose.join("")}]`);
});
