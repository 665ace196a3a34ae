import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import { assertBothWays, assertFault, refused, written } from "../_testing.ts";
import * as t from "../t.ts";

test("arrays and tuples check their kind and length", () => {
  const Pair = t.tuple([t.string(), t.array(t.int32())]);
  assertBothWays(Pair, '["a",[1,2]]', ["a", [1, 2]]);
  assertFault(
    faultOf(() => Pair.deserialize('["a"]')),
    "type",
    "",
    /an array of 2 items.*it has 1/,
  );
  assertFault(
    faultOf(() => Pair.deserialize("{}")),
    "type",
    "",
    /found an object/,
  );
  assertFault(
    faultOf(() => Pair.deserialize('["a",{}]')),
    "type",
    "/1",
    /expected an array/,
  );
  assertFault(refused(Pair, ["a", [], 1]), "type", "", /it has 3/);
  assertFault(
    refused(Pair, ["a", new Set([1])]),
    "type",
    "/1",
    /expected an array but found a Set/,
  );
  assertFault(
    refused(Pair, ["a", new Array(1)]),
    "type",
    "/1/0",
    /found undefined/,
  );
});

test("a set merges repeated items unless told to reject them", () => {
  const Ids = t.set(t.int32());
  assertBothWays(Ids, "[2,1]", new Set([2, 1]));
  assert.deepEqual(Ids.deserialize("[1,1.0]"), new Set([1]));
  assert.deepEqual(
    Ids.deserialize("[1,2]", { duplicates: "reject" }),
    new Set([1, 2]),
  );
  assertFault(
    faultOf(() => Ids.deserialize("[1,2,1.0]", { duplicates: "reject" })),
    "duplicate",
    "/2",
    /1\.0 occurs twice/,
  );
  assertFault(refused(Ids, [1, 1]), "type", "", /expected a Set/);
});

test("a collection is anything with a static from", () => {
  class Bag<T> {
    readonly items: T[] = [];
    static from<T>(items: Iterable<T>): Bag<T> {
      const bag = new this<T>();
      if (bag.items.push(...items) > 3) throw new RangeError("the bag is full");
      return bag;
    }
    [Symbol.iterator](): Iterator<T> {
      return this.items.values();
    }
  }
  const Bags = t.collection(Bag<bigint>, t.bigint());
  assertBothWays(Bags, "[3,1,2]", Bag.from([3n, 1n, 2n]));
  assertFault(
    faultOf(() => Bags.deserialize("[1,2,3,4]")),
    "type",
    "",
    /the bag is full/,
  );
  assertFault(refused(Bags, "12"), "type", "", /expected an iterable/);
});

test("a typed array changes no number, but for rounding a narrow float", () => {
  assertBothWays(
    t.collection(BigUint64Array, t.bigint()),
    "[18446744073709551615]",
    BigUint64Array.of(2n ** 64n - 1n),
  );
  assert.deepEqual(
    t.collection(Float32Array, t.number()).deserialize("[0.1]"),
    Float32Array.of(0.1),
  );
  assert.deepEqual(
    t.collection(Float64Array, t.number({ nonFinite: "quoted" })).deserialize(
      '["NaN"]',
    ),
    Float64Array.of(NaN),
  );
  for (
    const [contract, text] of [
      [t.collection(Uint8Array, t.int32()), "[0,256]"],
      [t.collection(Uint8ClampedArray, t.int32()), "[0,-1]"],
      [t.collection(Int32Array, t.number()), "[0,1.5]"],
      [t.collection(BigInt64Array, t.bigint()), "[0,9223372036854775808]"],
      [t.collection(Float32Array, t.number()), "[0,1e39]"],
    ] as const
  ) {
    assertFault(
      faultOf(() => contract.deserialize(text)),
      "type",
      "/1",
      /fits in \w+Array/,
    );
  }
});

