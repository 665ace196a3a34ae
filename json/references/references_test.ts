import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { deserialize } from "../values/deserialize.ts";
import { stringify } from "../values/serialize.ts";
import { preserveReferences, resolveReferences } from "./references.ts";

type Graph = Record<string, unknown>;

/** Asserts that two graphs have the same values, and share the same parts. */
function assertSameGraph(actual: unknown, expected: unknown): void {
  const partners = new Map<unknown, unknown>();
  const pending = [[actual, expected]];
  for (const [a, b] of pending) {
    if (typeof b !== "object" || b === null) assert.equal(a, b);
    else if (partners.has(b)) assert.ok(partners.get(b) === a);
    else {
      partners.set(b, a);
      assert.equal(Array.isArray(a), Array.isArray(b));
      assert.deepEqual(Object.keys(a!).sort(), Object.keys(b).sort());
      for (const key of Object.keys(b)) {
        pending.push([(a as Graph)[key], (b as Graph)[key]]);
      }
    }
  }
  assert.equal(new Set(partners.values()).size, partners.size);
}

test("ids count up in the order of writing, and the input is left as it was", () => {
  const boss = { name: "Ada", reports: [] as object[] };
  boss.reports.push({ name: "Bo", boss, peers: boss.reports }, []);
  assert.equal(
    stringify(preserveReferences(boss)),
    '{"$id":"1","name":"Ada","reports":{"$id":"2","$values":[' +
      '{"$id":"3","name":"Bo","boss":{"$ref":"1"},"peers":{"$ref":"2"}},{"$id":"4","$values":[]}]}}',
  );
  assert.deepEqual(Object.keys(boss), ["name", "reports"]);
  assert.equal((boss.reports[0] as Graph).boss, boss);
});

test("$id is written first, even beside names that JavaScript lists first", () => {
  const byYear = { 2024: "leap", other: 0 };
  for (const write of [stringify, JSON.stringify]) {
    assert.equal(
      write(preserveReferences(byYear)),
      '{"$id":"1","2024":"leap","other":0}',
    );
  }
  assert.deepEqual(resolveReferences(preserveReferences(byYear)), byYear);
});

test("only plain objects and arrays are looked into, from any realm", () => {
  const others = [
    new Date(0),
    new Map(),
    new (class Point {})(),
    { toJSON: () => 1 },
    1n,
    null,
  ];
  const back = resolveReferences(preserveReferences(others)) as unknown[];
  others.forEach((value, i) => {
    assert.equal(back[i], value);
    assert.equal(preserveReferences(value), value);
  });
  assert.equal(
    stringify(
      preserveReferences(
        runInNewContext("const a = { b: [] }; a.b.push(a); a"),
      ),
    ),
    '{"$id":"1","b":{"$id":"2","$values":[{"$ref":"1"}]}}',
  );
});

test("any graph comes back with the same shape, also when its members were sorted", () => {
  const name = fc.constantFrom("b", "a", "7", "__proto__", "$type", "");
  // A number is an edge to the container with that index.
  const child = fc.oneof(fc.nat(7), fc.constantFrom(null, "text", true));
  const containers = fc.array(
    fc.tuple(fc.boolean(), fc.array(fc.tuple(name, child), { maxLength: 4 })),
    { minLength: 1, maxLength: 8 },
  );
  fc.assert(
    fc.property(containers, fc.boolean(), (plans, sortKeys) => {
      const made = plans.map(([isArray]) => isArray ? [] : {});
      plans.forEach(([isArray, entries], i) =>
        entries.forEach(([name, child], index) =>
          Object.defineProperty(made[i], isArray ? index : name, {
            value: typeof child === "number"
              ? made[child % made.length]
              : child,
            enumerable: true,
            writable: true,
            configurable: true,
          })
        )
      );
      const options = { indent: 0, sortKeys };
      const json = stringify(preserveReferences(made[0]), options);
      const read = deserialize(json);
      assertSameGraph(resolveReferences(read), made[0]);
      assert.deepEqual(read, deserialize(json));
    }),
    SEEDED,
  );
});

test("depth costs no call stack", () => {
  const first: Graph = {};
  let last = first;
  for (let i = 0; i < 8000; i++) last.next = [last = { previous: last }];
  assertSameGraph(resolveReferences(preserveReferences(first)), first);
});

test("a reference may come before its id, and what has no id is copied", () => {
  const { a, b } = resolveReferences({
    a: [{ $ref: "x" }],
    b: { $id: "x", c: { $values: [1] } },
  }) as Graph;
  assert.deepEqual(b, { c: [1] });
  assert.equal((a as unknown[])[0], b);
});

test("a fault in the references has its code and its pointer", () => {
  const loop: Graph = {};
  loop.self = loop;
  const faults: [unknown, string, string, RegExp][] = [
    [
      { $id: "1", $values: [0, { "a/": { $ref: "2" } }] },
      "missing",
      "/$values/1/a~1/$ref",
      /no object has the \$id "2"/,
    ],
    [{ $ref: "__proto__" }, "missing", "/$ref", /no object/],
    [
      [{ $id: "1" }, { $id: "1", $values: [] }],
      "duplicate",
      "/1/$id",
      /used twice/,
    ],
    [{ $id: 1 }, "type", "/$id", /is a number but must be a string/],
    [[{ $ref: null }], "type", "/0/$ref", /is null but must be a string/],
    [
      { $id: "1", a: { $ref: "1", b: 2 } },
      "type",
      "/a/b",
      /beside "\$ref" would be lost/,
    ],
    [{ $id: "1", $values: [], b: 2 }, "type", "/b", /beside "\$values"/],
    [{ $id: "1", $values: {} }, "type", "/$values", /must be an array/],
    [loop, "type", "/self", /cycle/],
  ];
  for (const [value, code, pointer, message] of faults) {
    assert.throws(() => resolveReferences(value), {
      name: "JsonError",
      code,
      pointer,
      message,
    });
  }
  for (const name of ["$id", "$ref", "$values"]) {
    assert.throws(() => preserveReferences({ a: [{ [name]: "x" }] }), {
      code: "type",
      pointer: `/a/0/${name}`,
    });
  }
});

test("the writer's error for a cycle names the remedy", () => {
  const loop: unknown[] = [];
  loop.push(loop);
  assert.throws(() => stringify(loop), /preserveReferences.*resolveReferences/);
});

test("a discriminator moves up behind $id", () => {
  const dog = { Name: "a", $type: "dog" };
  const graph = [dog, { 7: dog, Name: "b", $case: 1 }];
  const json = stringify(preserveReferences(graph));
  assert.equal(
    json,
    '{"$id":"1","$values":[{"$id":"2","$type":"dog","Name":"a"},' +
      '{"$id":"3","$case":1,"7":{"$ref":"2"},"Name":"b"}]}',
  );
  assertSameGraph(resolveReferences(deserialize(json)), graph);
});
