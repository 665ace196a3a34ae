import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import {
  bytesOf,
  cutAt,
  CUTS,
  detach,
  naiveIndexOf,
  WINDOW,
  windowOf,
} from "./_testing.ts";
import { ByteSequence, Segments } from "./byte_sequence.ts";

/** A slice of randomly cut bytes, and the plain array that it should match. */
function sequences(max: number, maxLength: number) {
  return fc.tuple(fc.uint8Array({ max, maxLength, size: "max" }), CUTS, WINDOW)
    .map(([bytes, cuts, window]) => {
      const [start, length] = windowOf(bytes.length, window);
      return {
        sequence: ByteSequence.from(cutAt(bytes, cuts)).slice(start, length),
        model: bytes.slice(start, start + length),
      };
    });
}

test("a sequence reads as its joined bytes, however it is cut", () => {
  fc.assert(
    fc.property(sequences(255, 60), CUTS, ({ sequence, model }, cuts) => {
      assert.equal(sequence.length, model.length);
      assert.deepEqual(sequence.toBytes(), model);
      assert.deepEqual([...sequence], [...model]);
      assert.deepEqual(model.map((_, i) => sequence.get(i)), model);
      assert.ok([...sequence.segments()].every(({ length }) => length > 0));
      const target = new Uint8Array(model.length + 1);
      sequence.copyTo(target);
      assert.deepEqual([...target], [...model, 0]);
      assert.ok(sequence.equals(ByteSequence.from(cutAt(model, cuts))));
      assert.ok(!sequence.equals(target));
      if (model.length > 0) {
        assert.ok(!sequence.equals(model.with(-1, model.at(-1)! ^ 1)));
      }
    }),
    SEEDED,
  );
});

test("a sequence searches across its edges", () => {
  const needles = fc.uint8Array({ max: 2, maxLength: 4 });
  fc.assert(
    fc.property(
      sequences(2, 80),
      needles,
      fc.nat(),
      ({ sequence, model }, needle, n) => {
        const start = n % (model.length + 1);
        assert.equal(
          sequence.indexOf(needle, start),
          naiveIndexOf(model, needle, start),
        );
        assert.equal(sequence.indexOf(2, start), model.indexOf(2, start));
        assert.equal(
          sequence.indexOfAny(needle, start),
          model.findIndex((byte, i) => i >= start && needle.includes(byte)),
        );
        assert.equal(
          sequence.startsWith(needle),
          model.join("").startsWith(needle.join("")),
        );
        assert.equal(
          sequence.endsWith(needle),
          model.join("").endsWith(needle.join("")),
        );
      },
    ),
    { ...SEEDED, numRuns: 1000 },
  );
});

test("long needles are found in long, repetitive segments", () => {
  const haystacks = fc.oneof(sequences(1, 4000), sequences(255, 4000));
  const sizes = fc.oneof(
    fc.integer({ min: 1, max: 24 }),
    fc.integer({ min: 250, max: 300 }),
  );
  fc.assert(
    fc.property(
      haystacks,
      fc.nat(),
      sizes,
      CUTS,
      ({ sequence, model }, n, size, cuts) => {
        const start = n % (model.length + 1);
        const present = model.slice(start, start + size);
        const altered = present.map((byte, i) =>
          i === size >> 1 ? byte ^ 1 : byte
        );
        for (const needle of [present, altered]) {
          assert.equal(
            sequence.indexOf(ByteSequence.from(cutAt(needle, cuts))),
            naiveIndexOf(model, needle),
          );
        }
      },
    ),
    SEEDED,
  );
});

test("a sequence copies only when its bytes span segments", () => {
  const chunk = Buffer.from("abcd");
  const sequence = ByteSequence.from([chunk, bytesOf("ef")]);
  const view = sequence.slice(1, 2).toBytes();
  const copy = sequence.toBytes();
  chunk.fill("x");
  assert.deepEqual(view, bytesOf("xx"));
  assert.deepEqual(copy, bytesOf("abcdef"));
  assert.equal(ByteSequence.from(sequence), sequence);
});

test("copyTo is right when the target overlaps the segments", () => {
  const bytes = bytesOf("abcd");
  ByteSequence.from([bytes.subarray(2), bytes.subarray(0, 2)]).copyTo(bytes);
  assert.deepEqual(bytes, bytesOf("cdab"));
});

test("a sequence refuses bad arguments by name", () => {
  const sequence = ByteSequence.from(bytesOf("abc"));
  assert.throws(
    () => ByteSequence.from("abc" as never),
    /^TypeError.*"chunks"/,
  );
  assert.throws(
    () => ByteSequence.from([bytesOf(""), "a" as never]),
    /^TypeError.*"chunks\[1\]"/,
  );
  assert.throws(() => sequence.get(3), /^RangeError.*"index"/);
  assert.throws(() => sequence.slice(4), /^RangeError.*"start"/);
  assert.throws(() => sequence.indexOf(256), /^RangeError.*"needle"/);
  assert.throws(() => sequence.indexOf("a" as never), /^TypeError.*"needle"/);
  assert.throws(
    () => sequence.copyTo(new Uint8Array(2)),
    /^RangeError.*"target.length"/,
  );
});

test("a sequence whose segment was detached says so", () => {
  const chunk = Uint8Array.of(1, 2);
  const sequence = ByteSequence.from([chunk]);
  detach(chunk);
  for (
    const use of [
      () => sequence.get(0),
      () => sequence.toBytes(),
      () => sequence.indexOf(1),
      () => sequence.indexOf(Uint8Array.of(1, 2)),
      () => sequence.equals(Uint8Array.of(1, 2)),
    ]
  ) {
    assert.throws(use, /^TypeError.*detached/);
  }
});

test("append leaves every earlier sequence as it was", () => {
  const step = fc.tuple(fc.nat(), fc.uint8Array({ maxLength: 4 }), WINDOW);
  fc.assert(
    fc.property(fc.array(step, { size: "medium" }), (steps) => {
      const made = [{ sequence: ByteSequence.from([]), model: [] as number[] }];
      for (const [pick, bytes, window] of steps) {
        const { sequence, model } = made.at(
          pick % 2 ? -1 : pick % made.length,
        )!;
        const [start, length] = windowOf(model.length, window);
        made.push({
          sequence: sequence.slice(start, length).append(bytes),
          model: [...model.slice(start, start + length), ...bytes],
        }, {
          sequence: sequence.append(bytes),
          model: [...model, ...bytes],
        });
      }
      for (const { sequence, model } of made) {
        assert.deepEqual([...sequence], model);
        assert.equal(sequence.indexOf(0), model.indexOf(0));
      }
    }),
    { ...SEEDED, numRuns: 50 },
  );
});

test("appending in a loop takes linear time, and drops what was consumed", () => {
  const { add } = Segments.prototype;
  const counts = new Map<Segments, number>();
  Segments.prototype.add = function (chunk) {
    counts.set(this, (counts.get(this) ?? 0) + 1);
    add.call(this, chunk);
  };
  try {
    let pending = ByteSequence.from([]);
    for (let i = 0; i < 1000; i++) {
      pending = pending.slice(i < 100 ? 0 : 2).append(Uint8Array.of(1, 2));
    }
  } finally {
    Segments.prototype.add = add;
  }
  assert.ok([...counts.values()].reduce((a, b) => a + b) <= 2000);
  assert.ok(Math.max(...counts.values()) <= 200);
});
