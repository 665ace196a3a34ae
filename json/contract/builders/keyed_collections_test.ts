import assert from "node:assert/strict";
import { test } from "node:test";
import {
  comparers,
  Deque,
  Dictionary,
  HashSet,
  ImmutableArray,
  List,
  OrderedDictionary,
  OrderedSet,
  SortedDictionary,
  SortedSet,
} from "../../../collections/mod.ts";
import { refused, rulesBroken, testBothWays } from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

const DICTIONARIES = [Dictionary, OrderedDictionary, SortedDictionary];
const SETS = [HashSet, OrderedSet, SortedSet];

testBothWays(
  "an array, map or set is written from any collection of its kind",
  () => {
    const Stock = t.object({
      ids: t.array(t.int32(), { maxLength: 2 }),
      counts: t.map(t.bigint(), t.array(t.int32())),
      tags: t.set(t.string()),
      extra: t.rest(t.int32()),
    });
    const stock = {
      ids: List.from([1, 2]),
      counts: Dictionary.from([[7n, Deque.from([3])]]),
      tags: HashSet.from(["a"]),
      extra: SortedDictionary.from([["z", 1], ["y", 2]]),
    };
    assert.equal(
      Stock.stringify(stock),
      '{"ids":[1,2],"counts":{"7":[3]},"tags":["a"],"y":2,"z":1}',
    );
    const Flat = t.object({ ids: t.array(t.int32()) });
    assert.equal(
      Flat.stringify({ ids: ImmutableArray.from([1]) }),
      '{"ids":[1]}',
    );
    assert.equal(
      refused(Stock, { ...stock, ids: List.from([1, 2, 3]) }).pointer,
      "/ids",
    );
    assert.equal(
      refused(Stock, { ...stock, ids: List.from([1, "x"]) }).pointer,
      "/ids/1",
    );
  },
);

test("a collection of another kind is still refused", () => {
  const [list, map, set] = [
    t.array(t.int32()),
    t.map(t.int32(), t.int32()),
    t.set(t.int32()),
  ];
  const wrong: [Contract, unknown][] = [
    [list, OrderedSet.from([1])],
    [list, Uint8Array.of(1)],
    [list, "1"],
    [map, List.from([[1, 1]])],
    [set, Dictionary.from([[1, 1]])],
  ];
  for (const [contract, value] of wrong) {
    assert.equal(refused(contract, value).code, "type");
  }
  assert.equal(
    refused(t.map(t.string(), t.string()), new URLSearchParams("a=1&a=2")).code,
    "duplicate",
  );
});

test("a contract reads into each keyed collection", () => {
  for (const into of DICTIONARIES as (typeof Dictionary<number, string>)[]) {
    const Names = t.map(t.int32(), t.string(), { into });
    const names = Names.deserialize('{"1": "a", "2": "b"}');
    assert.ok(names instanceof into);
    assert.equal(names.get(2), "b");
    assert.equal(Names.stringify(names), '{"1":"a","2":"b"}');
    assert.deepEqual(rulesBroken(Names, '{"x": "a", "2": 1}'), [
      "/x type",
      "/2 type",
    ]);
    const result = Names["~standard"].validate({ 1: "a" });
    assert.ok(!result.issues && result.value instanceof into);
  }
  for (const Target of SETS as (typeof HashSet<number>)[]) {
    const Ids = t.collection(Target, t.int32());
    const ids = Ids.deserialize("[1, 2, 1]");
    assert.ok(ids instanceof Target && ids.has(2));
    assert.equal(Ids.stringify(ids), "[1,2]");
    assert.deepEqual(rulesBroken(Ids, "[1, 2, 1]", { duplicates: "reject" }), [
      "/2 duplicate",
    ]);
  }
  assert.throws(
    () => t.map(t.string(), t.null(), { into: Map as never }),
    /"into"/,
  );
});

test("keys that its comparer takes for one follow duplicates", () => {
  const Headers = t.map(t.string(), t.int32(), {
    into: {
      from: (entries) =>
        Dictionary.from(entries, { comparer: comparers.ignoreCase }),
    },
  });
  const text = '{"age": 1, "b": 2, "Age": 3}';
  assert.equal(Headers.deserialize(text).get("AGE"), 3);
  assert.equal(
    Headers.deserialize(text, { duplicates: "first" }).get("AGE"),
    1,
  );
  assert.deepEqual(rulesBroken(Headers, text, { duplicates: "reject" }), [
    "/Age duplicate",
  ]);
});
