import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import {
  collect,
  collectAsync,
  comparers,
  HashSet,
} from "../collections/mod.ts";
import { castView } from "../memory/mod.ts";
import { extendsBuiltIn, isDate, isError, isPlainObject } from "./realm.ts";

test("structural keys from another realm equal ours", () => {
  const { structural } = comparers;
  for (
    const source of [
      "({ a: 1, b: { c: [2] } })",
      "new Date(5)",
      "[new Date(5), {}]",
      "Float32Array.of(1)",
    ]
  ) {
    const set = HashSet.from([runInNewContext(source)], {
      comparer: structural,
    });
    assert.ok(set.has(runInNewContext(source)), source);
    assert.ok(set.has((0, eval)(source)), source);
  }
  assert.ok(!structural.equals(runInNewContext("new Date(5)"), new Date(6)));
  assert.ok(!structural.equals(runInNewContext("new (class A {})"), {}));
  assert.ok(!structural.equals(runInNewContext("new Map"), new Map()));
});

test("look-alikes are not taken for built-ins", () => {
  assert.ok(!isDate({ [Symbol.toStringTag]: "Date" }));
  assert.ok(!isPlainObject(Object.create(Object.create(null))));
  assert.ok(!isPlainObject(Object.create({})));
  assert.ok(!extendsBuiltIn(runInNewContext("(class Map {})"), Map));
  assert.ok(isError(runInNewContext("new TypeError"), "TypeError"));
  assert.ok(!isError(runInNewContext("new RangeError"), "TypeError"));
});

test("collect fills the built-in collections of another realm", () => {
  for (const name of ["Array", "Set", "Int16Array", "(class extends Set {})"]) {
    const Class: ArrayConstructor = runInNewContext(name);
    const collected = collect([1, 2], Class);
    assert.equal(collected.constructor, Class);
    assert.deepEqual([...collected], [1, 2]);
  }
  const OtherMap: MapConstructor = runInNewContext("Map");
  assert.equal(collect([[1, 2]] as [number, number][], OtherMap).get(1), 2);
});

test("collectAsync knows a stream by its reader", async () => {
  const stream = ReadableStream.from([1, 2]);
  const foreign = { getReader: () => stream.getReader() } as ReadableStream;
  assert.deepEqual(await collectAsync(foreign, Array), [1, 2]);
  assert.equal(stream.locked, false);
});

test("castView takes the DataView of another realm", () => {
  const OtherView: DataViewConstructor = runInNewContext("DataView");
  assert.equal(castView(Uint8Array.of(1, 2), OtherView).getUint16(0), 0x0102);
});
