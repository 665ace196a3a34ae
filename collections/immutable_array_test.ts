import assert from "node:assert/strict";
import { test } from "node:test";
import { asArray } from "./marshal.ts";
import { ImmutableArray } from "./mod.ts";

test("ImmutableArray is cut off from its source and its copies", () => {
  const source = [1, 2, 3];
  const array = ImmutableArray.from(source);
  source[0] = array.toArray()[1] = array.toJSON()[2] = 9;
  assert.deepEqual([...array.with(-1, 0)], [1, 2, 0]);
  assert.deepEqual([...array.slice(1, -1)], [2]);
  assert.deepEqual([...array.concat(new Set([4]), array)], [
    1,
    2,
    3,
    4,
    1,
    2,
    3,
  ]);
  assert.deepEqual([...array], [1, 2, 3]);
  assert.equal(ImmutableArray.from(array), array);
  for (const bad of [3, -4, 0.5, NaN]) {
    assert.throws(() => array.with(bad, 0), RangeError);
  }
});

test("a builder cannot change what it has built", () => {
  const builder = ImmutableArray.builder<number>();
  builder.add(1);
  const first = builder.build();
  builder.add(2);
  assert.deepEqual([asArray(first), asArray(builder.build())], [[1], [2]]);
});
