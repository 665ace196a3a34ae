import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf, utf8 } from "../../_testing.ts";
import {
  assertBothWays,
  assertFault,
  refused,
  testBothWays,
  written,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

function shapes() {
  return [
    t.object({ kind: t.literal("circle"), radius: t.number() }),
    t.object({ kind: t.enum(["square", "box"]), side: t.number() }),
  ] as const;
}

testBothWays("a tag may stand anywhere", () => {
  const Shape = t.tagged("kind", shapes());
  assertBothWays(Shape, '{"kind":"circle","radius":1}', {
    kind: "circle",
    radius: 1,
  });
  assert.deepEqual(
    Shape.deserialize('{"x":{"kind":"circle"},"side":2,"kind":"box"}'),
    { kind: "box", side: 2 },
  );
  const twice = '{"kind":"circle","radius":1,"side":2,"kind":"box"}';
  assert.equal(Shape.deserialize(twice).kind, "box");
  assert.equal(
    Shape.deserialize(twice, { duplicates: "first" }).kind,
    "circle",
  );
});

testBothWays("a bad tag is named, with the good ones", () => {
  const Shape = t.tagged("kind", shapes());
  const choices = /expected "circle", "square" or "box"/;
  assertFault(
    faultOf(() => Shape.deserialize('{"kind":"star"}')),
    "type",
    "/kind",
    choices,
  );
  assertFault(
    faultOf(() => Shape.deserialize('{"side":1}')),
    "missing",
    "/kind",
    choices,
  );
  assertFault(
    faultOf(() => Shape.deserialize('{"kind":"box"}')),
    "missing",
    "/side",
    /a number/,
  );
  assertFault(faultOf(() => Shape.deserialize("1")), "type", "", /an object/);
  assertFault(refused(Shape, { kind: "star" }), "type", "/kind", choices);
  assertFault(refused(Shape, null), "type", "", /an object/);
});

testBothWays(
  "a fallback keeps an unknown variant, but hides no fault in a known one",
  () => {
    const Shapes = t.array(t.tagged("kind", shapes(), { fallback: t.raw() }));
    const star = '{ "points": 5.0, "kind": "star" }';
    assertBothWays(Shapes, `[${star},{"kind":"box","side":1}]`, [utf8(star), {
      kind: "box",
      side: 1,
    }]);
    assert.equal(
      faultOf(() => Shapes.deserialize('[{"kind":"box"}]')).pointer,
      "/0/side",
    );
    // An element has a `kind` of its own.
    const Odd = t.tagged("kind", [t.object({ kind: t.literal("object") })], {
      fallback: t.element(),
    });
    assert.equal(
      written(Odd, Odd.deserialize('{"kind":"x","n":1.0}')),
      '{"kind":"x","n":1.0}',
    );
  },
);

testBothWays("variants may be renamed, numbered, bound or lazy", () => {
  class Ping {
    readonly opCode = 1;
  }
  const options = {
    naming: "snake",
    ignoreCase: true,
    quotedNumbers: true,
  } as const;
  const Message = t.tagged("opCode", [
    t.object({ opCode: t.literal(1) }, options).bind(Ping),
    t.lazy(() => Close),
  ]);
  const Close = t.object({ opCode: t.literal(2) }, options);
  assertBothWays(Message, '{"op_code":"1"}', new Ping());
  assert.deepEqual(Message.deserialize('{"OP_CODE":2}'), { opCode: 2 });
});

test("variants that cannot be told apart are refused", () => {
  const [circle, square] = shapes();
  assert.throws(
    () => t.tagged("kind", [circle, circle]),
    /two variants have circle/,
  );
  assert.throws(
    () => t.tagged("radius", [circle]),
    /variant 0 must be an object whose "radius"/,
  );
  assert.throws(
    () => t.tagged("kind", [circle, square.rename({ kind: "k" })]),
    /both "kind" and "k"/,
  );
  assert.throws(() => t.tagged(1 as never, [circle]), /"tag"/);
});

testBothWays("a plain union takes the first variant that fits", () => {
  const Value = t.union([
    t.int32(),
    t.number(),
    t.date(),
    t.string(),
    t.object({ a: t.int32({ quotedNumbers: true }), b: t.string() }),
    t.object({ a: t.int32(), c: t.array(t.int32()) }),
  ]);
  assertBothWays(
    t.array(Value),
    '[1,1.5,"1970-01-01T00:00:00.000Z","x",{"a":"1","b":""},{"a":1,"c":[]}]',
    [1, 1.5, new Date(0), "x", { a: 1, b: "" }, { a: 1, c: [] }],
  );
  assertFault(
    faultOf(() => Value.deserialize("[]")),
    "type",
    "",
    /a string or an object but found an array/,
  );
  assertFault(
    refused(Value, true),
    "type",
    "",
    /a string or an object but found true/,
  );
});

testBothWays("when no variant fits, the closest explains", () => {
  const Either = t.union([
    t.object({ a: t.int32(), b: t.int32() }),
    t.object({ c: t.array(t.int32()) }),
  ]);
  assertFault(
    faultOf(() => Either.deserialize('{"c":[1,"x"]}')),
    "type",
    "/c/1",
    /an integer/,
  );
  assertFault(
    faultOf(() => Either.deserialize('{"a":1,"b":null}')),
    "type",
    "/b",
    /an integer/,
  );
  assertFault(refused(Either, { c: [1, "x"] }), "type", "/c/1", /an integer/);
});

testBothWays("unions inside unions do not take exponential time", () => {
  let visits = 0;
  const next = t.nullable(t.lazy((): Contract => Chain));
  const counted = t.int32().refine(() => ++visits > 0, "counted");
  const Chain = t.union([
    t.object({ n: counted, next, a: t.int32() }),
    t.object({ n: counted, next, b: t.int32() }),
  ]);
  const depth = 18;
  const text = (end: string): string =>
    '{"n":1,"b":1,"next":'.repeat(depth) + end + "}".repeat(depth);
  assert.deepEqual(Chain.deserialize(text("null")), JSON.parse(text("null")));
  assert.equal(
    faultOf(() => Chain.deserialize(text("7"))).pointer,
    "/next".repeat(depth),
  );
  assert.deepEqual(
    JSON.parse(Chain.stringify(JSON.parse(text("null")))),
    JSON.parse(text("null")),
  );
  assert.equal(
    faultOf(() => Chain.stringify(JSON.parse(text("7")))).pointer,
    "/next".repeat(depth),
  );
  assert.ok(visits < 4 * depth * depth, `${visits} visits`);
});

test("a union gives the reason of a variant that refused a scalar of its kind", () => {
  const Url = t.string().map((text) => new URL(text));
  const cases: [Contract, string][] = [
    [t.number(), "-3831767743676778596705"],
    [t.number(), "1e999"],
    [t.date(), '"03/04/2026"'],
    [t.bytes(), '"a b"'],
    [Url, '"nowhere"'],
  ];
  for (const [variant, text] of cases) {
    const own = faultOf(() => t.array(variant).deserialize(`[${text}]`));
    const inner = t.union([t.literal("none"), t.literal(0), variant]);
    for (const union of [inner, t.union([t.boolean(), inner])]) {
      assert.deepEqual(
        faultOf(() => t.array(union).deserialize(`[${text}]`)),
        own,
      );
    }
  }
  assert.throws(
    () =>
      t.union([t.literal("a"), t.union([t.literal("b"), t.null()])])
        .deserialize('"c"'),
    /expected "a" or "b" or null but found the string "c"$/,
  );
});
