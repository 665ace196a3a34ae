import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { BufferWriter } from "./buffer_writer.ts";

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
