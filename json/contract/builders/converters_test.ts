import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import type { JsonWriter } from "../../values/json_writer.ts";
import {
  assertBothWays,
  assertFault,
  refused,
  testBothWays,
  written,
} from "../_testing.ts";
import * as t from "../t.ts";

test("map converts both ways, and what it throws gets a place", () => {
  const Links = t.array(
    t.string().map((text) => new URL(text), (url) => url.href.trim()),
  );
  assert.equal(
    written(Links, Links.deserialize('["https://example.com"]')),
    '["https://example.com/"]',
  );
  assert.throws(() => Links.deserialize('[\n"nowhere"]'), (error: Error) => {
    assertFault(
      faultOf(() => {
        throw error;
      }),
      "type",
      "/0",
      /line 2, column 1/,
    );
    return error.cause instanceof TypeError;
  });
  assert.equal(refused(Links, [{}]).pointer, "/0");
  assert.throws(() => t.int32().map(String).serialize("1"), {
    name: "TypeError",
    message: /no "write"/,
  });
});

testBothWays("a mapped optional member sees its absence", () => {
  const Row = t.object({
    n: t.optional(t.int32()).map((n) => ({ n }), (box) => box.n),
    text: t.int32().map(String, Number),
  });
  assertBothWays(Row, '{"text":1}', { n: { n: undefined }, text: "1" });
  assertBothWays(Row, '{"n":2,"text":1}', { n: { n: 2 }, text: "1" });
  assert.equal(refused(Row, { n: null, text: "1" }).pointer, "/n");
  assertFault(refused(Row, { n: {} }), "missing", "/text", /undefined/);
});

test("refine tests both ways, and only values of the right type", () => {
  const Names = t.array(
    t.string().refine((name) => name.trim() !== "", "a name"),
  );
  assertBothWays(Names, '["a","b"]', ["a", "b"]);
  assertFault(
    faultOf(() => Names.deserialize('["a"," "]')),
    "type",
    "/1",
    /expected a name but found another string$/,
  );
  assertFault(
    refused(Names, ["a", " "]),
    "type",
    "/1",
    /expected a name but found another string$/,
  );
  assertFault(refused(Names, [null]), "type", "/0", /expected a string/);
  const result = Names.validate("[null]");
  assert.deepEqual(!result.ok && result.issues.map(({ cause }) => cause), [
    undefined,
  ]);
});

const Point = t.custom<{ x: number; y: number }>({
  read(reader) {
    const [x, y] = [0, 1].map(() => (reader.read(), reader.getNumber()));
    if (x! < 0) throw new RangeError(`x is negative at ${reader.pointer}`);
    return { x: x!, y: y! };
  },
  write: (writer, { x, y }) =>
    writer.startArray().number(x).number(y).endArray(),
});

testBothWays("a hand-written converter sits among the other fields", () => {
  const Line = t.object({
    from: Point,
    to: t.field(Point, { quotedNumbers: true }),
    n: t.int32(),
  });
  const line = { from: { x: 1, y: 2 }, to: { x: 3, y: 4 }, n: 5 };
  assertBothWays(Line, '{"from":[1,2],"to":["3","4"],"n":5}', line);
  assert.equal(
    written(t.array(Point), [line.from], { indent: 1 }),
    JSON.stringify([[1, 2]], null, 1),
  );
  assertBothWays(Point, "[1,2]", line.from);
  assert.deepEqual(
    Point.deserialize("[1, /* y */ 2,]", {
      comments: "skip",
      trailingCommas: true,
    }),
    line.from,
  );
});

test("its errors have their place in the whole input", () => {
  const Points = t.array(Point);
  for (const text of ['[[1,2],\n [3, "x"]]', '[[1,2], [3,\n "x"]]']) {
    assert.deepEqual(
      faultOf(() => Points.deserialize(text)),
      faultOf(() => t.array(t.array(t.number())).deserialize(text)),
    );
  }
  assertFault(
    faultOf(() => Points.deserialize("[[-1,2]]")),
    "type",
    "/0",
    /negative at \/0\/1/,
  );
  assertFault(refused(Points, [{ x: 1, y: NaN }]), "type", "/0/1", /NaN/);
  assertFault(refused(Points, [{ x: 1 }]), "type", "/0", /must be a number/);
  assert.deepEqual(t.union([Point, t.array(t.string())]).deserialize('["a"]'), [
    "a",
  ]);
});

test("a converter must write exactly one whole value", () => {
  const wrong: ((writer: JsonWriter) => unknown)[] = [
    () => {},
    (writer) => writer.startArray(),
    (writer) => writer.null().null(),
    (writer) => writer.null().name("b").null(),
    (writer) => writer.string("a", { partial: true }),
  ];
  for (const write of wrong) {
    const Bad = t.custom({ read: () => 0, write });
    for (
      const run of [
        () => Bad.serialize(0),
        () => t.array(Bad).serialize([0]),
        () => t.object({ a: Bad }).serialize({ a: 0 }),
      ]
    ) {
      assert.throws(run, /exactly one whole value|Cannot call/);
    }
  }
});

testBothWays("a converter may read and write inside a call", () => {
  const Inner = t.object({ n: t.int32(), s: t.string() });
  const Embedded = t.string().map(
    (text) => Inner.deserialize(text),
    (value) => Inner.stringify(value),
  );
  const inner = { n: 1, s: "x" };
  const text = JSON.stringify({ a: JSON.stringify(inner), b: inner });
  assertBothWays(t.object({ a: Embedded, b: Inner }), text, {
    a: inner,
    b: inner,
  });
});

testBothWays("a converter may give undefined a spelling", () => {
  const Row = t.object({
    note: t.nullable(t.string()).map(
      (text) => text ?? undefined,
      (text) => text ?? null,
    ),
  });
  assertBothWays(Row, '{"note":null}', { note: undefined });
  assert.equal(written(Row, {}), '{"note":null}');
});

test("an async test is refused, since its promise would pass every value", () => {
  const Never = t.string().refine(() => Promise.resolve(false) as never, "x");
  const misuse = { name: "TypeError", message: /"test\(\)" is a Promise/ };
  assert.throws(() => Never.deserialize('"a"'), misuse);
  assert.throws(() => Never.validate('"a"'), misuse);
  assert.throws(() => Never.stringify("a"), misuse);
});
