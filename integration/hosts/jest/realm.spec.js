// Jest runs a test and the library in a realm of their own, while Node's
// modules hand out values from the main one.
import { Buffer } from "node:buffer";
import { createReadStream, readFileSync } from "node:fs";
import { runInNewContext as foreign } from "node:vm";
import {
  BinaryData,
  canonicalize,
  comparers,
  createPatch,
  deserialize,
  HashSet,
  JsonNode,
  PartialJson,
  preserveReferences,
  query,
  readItems,
  serialize,
  stringify,
  t,
} from "@ferrule/core";
import { expect, test } from "@jest/globals";

test("values that are read belong to the test's realm", () => {
  const rows = Array.from({ length: 3000 }, (_, id) => ({ id, tags: ["é"] }));
  expect(deserialize(serialize(rows))).toStrictEqual(rows);
  expect(deserialize("[9007199254740993]")).toStrictEqual([9007199254740993n]);
  const Row = t.object({ id: t.int32(), tags: t.array(t.string()) });
  expect(t.array(Row).deserialize(stringify(rows))).toStrictEqual(rows);
});

test("Node's Buffers and streams are input", async () => {
  const expected = JSON.parse(readFileSync("package.json", "utf8"));
  expect(deserialize(readFileSync("package.json"))).toEqual(expected);
  const members = [];
  for await (const member of readItems(createReadStream("package.json"))) {
    members.push(member);
  }
  expect(members).toEqual(Object.entries(expected));
  expect(BinaryData.fromBytes(Buffer.from("hi")).toBase64()).toBe("aGk=");
  expect(BinaryData.fromBase64("w6k=").toString()).toBe("é");
});

test("equal values of two realms are structurally equal", () => {
  const seen = new HashSet({ comparer: comparers.structural });
  seen.add({ at: new Date(5), list: [1] });
  expect(seen.has(foreign("({ at: new Date(5), list: [1] })"))).toBe(true);
  expect(seen.has(foreign("({ at: new Date(6), list: [1] })"))).toBe(false);
});

test("another realm's Map, Date and bytes are written", () => {
  const value = foreign(
    "({ map: new Map([['a', 1]]), at: new Date(0), bytes: Uint8Array.of(1) })",
  );
  expect(stringify(value)).toBe(
    '{"map":{"a":1},"at":"1970-01-01T00:00:00.000Z","bytes":"AQ=="}',
  );
  const Open = t.object({ map: t.rest(t.int32()) });
  expect(Open.stringify({ map: value.map })).toBe('{"a":1}');
});

test("an async refine of another realm is refused, not taken for true", () => {
  const Name = t.string().refine(foreign("async () => false"), "is taken");
  expect(() => Name.deserialize('"a"')).toThrow(/promise|async/i);
});

test("another realm's objects are compared, sorted and linked", () => {
  const value = foreign("({ b: [1], a: {} })");
  expect(createPatch(value, { a: {}, b: [1, 2] })).toHaveLength(1);
  expect(`${BinaryData.fromBytes(canonicalize(value))}`).toBe(
    '{"a":{},"b":[1]}',
  );
  value.a.up = value;
  expect(stringify(preserveReferences(value))).toContain('"up":{"$ref":"1"}');
});

test("editing, queries and partial values work", () => {
  const config = JsonNode.parse('{"a": "é"} // kept');
  config.set("b", 2);
  expect(`${config}`).toBe('{"a": "é", "b": 2} // kept');
  expect(query(config, "$.b").map((node) => node.toValue())).toEqual([2]);
  const reply = new PartialJson();
  reply.push('{"city":"Lisb');
  expect(reply.value).toStrictEqual({ city: "Lisb" });
});
