// What makes edits cheap, checked by counting the work and not by timing it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS } from "../../_tools/testing.ts";
import { Tape } from "../document/_tape.ts";
import { Output } from "../writer/_output.ts";
import { CountedList, Link } from "./_counted_list.ts";
import { Transaction } from "./_tree.ts";
import { applyPatch } from "./apply_patch.ts";
import { JsonNode, valueOf } from "./json_node.ts";

/** How often `action` calls a method of a class. */
function callsOf<T>(
  prototype: T,
  name: keyof T,
  action: () => unknown,
): number {
  const method = prototype[name] as (...args: unknown[]) => unknown;
  let calls = 0;
  prototype[name] = function (this: T, ...args: unknown[]) {
    calls++;
    return method.apply(this, args);
  } as T[keyof T];
  try {
    action();
  } finally {
    prototype[name] = method as T[keyof T];
  }
  return calls;
}

/** How many times `action` looks up where a token starts. */
function tokensRead(action: () => unknown): number {
  return callsOf(Tape.prototype, "start", action);
}

function rows(count: number): JsonNode {
  const rows = Array.from({ length: count }, (_, id) => ({ id, tags: ["a"] }));
  return JsonNode.parse(JSON.stringify({ head: { a: 1 }, rows }, null, 2));
}

test(
  "replacing a value makes entries only on the way to it, and prints the rest in a few copies",
  NEEDS_FAST_PATHS,
  () => {
    const root = rows(1000);
    root.setAt("/rows/500/id", -1);
    const { listing, visited } = valueOf(root.require("rows"));
    assert.deepEqual([listing, visited?.size], [undefined, 1]);
    // Each of the three containers is copied in two parts, around the new value.
    assert.equal(
      callsOf(Output.prototype, "putBytes", () => root.toBytes()),
      7,
    );
  },
);

test("a clone, a copy and a move to a place of the same layout share their text", () => {
  const root = rows(3);
  const { tape } = valueOf(root);
  applyPatch(root, [
    { op: "copy", from: "/rows/0", path: "/rows/-" },
    { op: "move", from: "/rows/1", path: "/rows/0" },
  ]);
  for (
    const node of [
      root.requireAt("/rows/0"),
      root.requireAt("/rows/3"),
      root.require("head").clone(),
    ]
  ) {
    assert.ok(valueOf(node).tape === tape);
  }
});

test("a small edit costs the same in a document of any size", () => {
  const failing = [
    { op: "copy", from: "/head/a", path: "/head/c" },
    { op: "remove", path: "/none" },
  ] as const;
  const [small, large] = [100, 3000].map((count) => {
    const root = rows(count);
    root.deleteAt("/rows/0");
    return tokensRead(() => {
      root.setAt("/head/b", { c: [1] });
      assert.throws(() => applyPatch(root, failing), { code: "missing" });
    });
  });
  assert.ok(large! <= small! + 20, `${small} and ${large} tokens`);
});

test("edits to one container take time in proportion to their number", () => {
  const [few, many] = [200, 1600].map((count) => {
    const members = Array.from(
      { length: count },
      (_, i) => `  "k${i}": [${i}], // note\n`,
    );
    const root = JsonNode.parse(`{\n${members.join("")}}`);
    return tokensRead(() => {
      for (let i = 0; i < count; i++) {
        if (i % 3 === 0) root.set(`k${i}`, [-i]);
        else if (i % 3 === 1) root.set(`k${i}+`, i, { sorted: true });
        else root.delete(`k${i}`);
      }
    }) / count;
  });
  assert.ok(many! < 1.5 * few!, `${few} and ${many} tokens for each edit`);
});

test("a list finds an index or a name by looking at a few of its items", () => {
  let reads = 0;
  const counted = (name: string): Link => {
    const item = new Link();
    item.name = name;
    return new Proxy(item, {
      get: (target, key) => (reads++, target[key as never]),
    });
  };
  const name = (i: number): string => `${i}`.padStart(5, "0");
  const list = new CountedList<Link>([]);
  const count = 4000;
  for (let i = 0; i < count; i++) {
    const item = counted(name(i * 1237 % count));
    list.insert(item, list.firstAbove(item.name!));
    assert.ok(list.at(list.indexOf(item)) === item);
  }
  assert.ok(reads / count < 300, `${reads / count} reads for each item`);
  assert.ok(list.toArray().every((item, i) => item.name === name(i)));
});

test("a transaction keeps only the first state of what it saves", () => {
  const transaction = new Transaction();
  const target = { text: 0 };
  const notes = callsOf(Transaction.prototype, "onFailure", () => {
    for (; target.text < 10; target.text++) transaction.save(target);
  });
  transaction.rollBack();
  assert.deepEqual([notes, target.text], [1, 0]);
});
