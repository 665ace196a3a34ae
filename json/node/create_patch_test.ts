import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import {
  NEEDS_FAST_PATHS,
  SEEDED,
  seededRandom,
  withoutFastPaths,
} from "../../_tools/testing.ts";
import { jsonText } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { stringify } from "../values/serialize.ts";
import { applyPatch } from "./apply_patch.ts";
import { createPatch } from "./create_patch.ts";
import { JsonNode } from "./json_node.ts";

/** The patch from one value to another, after checking that it gives the target. */
function checkedPatch(from: unknown, to: unknown) {
  const options = { maxDepth: Infinity };
  const patch = createPatch(from, to);
  const result = applyPatch(JsonNode.from(from, options), patch);
  assert.ok(result.equals(JsonNode.from(to, options)));
  return patch;
}

function record(id: number) {
  return { id, name: `user ${id}`, tags: ["a", "b"] };
}

function range<T>(length: number, item: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => item(index));
}

/** The fewest additions, removals and replacements between two lists. */
function editDistance(a: number[], b: number[]): number {
  let row = range(b.length + 1, (j) => j);
  a.forEach((item, i) => {
    const next = [i + 1];
    b.forEach((other, j) =>
      next.push(
        Math.min(
          row[j]! + Number(item !== other),
          row[j + 1]! + 1,
          next[j]! + 1,
        ),
      )
    );
    row = next;
  });
  return row[b.length]!;
}

/** How often `createPatch` reads an item of either array. */
function readsOf(from: unknown[], to: unknown[]): number {
  let reads = 0;
  const counted = (array: unknown[]) =>
    new Proxy(array, { get: (target, key) => (reads++, target[key as never]) });
  createPatch(counted(from), counted(to));
  return reads;
}

test("members are added, removed and replaced, and their order does not count", () => {
  assert.deepEqual(
    checkedPatch({ a: 1, "b/~": { c: 2, d: 3 }, e: [] }, {
      e: {},
      "b/~": { d: 3, c: null },
      f: [1],
    }),
    [
      { op: "remove", path: "/a" },
      { op: "replace", path: "/b~1~0/c", value: null },
      { op: "replace", path: "/e", value: {} },
      { op: "add", path: "/f", value: [1] },
    ],
  );
  assert.deepEqual(createPatch([{ a: 1, b: 2 }], [{ b: 2, a: 1 }]), []);
  assert.deepEqual(checkedPatch(1, [1]), [{
    op: "replace",
    path: "",
    value: [1],
  }]);
  assert.deepEqual(checkedPatch({}, null), [{
    op: "replace",
    path: "",
    value: null,
  }]);
});

test("names that objects inherit are ordinary names", () => {
  for (const name of ["__proto__", "constructor", "toString", "toJSON"]) {
    const odd = () => JSON.parse(`{"${name}": {}}`);
    assert.equal(checkedPatch([odd()], [{ x: 1 }]).length, 2);
    assert.equal(checkedPatch({}, odd()).length, 1);
    assert.deepEqual(createPatch([], [odd()]), [{
      op: "add",
      path: "/0",
      value: odd(),
    }]);
  }
});

test("numbers compare exactly, whatever their type or spelling", () => {
  const text =
    "[1.0, 1e2, -0, 9007199254740993, 0.10000000000000000001, 1e999]";
  const same = [
    1n,
    new JsonNumber("100.0"),
    0,
    9007199254740993n,
    new JsonNumber("1.0000000000000000001e-1"),
    10n ** 999n,
  ];
  assert.deepEqual(createPatch(JsonNode.parse(text), same), []);
  assert.deepEqual(
    checkedPatch(
      [1, 100, 0, 9007199254740992, 0.1, 1e308],
      JsonDocument.parse(text).root,
    ),
    [
      { op: "replace", path: "/3", value: 9007199254740993n },
      {
        op: "replace",
        path: "/4",
        value: new JsonNumber("0.10000000000000000001"),
      },
      { op: "replace", path: "/5", value: new JsonNumber("1e999") },
    ],
  );
  assert.equal(checkedPatch(["1", 1, true, null], [1, "1", 1, 0]).length, 3);
  const odd = JsonNode.parse("[NaN, Infinity]", { nonFinite: "bare" });
  assert.deepEqual(createPatch(odd, [NaN, -Infinity]), [{
    op: "replace",
    path: "/1",
    value: -Infinity,
  }]);
});

