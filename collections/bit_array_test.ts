import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import fc from "fast-check";
import { detach } from "../memory/_testing.ts";
import { checkModel } from "./_testing.ts";
import { asBytes } from "./marshal.ts";
import { BitArray, collect } from "./mod.ts";

for (const length of [1, 32, 77, 256, 600]) {
  test(`a BitArray of ${length} behaves as an array of booleans`, () => {
    checkModel(fc.nat(length - 1), () => {
      let bits = new BitArray(length);
      let model = Array<boolean>(length).fill(false);
      const combine = (
        name: "and" | "or" | "xor",
        rule: (a: boolean, b: boolean) => boolean,
      ) =>
      ({ items, i }: { items: number[]; i: number }) => {
        const other = BitArray.from(items, { length });
        if (i % 2) other.not();
        assert.equal(bits[name](other), bits);
        model = model.map((bit, index) =>
          rule(bit, items.includes(index) !== (i % 2 === 1))
        );
      };
      return {
        operations: {
          add({ item, i }) {
            bits.set(item, model[item] = i % 3 > 0);
          },
          get: ({ item }) => assert.equal(bits.get(item), model[item]),
          and: combine("and", (a, b) => a && b),
          or: combine("or", (a, b) => a || b),
          xor: combine("xor", (a, b) => a !== b),
          not() {
            bits.not();
            model = model.map((bit) => !bit);
          },
          copy() {
            const original = bits;
            bits = BitArray.from(original);
            original.not();
          },
          writeByte({ item, i }) {
            asBytes(bits)[item >> 3] = i;
            model = model.map((bit, index) =>
              index >> 3 === item >> 3 ? (i >> index % 8) % 2 === 1 : bit
            );
          },
          clear({ i }) {
            bits.fill(i % 2 === 1);
            model.fill(i % 2 === 1);
          },
        },
        verify() {
          const indexes = [...model.keys()].filter((index) => model[index]);
          const visited: number[] = [];
          bits.forEach((index) => visited.push(index));
          for (const found of [visited, [...bits], bits.toArray()]) {
            assert.ok(found.length === indexes.length);
            assert.ok(found.every((index, i) => index === indexes[i]));
          }
          assert.equal(bits.count(), indexes.length);
        },
      };
    }, 8);
  });
}

test("a BitArray comes back from its indexes, and reads well in a log", () => {
  const bits = BitArray.from([9, 0, 9], { length: 12 });
  assert.equal(JSON.stringify(bits), "[0,9]");
  assert.equal(inspect(bits), "BitArray(12) { 0, 9 }");
  assert.equal(collect([9, 0], BitArray).length, 10);
  assert.equal(collect(bits, BitArray, { length: 40 }).length, 40);
  assert.equal(BitArray.from(bits, { length: 10 }).length, 10);
  assert.deepEqual(BitArray.from([]).not().toArray(), []);
  assert.deepEqual(asBytes(bits.not()), Uint8Array.of(0xfe, 0b1101));
});

test("iteration sees the changes ahead of it, and stays finished", () => {
  const seen: number[] = [];
  const visitor = (bits: BitArray) => (index: number) => {
    seen.push(index);
    bits.set(3, false);
    bits.set(0);
    if (index < 60) bits.set(index + 20);
  };
  const [a, b] = [1, 2].map(() => BitArray.from([1, 3], { length: 70 }));
  for (const index of a) visitor(a)(index);
  b.forEach(visitor(b));
  assert.deepEqual(seen, [1, 21, 41, 61, 1, 21, 41, 61]);
  const iterator = a[Symbol.iterator]();
  assert.equal([...iterator].length, 5);
  a.fill();
  assert.equal(iterator.next().done, true);
});

test("a BitArray refuses bad arguments by name", () => {
  const bits = new BitArray(8);
  for (const index of [-1, 8, 0.5, NaN, 2 ** 32, "1", 1n, undefined]) {
    assert.throws(() => bits.get(index as never), /RangeError: .*"index"/);
    assert.throws(() => bits.set(index as never), /RangeError: .*"index"/);
  }
  assert.throws(() => new BitArray(-1), /"length" is -1/);
  assert.throws(() => new BitArray([1] as never), /BitArray.from\(\)/);
  assert.throws(() => BitArray.from([true as never]), /is a boolean/);
  assert.throws(() => BitArray.from([8], { length: 8 }), /"index" is 8/);
  assert.throws(() => bits.and(new BitArray(9)), /has 9 bits but must have 8/);
  assert.throws(() => bits.or([1] as never), /must be a BitArray/);
  assert.throws(() => asBytes([] as never), /must be a BitArray/);
  detach(asBytes(bits));
  assert.throws(() => bits.count(), /detached/);
});

test("indexes past 2³¹ are not taken for negative", () => {
  const last = 2 ** 31 + 40;
  const bits = new BitArray(last + 1);
  bits.set(last);
  assert.ok(bits.get(last));
  assert.equal(asBytes(bits).at(-1), 1);
  assert.deepEqual([...bits], [last]);
});
