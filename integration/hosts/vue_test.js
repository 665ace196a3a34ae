// Vue wraps what it is given in a Proxy, through which `#private` fields throw.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ferrule from "@ferrule/core";
import { valueRef } from "@ferrule/core/collections/marshal";
import { computed, reactive, readonly, ref } from "vue";
import { VALUES } from "./equality/values.js";

const { Dictionary, JsonReader, List, PartialJson, t } = ferrule;

/** What the library hands out, besides instances of the classes that it exports. */
const OTHERS = {
  "a contract": () => t.string(),
  "an object contract": () => t.object({ a: t.int32() }),
  "a lease": () => ferrule.BufferPool.shared.rent(1),
  "a bookmark": () => new JsonReader("1").save(),
  "a collection's iterator": () => List.from([1]).values(),
  "a stream's iterator": () => ferrule.readItems(ferrule.serialize([1])),
  "a reference to a value": () => valueRef(Dictionary.from([[1, 2]]), 1),
};

/** The arguments of the constructors that need some. */
const ARGUMENTS = {
  JsonError: ["A fault", { code: "syntax" }],
  JsonReader: ["1"],
  SequenceReader: [Uint8Array.of(1)],
};

const classes = Object.entries(ferrule)
  .filter(([name, value]) => /^[A-Z]/.test(name) && typeof value === "function")
  // This one has only a public field, and is tried through its Proxy below.
  .filter(([name]) => name !== "JsonNumber")
  .map(([name, Class]) => [
    name,
    () => VALUES[name]?.(1) ?? new Class(...ARGUMENTS[name] ?? []),
  ]);

for (const [name, make] of [...classes, ...Object.entries(OTHERS)]) {
  test(`Vue leaves ${name} as it is`, () => {
    const value = make();
    assert.ok(ref(value).value === value);
    assert.ok(reactive({ value }).value === value);
    assert.ok(readonly([value])[0] === value);
  });
}

test("a JsonNumber is written exactly through its Proxy", () => {
  const state = reactive({ price: new ferrule.JsonNumber("19.90") });
  assert.equal(ferrule.stringify(state), '{"price":19.90}');
});

test("a contract and a PartialJson work as state, and snapshots are tracked", () => {
  const Reply = t.object({ city: t.string() });
  const state = reactive({ Reply, reply: new PartialJson(), shown: undefined });
  const city = computed(() => state.shown?.city);
  for (const [chunk, seen] of [['{"city":"Li', "Li"], ['sbon"}', "Lisbon"]]) {
    state.reply.push(chunk);
    state.shown = state.reply.snapshot();
    assert.equal(city.value, seen);
  }
  assert.equal(state.Reply.stringify(state.shown), '{"city":"Lisbon"}');
});
