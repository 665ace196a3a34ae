import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import {
  adoptList,
  asArray,
  asImmutableArray,
  asSpan,
  setCount,
  valueRef,
} from "./marshal.ts";
import {
  comparers,
  Deque,
  Dictionary,
  type ImmutableArray,
  List,
  OrderedDictionary,
  Stack,
} from "./mod.ts";

test("asSpan covers the items, not the capacity, and writes through", () => {
  for (
    const list of [
      new List<number>(),
      new Stack<number>(),
      List.typed(Int32Array),
    ]
  ) {
    list.push(1, 2, 3);
    asSpan<number, number[] | Int32Array>(list as Stack<number>).reverse();
    assert.deepEqual([...list], [3, 2, 1]);
  }
});

test("setCount never shows stale items", () => {
  const stack = Stack.from(["a", "b"]);
  setCount(stack, 1);
  setCount(stack, 3);
  assert.deepEqual(asSpan(stack).toArray(), ["a", undefined, undefined]);
  const list = adoptList(Float64Array.of(9, 1, 2, 9).subarray(1, 3));
  list.clear();
  setCount(list, 2);
  assert.deepEqual(
    new Float64Array(asSpan(list).subarray().buffer),
    Float64Array.of(9, 0, 0, 9),
  );
  assert.throws(() => setCount(list, -1), /"count" is -1/);
});

test("clearing a typed list does not touch its items", () => {
  const items = Uint8Array.of(1, 2);
  adoptList(items).clear();
  assert.deepEqual(items, Uint8Array.of(1, 2));
});

test("adoptList shares the storage that it is given", () => {
  const items = ["a", "b"];
  adoptList(items).set(0, "z");
  assert.deepEqual(items, ["z", "b"]);
});

test("an adopted window grows without touching its neighbours", () => {
  const pool = Buffer.from([1, 2, 3]);
  const list = adoptList(pool.subarray(0, 2));
  list.set(0, 7);
  list.push(8);
  assert.deepEqual([[...list], [...pool]], [[7, 2, 8], [7, 2, 3]]);
});

test("an immutable array is wrapped and unwrapped with no copy", () => {
  const items = [1];
  assert.equal(asArray(asImmutableArray(items)), items);
});

test("a reference follows replacements, and throws after an addition or removal", () => {
  const changes: ((
    map: Pick<Map<string, number>, "delete" | "clear"> & {
      set(key: string, value: number): unknown;
    },
  ) => unknown)[] = [
    (map) => map.set("c", 0),
    (map) => map.delete("b"),
    (map) => map.delete("a") && map.set("a", 0),
    (map) => map.clear(),
  ];
  for (const change of changes) {
    for (
      const map of [
        new Dictionary<string, number>(),
        new Dictionary<string, number>({ comparer: comparers.ignoreCase }),
        new OrderedDictionary<string, number>(),
      ]
    ) {
      const ref = valueRef(map.set("a", 1).set("b", 2), "a")!;
      map.set("a", 5);
      assert.equal(++ref.value, 6);
      assert.deepEqual([...map], [["a", 6], ["b", 2]]);
      change(map);
      assert.throws(() => ref.value, /Cannot use reference/);
      assert.throws(() => ref.value = 0, /Cannot use reference/);
    }
  }
});

test("the sharp tools refuse the wrong kind of argument", () => {
  assert.throws(() => asSpan(new Deque() as never), /a List or a Stack/);
  assert.throws(() => adoptList("ab" as never), /"items" is a string/);
  assert.throws(() => adoptList(Object.freeze([1]) as never), /frozen/);
  assert.throws(() => asImmutableArray(new Set() as never), /"items"/);
  assert.throws(() => asArray([] as never), /"array"/);
  assert.throws(() => valueRef(new Map() as never, 1), /"dictionary"/);
  assert.throws(() => valueRef(new Dictionary(), 1, 0 as never), /"options"/);
});

test("an immutable array over a typed array shares it, and converts nothing", () => {
  const bytes = Buffer.from([1, 2, 3]);
  const array: ImmutableArray<number> = asImmutableArray(bytes);
  assert.equal(asArray<number, Uint8Array>(array), bytes);
  assert.equal(JSON.stringify(array), "[1,2,3]");
  assert.deepEqual([...array.with(-1, 300.5)], [1, 2, 300.5]);
  assert.deepEqual([...array.concat([-1])], [1, 2, 3, -1]);
  const copy = array.slice(-2);
  bytes[2] = 9;
  assert.deepEqual([[...array], [...copy]], [[1, 2, 9], [2, 3]]);
  assert.equal(asImmutableArray(BigInt64Array.of(5n)).get(0), 5n);
});

test("asArray has the type of the typed array that was wrapped", () => {
  let array = asImmutableArray(Uint8Array.of(1));
  const bytes: Uint8Array = asArray(array);
  assert.deepEqual(bytes, Uint8Array.of(1));
  // @ts-expect-error A typed array cannot grow.
  assert.throws(() => asArray(array).push(2), TypeError);
  const copy: number[] = asArray(array.with(0, 2));
  assert.deepEqual(copy, [2]);
  array = array.slice(1);
  assert.equal(array.length, 0);
});
