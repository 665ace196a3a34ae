import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { faultOf, outcome } from "../../_testing.ts";
import {
  type Contract,
  PartialJson,
  type PartialOf,
  stringify,
  t,
} from "../../mod.ts";
import { assertGrew, cut, endOf, finish, shown } from "./_testing.ts";

class Point {
  x = 0;
  constructor(fields: { x: number }) {
    Object.assign(this, fields);
  }
}

const Step = t.tagged("kind", [
  t.object({ kind: t.literal("walk"), streetName: t.string() }, {
    naming: "snake",
  }),
  t.object({
    kind: t.literal("wait"),
    until: t.date(),
    notes: t.default(t.array(t.string()), []),
  }),
]);

const Trip = t.object({
  cityName: t.string({ maxLength: 12 }),
  id: t.optional(t.bigint()),
  price: t.field(t.optional(t.number()), { quotedNumbers: true }),
  steps: t.default(t.array(Step), []),
  pair: t.optional(
    t.tuple([t.string(), t.nullable(t.object({ a: t.boolean() }))]),
  ),
  words: t.optional(t.string().map((text) => text.split(" "))),
  at: t.optional(t.object({ x: t.number() }).bind(Point)),
  byName: t.optional(
    t.record(t.union([t.number(), t.string(), t.array(t.int32())])),
  ),
  counts: t.optional(t.map(t.int32(), t.set(t.string()))),
  either: t.optional(
    t.union([t.object({ a: t.string() }), t.object({ b: t.string() })]),
  ),
  pet: t.optional(
    t.tagged("$type", { dog: t.object({ name: t.string() }) }, {
      fallback: t.unknown(),
    }),
  ),
  free: t.optional(t.unknown()),
  rest: t.rest(t.date()),
}, { naming: "snake" });

const typed = (text: string): unknown => shown(text, { type: Trip });

const date = fc.constantFrom("2026-04-03", "2026-04-03T09:30:00Z");
const text = fc.string({ unit: "binary", maxLength: 6 });
const shuffled = <T extends object>(
  objects: fc.Arbitrary<T>,
): fc.Arbitrary<object> =>
  objects.chain((object) => {
    const entries = Object.entries(object);
    return fc.shuffledSubarray(entries, { minLength: entries.length }).map(
      Object.fromEntries,
    );
  });
const tripText = shuffled(fc.record({
  city_name: text,
  id: fc.bigInt({ min: 0n, max: 2n ** 64n }),
  price: fc.constantFrom(1.5, "2.5"),
  steps: fc.array(
    shuffled(fc.oneof(
      fc.record({
        kind: fc.constant("walk"),
        street_name: text,
        other: fc.constant({ kind: [1] }),
      }),
      fc.record({
        kind: fc.constant("wait"),
        until: date,
        notes: fc.array(text, { maxLength: 2 }),
      }, { requiredKeys: ["kind", "until"] }),
    )),
    { maxLength: 3 },
  ),
  pair: fc.tuple(text, fc.constantFrom(null, { a: true })),
  words: text,
  at: fc.constant({ x: 1 }),
  by_name: fc.dictionary(text, fc.oneof(text, fc.nat(), fc.constant([1, 2])), {
    maxKeys: 2,
  }),
  counts: fc.constant({ 1: ["a", "b"] }),
  either: fc.constantFrom({ a: "x" }, { b: "y" }),
  pet: shuffled(
    fc.record({ $type: fc.constantFrom("dog", "cat"), name: text }),
  ),
  free: fc.jsonValue({ maxDepth: 2 }),
  extra: date,
}, { requiredKeys: ["city_name"] })).map((value) => stringify(value));