test("a value counts as what serialize writes for it", () => {
  class Point {
    x = 1;
  }
  const rich = {
    at: new Date(0),
    map: new Map([["a", new Set([1])]]),
    bytes: Uint8Array.of(1),
    point: new Point(),
    key: { toJSON: (key: string) => key },
    gone: undefined,
    items: [undefined, () => {}, { gone: undefined }],
    node: JsonNode.parse('{"a": 1, "a": 2} // first', { duplicates: "first" })
      .require("a"),
    foreign: runInNewContext("({ a: [{ b: new Date(0) }] })"),
  };
  const plain = JSON.parse(stringify(rich));
  assert.deepEqual(createPatch(rich, plain), []);
  assert.deepEqual(createPatch([plain], [0, rich]), [{
    op: "add",
    path: "/0",
    value: 0,
  }]);
  assert.deepEqual(createPatch(0, rich), [{
    op: "replace",
    path: "",
    value: plain,
  }]);
  assert.deepEqual(createPatch({ a: 1 }, { a: undefined }), [{
    op: "remove",
    path: "/a",
  }]);
  assert.deepEqual(
    createPatch(JsonNode.parse('{"a": 1, "a": 2}', { duplicates: "first" }), {
      a: 1,
    }),
    [],
  );
});

test("a patch shares nothing with its target", () => {
  const to = { list: [{ a: 1 }] };
  const patch = createPatch({}, to);
  to.list[0]!.a = 2;
  assert.deepEqual(patch, [{ op: "add", path: "/list", value: [{ a: 1 }] }]);
});

test("what cannot be written is the writer's error, with its pointer", () => {
  const loop = () => {
    const items: unknown[] = [];
    items.push({ items }, { items });
    return { items };
  };
  const cycle = {
    name: "JsonError",
    pointer: "/items/0/items",
    message: /cycle/,
  };
  assert.throws(() => createPatch(loop(), loop()), cycle);
  assert.throws(() => createPatch({}, loop()), cycle);
  assert.throws(() => createPatch({ a: [1] }, { a: [new Date(NaN)] }), {
    pointer: "/a/0",
  });
  assert.throws(() => createPatch(undefined, 1), /undefined has no JSON form/);
});

test("one item added to or taken from a long array is one operation", () => {
  for (
    const item of [record, (i: number) => i, (i: number) => i % 2, () => ({})]
  ) {
    for (const index of [0, 617, 2000]) {
      const longer = range<unknown>(2000, item).toSpliced(index, 0, "new");
      const path = `/${index}`;
      assert.deepEqual(createPatch(range<unknown>(2000, item), longer), [{
        op: "add",
        path,
        value: "new",
      }]);
      assert.deepEqual(createPatch(longer, range<unknown>(2000, item)), [{
        op: "remove",
        path,
      }]);
    }
  }
});

test("an edited item is told from a new one beside it", () => {
  assert.deepEqual(
    checkedPatch([record(1)], [record(0), { ...record(1), name: "Ada" }]),
    [
      { op: "add", path: "/0", value: record(0) },
      { op: "replace", path: "/1/name", value: "Ada" },
    ],
  );
  assert.equal(
    checkedPatch([record(1), record(2)], [record(2), record(1)]).length,
    2,
  );
});

test("many scattered edits cost an operation each", () => {
  const random = seededRandom(3);
  const digits = range(4000, () => Math.floor(random() * 10));
  for (const item of [record, (i: number) => digits[i]]) {
    const to = range<unknown>(4000, item).flatMap((old, i) =>
      i % 30 === 10 ? [] : i % 30 === 20 ? ["new", old] : [old]
    );
    assert.ok(checkedPatch(range<unknown>(4000, item), to).length <= 266);
  }
  const window = (start: number) => range(2000, (i) => record(start + i));
  assert.equal(checkedPatch(window(0), window(300)).length, 600);
  const edited = window(0).map((old, i) =>
    i % 5 === 0 ? { ...old, name: "" } : old
  );
  assert.equal(checkedPatch(window(0), edited).length, 400);
});

test("short lists get the fewest operations that there can be", () => {
  const list = fc.array(fc.nat(3), { maxLength: 24, size: "max" });
  fc.assert(
    fc.property(list, list, (from, to) => {
      assert.equal(checkedPatch(from, to).length, editDistance(from, to));
    }),
    SEEDED,
  );
});

