/** A tree must read as `deserialize` does, print as it was, and take edits as a plain value does. */
import assert from "node:assert/strict";
import { outcome } from "../../json/_testing.ts";
import { setOwn } from "../../json/_core/plain_values.ts";
import { deserialize, JsonNode, stringify } from "../../json/mod.ts";
import type { Case } from "./cases.ts";

const VALUES = [null, "é\n", [], {}, [true, { k: "v" }]];

export function checkNode({ bytes, options: given, below, pick }: Case): void {
  const options = { comments: "skip", trailingCommas: true, ...given } as const;
  const { value: model, fault } = outcome(() => deserialize(bytes, options));
  const parsed = outcome(() => JsonNode.parse(bytes, options));
  assert.deepEqual(parsed.fault, fault);
  const root = parsed.value;
  if (root === undefined) return;
  assert.deepEqual(root.toBytes(), bytes);
  assert.deepEqual(root.toValue(), model);
  const deep = { ...options, maxDepth: 1000 };
  assert.deepEqual(
    deserialize(root.format({ nonFinite: "bare" }), deep),
    model,
  );
  if (
    root.kind !== "array" && root.kind !== "object" || options.maxDepth! < 1000
  ) return;

  for (let edits = 1 + below(4); edits > 0; edits--) {
    let node = root;
    let plain = model as Record<string, unknown>;
    let key: string | number;
    for (;;) {
      const name = pick([...Object.keys(plain), "new"]);
      key = node.kind === "object" ? name : below(node.length + 1);
      const child = node.get(key);
      if (
        child?.kind !== "array" && child?.kind !== "object" || below(3) === 0
      ) break;
      node = child;
      plain = plain[key] as Record<string, unknown>;
    }
    if (below(2) === 0) {
      const value = pick(VALUES);
      node.set(key, value);
      setOwn(plain, String(key), structuredClone(value));
    } else {
      node.delete(key);
      if (Array.isArray(plain)) plain.splice(key as number, 1);
      else delete plain[key];
    }
    assert.deepEqual(
      deserialize(root.toBytes(), deep),
      model,
      stringify(root.toString()),
    );
  }
}