test("values have the contract's keys, and what it converts is absent until it closes", () => {
  const cases: [string, unknown][] = [
    ['{"city_name": "Lis', { cityName: "Lis" }],
    ['{"id": 12, "price": "1.5', { id: 12n }],
    ['{"price": "1.5"', { price: 1.5 }],
    ['{"words": "a b', {}],
    ['{"words": "a b"', { words: ["a", "b"] }],
    ['{"at": {"x": 1,', {}],
    ['{"at": {"x": 1}', { at: new Point({ x: 1 }) }],
    ['{"pair": ["a", {"a": true', { pair: ["a", { a: true }] }],
    ['{"by_name": {"a": [1, 2], "b": "x', { byName: { a: [1, 2], b: "x" } }],
    ['{"counts": {"1": ["a"]', {}],
    ['{"counts": {"1": ["a"]}', { counts: new Map([[1, new Set(["a"])]]) }],
    ['{"either": {"b": "x"', {}],
    ['{"either": {"b": "x"}', { either: { b: "x" } }],
    ['{"free": {"a_b": ["x', { free: { a_b: ["x"] } }],
    ['{"extra": "2026-04-03"', {}],
    ['{"steps": [{"street_name": "Rua", "kind": "wa', { steps: [] }],
    ['{"steps": [{"street_name": "Rua", "kind": "walk"', {
      steps: [{ streetName: "Rua", kind: "walk" }],
    }],
    ['{"steps": [{"kind": "wait", "until": "2026-04', {
      steps: [{ kind: "wait" }],
    }],
    ['{"steps": [{"kind": "wait", "until": "2026-04-03"}', {
      steps: [{ kind: "wait", until: new Date("2026-04-03"), notes: [] }],
    }],
    ['{"pet": {"$type": "dog", "name": "Re', { pet: { name: "Re" } }],
    ['{"pet": {"$type": "cat", "name": "To', {
      pet: { $type: "cat", name: "To" },
    }],
  ];
  for (const [text, value] of cases) assert.deepEqual(typed(text), value, text);
});