test("applying the patch gives the target, for values, elements and nodes", () => {
  // Few names and scalars, so that two values have much in common.
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 0, 1, "", 2n ** 64n),
      fc.array(tie("value"), { maxLength: 6 }),
      fc.dictionary(fc.constantFrom("a", "b", "-", "0", "~/"), tie("value")),
    ),
  }));
  fc.assert(
    fc.property(value, value, (from, to) => void checkedPatch(from, to)),
    SEEDED,
  );
  fc.assert(
    fc.property(jsonText(), jsonText(), (from, to) => {
      const node = JsonNode.parse(from);
      applyPatch(node, createPatch(node, JsonDocument.parse(to)));
      assert.ok(node.equals(JsonNode.parse(to)));
      assert.deepEqual(createPatch(node, JsonDocument.parse(to).root), []);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("long arrays take a linear number of comparisons, however they differ", () => {
  const random = seededRandom(4);
  const kinds = [
    () => random(),
    () => Math.floor(random() * 4),
    () => Number(random() < 0.02),
  ];
  for (const item of kinds) {
    const reads = readsOf(range(4000, item), range(4000, item)) / 4000;
    assert.ok(reads < 200, `${reads} reads for each item`);
    checkedPatch(range(2000, item), range(1500, item));
  }
});

test("a part that both documents share is not looked into", () => {
  const shared = {
    get inside() {
      return assert.fail("looked inside");
    },
  };
  assert.equal(
    createPatch({ shared, list: [shared] }, { shared, list: [0, shared] })
      .length,
    1,
  );
});

test("depth costs no call stack, and what is deep is not compared at each level", () => {
  let reads = 0;
  const nest = (depth: number, leaf: number) => {
    let value: unknown = {
      get leaf() {
        return reads++, leaf;
      },
    };
    for (let level = 0; level < depth; level++) {
      value = level % 3 ? [0, value] : { a: value };
    }
    return value;
  };
  assert.equal(createPatch(nest(200, 1), nest(200, 2)).length, 1);
  assert.ok(reads < 100, `${reads} reads`);
  assert.equal(checkedPatch(nest(12_000, 1), nest(12_000, 2)).length, 1);
  assert.equal(checkedPatch(0, nest(12_000, 1)).length, 1);
});

test(
  "records that were all edited in place are read about once, and not hashed",
  NEEDS_FAST_PATHS,
  () => {
    let reads = 0;
    const rows = (version: number) =>
      range(4000, (id) => ({
        get id() {
          return reads++, id;
        },
        version,
      }));
    assert.equal(createPatch(rows(1), rows(2)).length, 4000);
    assert.ok(reads < 2.1 * 4000, `${reads} reads`);
  },
);

test("long arrays reach their target through any mixture of edits", () => {
  fc.assert(
    fc.property(
      fc.integer(),
      fc.constantFrom(2, 30, 1e9),
      fc.boolean(),
      (seed, kinds, nested) => {
        const random = seededRandom(seed);
        const below = (limit: number) => Math.floor(random() * limit);
        const item = () =>
          nested ? { a: below(kinds), b: below(2) } : below(kinds);
        const from = range(below(400), item);
        const to = [...from];
        for (let edits = below(80); edits > 0; edits--) {
          const size = below(20) === 0 ? 40 : 2;
          const taken = to.splice(
            below(to.length),
            below(size),
            ...range(below(size), item),
          );
          if (below(4) === 0) to.splice(below(to.length), 0, ...taken);
        }
        checkedPatch(from, to);
      },
    ),
    { ...SEEDED, numRuns: 40 },
  );
});

test("the path of each item in a long array is its index", () => {
  const indexes = [...Array(10_200).keys()];
  assert.deepEqual(
    createPatch(indexes, indexes.map(String)).map(({ path }) => path),
    indexes.map((index) => `/${index}`),
  );
});

test("the fast paths do not change a patch", () => {
  const item = fc.oneof(
    fc.constantFrom(0, -0, 1, NaN, "a", null),
    fc.dictionary(fc.constantFrom("a", "b", "c"), fc.constantFrom(1, 2, "x")),
  );
  fc.assert(
    fc.property(fc.array(item), fc.array(item), (from, to) => {
      const plain = withoutFastPaths(() => createPatch(from, to));
      assert.deepEqual(createPatch(from, to), plain);
    }),
    SEEDED,
  );
});

test("items are lined up by what toJSON gives, whatever their own members are", () => {
  const same = (n: number) => ({ n, toJSON: () => "same" });
  assert.deepEqual(
    createPatch([{ n: 1 }, same(1)], [{ n: 2 }, { n: 3 }, same(2)]),
    [
      { op: "replace", path: "/0/n", value: 2 },
      { op: "add", path: "/1", value: { n: 3 } },
    ],
  );
});

test("a document equals its own plain value, though that rounds", () => {
  const text = '{"a":[0.10000000000000001,0.1,1e-400],"b":9007199254740993}';
  for (const numbers of ["auto", "float", "exact"] as const) {
    const node = JsonNode.parse(text, { numbers });
    const value = node.toValue();
    assert.deepEqual(createPatch(node, value), []);
    applyPatch(node, [{ op: "test", path: "", value }]);
  }
  const node = JsonNode.parse("[0.10000000000000001]");
  const exact = new JsonNumber("0.1");
  for (
    const value of [JsonNode.parse("[0.1]"), [exact], [JsonNode.parse("0.1")], [
      0.2,
    ]]
  ) {
    assert.equal(createPatch(node, value).length, 1);
    assert.throws(
      () => applyPatch(node, [{ op: "test", path: "", value }]),
      /test expected/,
    );
  }
});

test("a wide item is not listed again for each narrow one", () => {
  const pairs = Array.from({ length: 500 }, (_, i) => [`k${i}`, i]);
  const records = pairs.map(([name, i]) => ({ [name!]: [i] }));
  for (
    const [wide, rows] of [[pairs, pairs], [Object.fromEntries(pairs), records]]
  ) {
    let listings = 0;
    const counted = new Proxy(wide, {
      ownKeys: (target) => (listings++, Reflect.ownKeys(target)),
    });
    checkedPatch([counted], rows);
    checkedPatch(rows, [counted]);
    assert.ok(listings < 40, `${listings}`);
  }
});
