import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { WINDOW, windowOf } from "./_testing.ts";
import { Span } from "./span.ts";

const ITEMS = fc.array(fc.integer({ min: -200, max: 200 }));

test("a span changes its window and nothing around it", () => {
  const changes: [
    (span: Span<number>) => unknown,
    (part: number[]) => unknown,
  ][] = [
    [(span) => span.fill(7), (part) => part.fill(7)],
    [(span) => span.reverse(), (part) => part.reverse()],
    [(span) => span.sort(), (part) => part.sort((a, b) => a - b)],
    [
      (span) => span.sort((a, b) => b - a),
      (part) => part.sort((a, b) => b - a),
    ],
    [
      (span) => span.length && span.slice(0).set(0, 7),
      (part) => part.fill(7, 0, 1),
    ],
  ];
  fc.assert(
    fc.property(ITEMS, WINDOW, fc.boolean(), (items, window, typed) => {
      const [start, length] = windowOf(items.length, window);
      for (const [changeSpan, changeArray] of changes) {
        const store = typed ? Int32Array.from(items) : [...items];
        changeSpan(Span.of(store, start, length));
        const part = items.slice(start, start + length);
        changeArray(part);
        assert.deepEqual([...store], items.toSpliced(start, length, ...part));
      }
    }),
    SEEDED,
  );
});

test("copyTo is right however the two overlap", () => {
  fc.assert(
    fc.property(ITEMS, WINDOW, fc.nat(), (items, window, n) => {
      const [start, length] = windowOf(items.length, window);
      const to = n % (items.length - length + 1);
      const expected = [...items].copyWithin(to, start, start + length);
      const array = [...items];
      Span.of(array, start, length).copyTo(Span.of(array, to));
      assert.deepEqual(array, expected);
      const typed = Int32Array.from(items);
      Span.of(typed, start, length).copyTo(typed.subarray(to));
      assert.deepEqual([...typed], expected);
    }),
    SEEDED,
  );
});

test("copyTo crosses between arrays and typed arrays", () => {
  const array = [0n, 0n, 0n];
  Span.of(BigInt64Array.of(1n, 2n)).copyTo(Span.of(array, 1));
  assert.deepEqual(array, [0n, 1n, 2n]);
});

test("the default order puts NaN and then undefined last", () => {
  assert.deepEqual(Span.of([undefined, NaN, 10, 9]).sort().toArray(), [
    9,
    10,
    NaN,
    undefined,
  ]);
  assert.deepEqual(Span.of(["b", "a"]).sort().toArray(), ["a", "b"]);
});

test("parts of a span are writable, and parts of its read-only form are not", () => {
  const items = [1, 0, 2];
  const span = Span.unchecked(items);
  for (const part of span.split(0)) part.fill(9);
  const readonly = span.asReadonly().slice(1);
  assert.deepEqual([...readonly], [0, 9]);
  assert.ok(!("set" in readonly));
  assert.throws(() => span.set(3, 0), /^RangeError.*"index" is 3/);
  assert.deepEqual(items, [9, 0, 9]);
});