test("a record takes any names, and honours duplicates", () => {
  const Counts = t.record(t.int32());
  const text = '{"__proto__":1,"b":2}';
  assertBothWays(Counts, text, JSON.parse(text));
  assert.deepEqual(Counts.deserialize('{"a":"x","a":2}'), { a: 2 });
  assert.deepEqual(
    Counts.deserialize('{"a":1,"a":"x"}', { duplicates: "first" }),
    { a: 1 },
  );
  assertFault(
    faultOf(() => Counts.deserialize("[]")),
    "type",
    "",
    /expected an object/,
  );
  assertFault(
    refused(Counts, new Map([["a", 1]])),
    "type",
    "",
    /a plain object but found a Map/,
  );
  assertFault(refused(Counts, { a: undefined }), "type", "/a", /undefined/);
  assert.equal(
    written(t.record(t.optional(t.int32())), { a: undefined, b: 1 }),
    '{"b":1}',
  );
});

test("a Map keeps its order, and has keys of any kind that a name can spell", () => {
  assertBothWays(
    t.map(t.number(), t.int32()),
    '{"2":1,"-1.5":2}',
    new Map([[2, 1], [-1.5, 2]]),
  );
  assertBothWays(
    t.map(t.enum(["a", 7]), t.int32()),
    '{"7":1,"a":2}',
    new Map<"a" | 7, number>([[7, 1], ["a", 2]]),
  );
  assertBothWays(
    t.map(t.date(), t.null()),
    '{"1970-01-01T00:00:00.000Z":null}',
    new Map([[new Date(0), null]]),
  );
  const ById = t.map(t.int32(), t.string());
  assert.equal(
    written(ById, new Map([[1, "a"], [2, "b"]]), { indent: 1 }),
    '{\n "1": "a",\n "2": "b"\n}',
  );
  assertFault(
    faultOf(() => ById.deserialize('{"1":"a","x":"b"}')),
    "type",
    "/x",
    /column 10 .* expected an integer/,
  );
  assertFault(
    faultOf(() => ById.deserialize("1")),
    "type",
    "",
    /expected an object/,
  );
  assertFault(
    refused(ById, new Map([["x", "a"]])),
    "type",
    "/x",
    /expected an integer/,
  );
  assertFault(
    refused(ById, new Map([[1, 1]])),
    "type",
    "/1",
    /expected a string/,
  );
  assertFault(refused(ById, {}), "type", "", /expected a Map/);
  assertFault(
    refused(t.map(t.nullable(t.string()), t.null()), new Map([[null, null]])),
    "type",
    "/null",
    /written as a string/,
  );
});

test("two spellings of a key are one key, both ways", () => {
  const ById = t.map(t.int32(), t.string());
  const text = '{"1":"a","1.0":"b"}';
  assert.deepEqual(ById.deserialize(text), new Map([[1, "b"]]));
  assert.deepEqual(
    ById.deserialize(text, { duplicates: "first" }),
    new Map([[1, "a"]]),
  );
  assert.equal(
    faultOf(() => ById.deserialize(text, { duplicates: "reject" })).code,
    "duplicate",
  );
  const twice = new Map([[new Date(0), null], [new Date(0), null]]);
  assert.equal(refused(t.map(t.date(), t.null()), twice).code, "duplicate");
});

test("a record refuses an instance whose data its keys would not show", () => {
  assertFault(
    refused(t.record(t.string()), new URLSearchParams("a=1")),
    "type",
    "",
    /a plain object/,
  );
  assert.equal(
    written(t.record(t.int32()), Object.assign(Object.create(null), { a: 1 })),
    '{"a":1}',
  );
});

test("a repeated name is one key, even if keys are objects", () => {
  const ByDay = t.map(t.date(), t.int32());
  const text = '{"1970-01-01":1,"1970-01-01":2}';
  assert.deepEqual([...ByDay.deserialize(text)], [[new Date(0), 2]]);
  assert.deepEqual([...ByDay.deserialize(text, { duplicates: "first" })], [[
    new Date(0),
    1,
  ]]);
});
