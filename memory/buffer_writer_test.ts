import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { BufferWriter } from "./buffer_writer.ts";
import { SequenceReader } from "./sequence_reader.ts";

test("a writer holds what was written or advanced over, in order", () => {
  const step = fc.tuple(
    fc.boolean(),
    fc.uint8Array({ maxLength: 300, size: "max" }),
  );
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const writer = new BufferWriter();
      for (const [inPlace, bytes] of steps) {
        if (inPlace) {
          writer.reserve(bytes.length).fill(9).set(bytes);
          writer.advance(bytes.length);
        } else writer.write(bytes);
      }
      const expected = Uint8Array.from(
        steps.flatMap(([, bytes]) => [...bytes]),
      );
      assert.deepEqual(writer.written, expected);
      assert.equal(writer.length, expected.length);
    }),
    SEEDED,
  );
});

test("a writer grows by doubling, and keeps its buffer on reset", () => {
  const writer = new BufferWriter({ capacity: 1000 });
  const capacities = new Set<number>();
  for (let i = 0; i < 5000; i++) {
    writer.write(Uint8Array.of(i));
    capacities.add(writer.capacity);
  }
  assert.deepEqual([...capacities], [1000, 2000, 4000, 8000]);
  writer.reset();
  assert.deepEqual([writer.length, writer.reserve().length], [0, 8000]);
});

test("a writer advances only over reserved space", () => {
  const writer = new BufferWriter({ capacity: 8 });
  assert.throws(() => writer.advance(1), /^RangeError.*"count"/);
  writer.reserve(4);
  writer.advance(5);
  assert.throws(() => writer.advance(4), /from 0 to 3/);
  assert.throws(() => writer.reserve(-1), /^RangeError.*"minLength"/);
  assert.throws(
    () => writer.write("ab" as never),
    /^TypeError.*"bytes" is a string/,
  );
  assert.equal(writer.length, 5);
});

const INTEGERS = [
  ["Uint8", 0, 2 ** 8 - 1],
  ["Int8", -(2 ** 7), 2 ** 7 - 1],
  ["Uint16", 0, 2 ** 16 - 1],
  ["Int16", -(2 ** 15), 2 ** 15 - 1],
  ["Uint32", 0, 2 ** 32 - 1],
  ["Int32", -(2 ** 31), 2 ** 31 - 1],
  ["BigUint64", 0n, 2n ** 64n - 1n],
  ["BigInt64", -(2n ** 63n), 2n ** 63n - 1n],
] as const;
const NUMBERS = [
  ...INTEGERS,
  ["Float32", -1.5, NaN],
  ["Float64", -0, Math.PI],
] as const;

test("a reader reads back each number, in both byte orders and across growth", () => {
  assert.deepEqual(
    NUMBERS.map(([type]) => `read${type}`),
    Object.getOwnPropertyNames(SequenceReader.prototype)
      .filter((name) => /^read\w+\d$/.test(name)),
  );
  const writes = [undefined, false, true, true, false].flatMap((order) =>
    NUMBERS.flatMap(([type, ...values]) =>
      values.map((value) => ({ type, value, order }))
    )
  );
  const writer = new BufferWriter();
  for (const { type, value, order } of writes) {
    writer[`write${type}`](value as never, order);
  }
  const reader = new SequenceReader(writer.written);
  for (const { type, value, order } of writes) {
    assert.equal(reader[`read${type}`](order), value);
  }
  assert.equal(reader.remaining, 0);
});

test("a number that does not fit is refused, and nothing is written", () => {
  const writer = new BufferWriter();
  for (const [type, min, max] of INTEGERS) {
    let [below, above] = [min as number, max as number];
    for (const value of [--below, ++above]) {
      assert.throws(() => writer[`write${type}`](value as never), RangeError);
    }
  }
  assert.throws(() => writer.writeInt32(1.5), RangeError);
  assert.throws(() => writer.writeBigInt64(1 as never), /must be a bigint/);
  assert.throws(() => writer.writeFloat64("1" as never), /must be a number/);
  assert.throws(() => writer.writeUint16(1, 4 as never), /"littleEndian"/);
  assert.equal(writer.length, 0);
});