test("at every cut nothing is taken back, and the end is what the contract reads", () => {
  fc.assert(
    fc.property(tripText, (text) => {
      const reply = new PartialJson({ type: Trip });
      const taken: [snapshot: unknown, copy: unknown][] = [];
      for (const [at, character] of text.split("").entries()) {
        reply.push(character);
        const snapshot = reply.snapshot();
        assertGrew(taken.at(-1)?.[0], snapshot);
        taken.push([
          snapshot,
          at % 5 === 0 ? typed(text.slice(0, at + 1)) : snapshot,
        ]);
      }
      const expected = Trip.deserialize(text);
      assert.deepEqual(reply.end(), expected);
      assert.equal(stringify(reply.end()), stringify(expected));
      for (const [snapshot, copy] of taken) assert.deepEqual(snapshot, copy);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("a misfit is the contract's own error, thrown as soon as it is certain", () => {
  const Strict = t.object({
    a: t.optional(t.number()),
    list: t.optional(t.array(t.int32(), { maxLength: 1 })),
  }, { unknownMembers: "reject" });
  const start = '{\n"city_name": "a",\n';
  const cases: [Contract, certain: string, rest: string][] = [
    [Trip, '{"city_name": 1,', '"id": 1}'],
    [Trip, '{"city_name": "far too long a name"', "}"],
    [Trip, '{"city_name": [', '"a"]}'],
    [Trip, `${start}"steps": [{"kind": "fly"`, "}]}"],
    [Trip, `${start}"steps": [{"until": "soon", "kind": "wait"`, "}]}"],
    [Trip, `${start}"steps": [{"kind": "walk"}`, "]}"],
    [Trip, `${start}"steps": [{}`, "]}"],
    [Trip, `${start}"at": {"x": null`, "}}"],
    [Trip, `${start}"counts": {"1": [true`, "]}}"],
    [Trip, `${start}"by_name": {"a/b": {`, "}}}"],
    [Trip, `${start}"pair": ["a", null, 3]`, "}"],
    [Trip, `${start}"extra": false`, "}"],
    [Trip, "{}", " "],
    [Strict, '{"a": 1, "b"', ": [2]}"],
    [Strict, '{"list": [1, 2]', "}"],
    [t.unknown().refine(Array.isArray, "a list"), '{"a": 1}', " "],
  ];
  for (const [type, certain, rest] of cases) {
    const reply = new PartialJson({ type });
    for (const character of certain.slice(0, -1)) reply.push(character);
    assert.deepEqual(
      faultOf(() => reply.push(certain.at(-1)!)),
      faultOf(() => type.deserialize(certain + rest)),
      certain,
    );
  }
});

test("user code runs once for each value, and finished parts keep their identity", () => {
  const calls: string[] = [];
  const Row = t.object({
    id: t.default(t.number(), () => calls.push("default")),
    tags: t.string().map((text) => (calls.push("map"), [text])),
    more: t.rest(t.number().refine(() => calls.push("rest") > 0, "anything")),
  }).refine(() => calls.push("refine") > 0, "anything");
  const Rows = t.object({ rows: t.lazy(() => t.nullable(t.array(Row))) });
  // Enough rows for the contracts' generated code to take over.
  const count = 300;

  const reply = new PartialJson({ type: Rows });
  reply.push('{"rows": [');
  const live = reply.value;
  reply.push('{"tags": "a", "n": 1},'.repeat(count - 1));
  const before = reply.snapshot()!.rows!;
  reply.push('{"tags": "a", "n": 1}]}');
  assert.deepEqual(calls.slice(-4), ["map", "rest", "default", "refine"]);
  assert.equal(calls.length, 4 * count);
  assert.equal(reply.end(), live);
  assert.ok(before.every((row, index) => row === reply.end().rows![index]));
});

test("repeated names, comments and case follow the options", () => {
  const Named = t.object({ name: t.string(), n: t.optional(t.number()) }, {
    ignoreCase: true,
  });
  const texts: [Contract, string][] = [
    [Named, '{"NAME": "a", /* b */ "other": {"x": 1, "x": 2}, "name": "b",}'],
    [Named, '{"name": "a", "Name": "b"}'],
    [t.record(t.array(t.number())), '{"a": [1], "__proto__": [2], "a": [3]}'],
    [
      Step,
      '{"kind": "walk", "street_name": "a", "kind": "walk", "street_name": "b"}',
    ],
    [
      t.object({ e: t.element(), r: t.raw() }).map((
        { e, r },
      ) => [e.pointer, e.location, r]),
      '{"r": [1, 2],\n"e": {"a": 1}}',
    ],
  ];
  for (const [type, text] of texts) {
    for (const duplicates of ["last", "first", "reject"] as const) {
      const options = {
        type,
        duplicates,
        comments: "skip",
        trailingCommas: true,
      } as const;
      assert.deepEqual(
        finish(cut(text, [1]), options).result,
        outcome(() => type.deserialize(text, options)),
        text,
      );
    }
  }
});

/** Asserts that the end is what `deserialize` gives, under each `duplicates` and however the text is cut. */
function assertSameEnd(type: Contract, text: string): void {
  for (const duplicates of ["last", "first", "reject"] as const) {
    const options = { type, duplicates };
    const { value, fault } = outcome(() => type.deserialize(text, options));
    for (
      const end of [
        finish([text], options).result,
        endOf(cut(text, [1]), options),
      ]
    ) {
      assert.deepEqual(
        [end.value, !end.fault],
        [value, !fault],
        `${duplicates} ${text}`,
      );
    }
  }
}

test("a repeated tag chooses the variant that deserialize does", () => {
  const n = t.optional(t.number());
  const variants = {
    a: t.object({ x: t.optional(t.string()), n }, { quotedNumbers: true }),
    b: t.object({ x: t.optional(t.date()), n }),
    c: t.object({ x: t.number() }).bind(Point),
  };
  const contracts = [
    t.tagged("k", [
      variants.a.extend({ k: t.literal("a") }),
      variants.b.extend({ k: t.literal("b") }),
    ]),
    t.tagged("k", variants, { fallback: t.unknown() }),
    t.tagged("k", variants, { fallback: t.raw() }),
    t.tagged("k", variants, { fallback: t.tagged("j", variants) }),
  ];
  for (const type of contracts) {
    for (const first of "abcz") {
      for (const last of "abcz") {
        for (
          const member of ['"j":"a"', '"x":"2026-04-03"', '"x":1', '"n":"1"']
        ) {
          assertSameEnd(type, `{"k":"${first}",${member},"k":"${last}"}`);
          assertSameEnd(
            t.array(type),
            `[{"k":"${first}","k":"${last}",${member}}]`,
          );
        }
      }
    }
  }
});

test("a value that does not fit counts only if no repeated name replaces it", () => {
  const Inner = t.object({ n: t.array(t.int32()) }, {
    unknownMembers: "reject",
  });
  const Outer = t.object({ a: Inner, z: t.string() });
  for (const bad of ["1", "[]", "{}", '{"n":[1,"x",2]}', '{"n":[],"b":[1]}']) {
    assertSameEnd(Outer, `{"a":${bad},"a":{"n":[3]},"z":"z"}`);
    assertSameEnd(t.array(Outer), `[{"a":{"n":[3]},"z":"z","a":${bad}}]`);
    assertSameEnd(t.map(t.int32(), Inner), `{"1":${bad},"1.0":{"n":[]}}`);
    assertSameEnd(t.map(t.int32(), Inner), `{"1":{"n":[]},"1.0":${bad}}`);
  }

  const seen: number[] = [];
  const Even = t.int32().refine((n) => (seen.push(n), n % 2 === 0), "even");
  const reply = new PartialJson({ type: t.array(t.record(t.array(Even))) });
  assert.throws(() => reply.push('[{"b":[2],"a":[4,1,'), { pointer: "/0/a/1" });
  assert.throws(() => reply.push('6],"a":[8]'), { pointer: "/0/a/1" });
  assert.deepEqual(reply.value, [{ b: [2], a: [4] }]);
  reply.push('},{"c":[10,');
  assert.deepEqual(reply.value, [{ b: [2], a: [8] }, { c: [10] }]);
  assert.deepEqual(seen, [2, 4, 1, 8, 10]);
});

test("what a refine does to its value is kept, at any depth", () => {
  const changing = <T>(type: Contract<T>, change: (value: T) => unknown) =>
    type.refine((value) => (change(value), true), "anything");
  const Sorted = changing(t.array(t.int32()), (list) => list.sort().pop());
  const Free = changing(t.unknown(), (list) => (list as number[][])[0]!.pop());
  const Both = t.object({ a: t.nullable(Sorted), b: t.array(Sorted), c: Free });
  const text = '{"a":[3,1,2],"b":[[2,1],[5,4,6]],"c":[[1,2]]}';
  assertSameEnd(Sorted, "[3,1,2]");
  assertSameEnd(Both, text);
  assertSameEnd(changing(Both, ({ b }) => b.reverse()[0]!.push(7)), text);
  assertSameEnd(
    Both.refine(({ a }) => a!.push(0) > 0, "anything", { needs: ["a"] }),
    text,
  );
  const type = changing(Step, Object.freeze);
  const { value } = endOf(['{"kind":"walk","street_name":"a"}'], { type });
  assert.deepEqual(value, { kind: "walk", streetName: "a" });
  assert.ok(Object.isFrozen(value));
});

test("tags that come last, at any depth, need no call stack", () => {
  const Chain: Contract = t.tagged("k", {
    a: t.object({ next: t.optional(t.lazy(() => Chain)) }),
  });
  const text = '{"next":'.repeat(200) + '{"k":"a"}' + ',"k":"a"}'.repeat(200);
  assert.deepEqual(
    finish([text], { type: Chain }).result.value,
    Chain.deserialize(text),
  );
});

test("the types are deep-partial while it grows, and whole at the end", () => {
  const reply = new PartialJson({ type: Trip });
  reply.push(
    '{"city_name": "a", "steps": [{"kind": "wait", "until": "2026-04-03"}]}',
  );
  const step = reply.value?.steps?.[0];
  const until: Date | undefined = step?.kind === "wait"
    ? step.until
    : undefined;
  const name: string = reply.end().cityName;
  const empty: PartialOf<{ a: { b: string }; pair: [string, number] }>[] = [
    {},
    { a: {}, pair: [] },
  ];
  assert.deepEqual([until, name, empty.length], [
    new Date("2026-04-03"),
    "a",
    2,
  ]);
  assert.throws(
    () => new PartialJson({ type: {} as Contract }),
    /^TypeError.*"type".*contract/,
  );
});
