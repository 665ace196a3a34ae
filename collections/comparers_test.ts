import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { StringSpan } from "../memory/mod.ts";
import {
  type Comparer,
  comparerBy,
  comparers,
  hashOf,
  HashSet,
} from "./mod.ts";

/** Asserts that keys are equal, and hash alike, exactly when they share a group. */
function assertGroups<T>(comparer: Comparer<T>, groups: T[][]): void {
  const keys = groups.flatMap((keys, group) =>
    keys.map((key) => ({ key, group }))
  );
  for (const a of keys) {
    for (const b of keys) {
      assert.equal(
        comparer.equals(a.key, b.key),
        a.group === b.group,
        `groups ${a.group} and ${b.group}`,
      );
      if (a.group === b.group) {
        assert.equal(comparer.hash(a.key), comparer.hash(b.key));
      }
    }
  }
}

test("the structural comparer goes by content", () => {
  const otherNaN = new Float64Array(Int32Array.of(1, 0x7ff80000).buffer)[0];
  assertGroups(comparers.structural, [
    [0, -0],
    [NaN, otherNaN],
    [null],
    [undefined],
    ["0"],
    [0n],
    [[], []],
    [{}, Object.create(null)],
    [[0, [NaN]], [-0, [otherNaN]]],
    [[undefined], new Array(1)],
    [["a,b"]],
    [["a", "b"]],
    [{ 0: "a", 1: "b", length: 2 }],
    [{ a: 1, b: { c: [2] } }, { b: { c: [2] }, a: 1 }],
    [{ a: undefined }],
    [{ b: undefined }],
    [JSON.parse('{"__proto__":{}}')],
    [new Date(0), new Date(0)],
    [new Date(NaN), new Date(NaN)],
    [[1]],
    [Uint8Array.of(1), Uint8Array.of(0, 1).subarray(1)],
    [Int8Array.of(1)],
    [new Set()],
    [new Set()],
  ]);
});

test("the structural comparer holds any value equal to its clone", () => {
  const value = fc.anything({
    withDate: true,
    withTypedArray: true,
    withBigInt: true,
  });
  fc.assert(
    fc.property(
      value,
      (key) =>
        assertGroups(comparers.structural, [[key, structuredClone(key)]]),
    ),
    SEEDED,
  );
});

test("the structural comparer refuses a key that contains itself", () => {
  const loop = () => {
    const items: unknown[] = [];
    items.push({ items });
    return items;
  };
  assert.throws(() => comparers.structural.hash(loop()), /contains itself/);
  assert.throws(
    () => comparers.structural.equals(loop(), loop()),
    /contains itself/,
  );
});

test("hashes of regular keys are spread out", () => {
  const shapes: ((x: number, y: number) => number)[] = [
    (x, y) => comparers.structural.hash([x, y]),
    (x, y) => comparers.structural.hash([x / 8, y * 2 ** 32]),
    (x, y) => comparers.structural.hash({ x, y }),
    (x, y) => comparers.default.hash(BigInt(x) << 64n | BigInt(y)),
    (x, y) => comparers.ignoreCase.hash(`${x}/${y}`),
    (x, y) => comparers.bytes.hash(Uint8Array.of(0, 0, 0, x, y)),
    hashOf,
  ];
  for (const hash of shapes) {
    const hashes = new Set(
      Array.from(
        { length: 10_000 },
        (_, i) => hash(i % 100, Math.floor(i / 100)),
      ),
    );
    assert.ok(hashes.size > 9_800, `${hash}: ${hashes.size}`);
  }
});

test("the bytes comparer goes by content, wherever it lies", () => {
  assertGroups(comparers.bytes, [
    [Uint8Array.of(1, 2, 3, 4, 5), Uint8Array.of(0, 1, 2, 3, 4, 5).subarray(1)],
    [Uint8Array.of(1, 2, 3, 4, 6)],
    [Uint8Array.of(0)],
    [new Uint8Array(0)],
  ]);
  assert.throws(() => comparers.bytes.hash("ab" as never), TypeError);
});

test("the ignoreCase comparer folds character by character", () => {
  assertGroups(comparers.ignoreCase, [
    ["Été", "éTÉ"],
    ["ΟΔΟΣ", "οδος", "οδοσ"],
    ["k", "K", "\u212a"],
    ["𐐀", "𐐨"],
    ["i", "I"],
    ["ı"],
    ["ß", "ẞ"],
    ["ss"],
    ["@["],
    ["`{"],
    ["\udc00"],
  ]);
  assert.throws(
    () => comparers.ignoreCase.hash(1 as never),
    /"key" is a number/,
  );
});

test("the ignoreCase comparer agrees with StringSpan on every pair of letters", () => {
  for (let code = 0; code < 0x1f000; code++) {
    const letter = String.fromCodePoint(code);
    const upper = letter.toUpperCase();
    if (upper === letter) continue;
    assert.equal(
      comparers.ignoreCase.equals(letter, upper),
      StringSpan.of(letter).equals(upper, { ignoreCase: true }),
    );
  }
});

test("comparerBy compares the part that is selected", () => {
  const users = [{ name: "Ann" }, { name: "ANN" }, { name: "Ann" }];
  const name = (user: { name: string }) => user.name;
  assert.equal(HashSet.from(users, { comparer: comparerBy(name) }).size, 2);
  const comparer = comparerBy(name, { comparer: comparers.ignoreCase });
  assert.equal(HashSet.from(users, { comparer }).size, 1);
});
