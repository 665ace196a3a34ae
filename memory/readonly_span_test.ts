import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { detach, naiveIndexOf, WINDOW, windowOf } from "./_testing.ts";
import { ReadonlySpan } from "./readonly_span.ts";

const DIGIT = fc.nat(3);

/** A span over either kind of store, and the plain array that it should match. */
const SPANS = fc.tuple(
  fc.array(DIGIT, { maxLength: 40, size: "max" }),
  WINDOW,
  fc.boolean(),
)
  .map(([items, window, typed]) => {
    const [start, length] = windowOf(items.length, window);
    const span: ReadonlySpan<number> = ReadonlySpan.of(
      typed ? Int16Array.from(items) : items,
      start,
      length,
    );
    return { span, model: items.slice(start, start + length) };
  });

test("a span reads as the array that it covers", () => {
  fc.assert(
    fc.property(SPANS, WINDOW, ({ span, model }, window) => {
      assert.deepEqual([...span], model);
      assert.deepEqual(model.map((_, i) => span.get(i)), model);
      assert.equal(JSON.stringify(span), JSON.stringify(model));
      const [start, length] = windowOf(model.length, window);
      assert.deepEqual(
        span.slice(start, length).toArray(),
        model.slice(start, start + length),
      );
      assert.deepEqual(span.slice(start).toArray(), model.slice(start));
    }),
    SEEDED,
  );
});

test("a span searches as the array that it covers", () => {
  const needles = fc.array(DIGIT, { maxLength: 3 });
  fc.assert(
    fc.property(
      SPANS,
      DIGIT,
      needles,
      fc.nat(),
      ({ span, model }, value, needle, n) => {
        const start = n % (model.length + 1);
        assert.equal(span.indexOf(value, start), model.indexOf(value, start));
        assert.equal(span.lastIndexOf(value), model.lastIndexOf(value));
        assert.equal(span.includes(value), model.includes(value));
        assert.equal(
          span.indexOfSequence(needle, start),
          naiveIndexOf(model, needle, start),
        );
        assert.equal(
          span.indexOfAny(needle, start),
          model.findIndex((item, i) => i >= start && needle.includes(item)),
        );
        const text = model.join("");
        assert.equal(span.startsWith(needle), text.startsWith(needle.join("")));
        assert.equal(span.endsWith(needle), text.endsWith(needle.join("")));
        assert.deepEqual(
          [...span.split(value)].map((part) => part.toArray().join("")),
          text.split(`${value}`),
        );
      },
    ),
    SEEDED,
  );
});

test("a long typed span finds a value at every index, and only inside itself", () => {
  const store = Float64Array.from({ length: 200 }, (_, i) => i);
  const span = ReadonlySpan.of(store, 5, 190);
  for (const value of store) {
    assert.equal(
      span.indexOf(value),
      value >= 5 && value < 195 ? value - 5 : -1,
    );
  }
  store[150] = NaN;
  assert.equal(span.indexOf(NaN), 145);
  assert.equal(
    ReadonlySpan.of(Buffer.alloc(200, 1).fill(0, 100)).indexOf(256),
    -1,
  );
});

test("binary search gives the first match, or where the value would go", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(20)), fc.nat(20), (items, value) => {
      items.sort((a, b) => a - b);
      const place = items.filter((item) => item < value).length;
      const span = ReadonlySpan.of([99, ...items, value], 1, items.length);
      assert.equal(
        span.binarySearch(value),
        items.includes(value) ? place : ~place,
      );
    }),
    SEEDED,
  );
  assert.equal(ReadonlySpan.of([3, 2, 1]).binarySearch(1, (a, b) => b - a), 2);
  assert.equal(ReadonlySpan.of([1, 2, NaN]).binarySearch(NaN), 2);
});

test("equals compares contents, and sameMemory compares places", () => {
  const items = [1, NaN, 1, NaN];
  const span = ReadonlySpan.of(items, 0, 2);
  assert.ok(span.equals(ReadonlySpan.of(items, 2)));
  assert.ok(span.equals(Float32Array.of(1, NaN)));
  assert.ok(!span.equals(items) && !span.equals([1, 2]));
  assert.ok(span.sameMemory(ReadonlySpan.unchecked(items).slice(0, 2)));
  assert.ok(
    !span.sameMemory(ReadonlySpan.of(items, 2)) && !span.sameMemory([1, NaN]),
  );

  const bytes = new Uint8Array(8);
  const middle = ReadonlySpan.of(bytes, 2, 4);
  assert.ok(middle.sameMemory(bytes.subarray(2, 6)));
  assert.ok(
    !middle.sameMemory(bytes.subarray(1, 5)) &&
      !middle.sameMemory(bytes.slice().subarray(2, 6)),
  );
});

test("a typed span hands out a real subarray", () => {
  const store = Float64Array.of(1, 2, 3);
  const view: Float64Array = ReadonlySpan.of(store, 1).subarray();
  assert.deepEqual(view, Float64Array.of(2, 3));
  assert.equal(view.buffer, store.buffer);
  assert.throws(
    () => ReadonlySpan.of([1]).subarray(),
    /^TypeError.*typed array/,
  );
});

test("a span refuses bad arguments by name", () => {
  const span = ReadonlySpan.of([1, 2, 3], 1);
  assert.throws(() => ReadonlySpan.of([1], 2), /^RangeError.*"start" is 2/);
  assert.throws(() => span.slice(1, 2), /^RangeError.*"length" is 2/);
  assert.throws(() => span.get(2), /^RangeError.*"index" is 2/);
  assert.throws(() => span.indexOf(1, -1), /^RangeError.*"start"/);
  assert.throws(() => span.copyTo([0]), /^RangeError.*"target.length" is 1/);
  assert.throws(() => span.copyTo(span as never), /^TypeError.*writable/);
  assert.throws(() => span.equals("ab" as never), /^TypeError.*"other"/);
  assert.throws(
    () => span.indexOfAny(undefined as never),
    /^TypeError.*"values"/,
  );
  assert.throws(
    () => ReadonlySpan.of(new DataView(new ArrayBuffer(1)) as never),
    /^TypeError.*"store"/,
  );
});

test("a span whose store has shrunk or been detached says so", () => {
  const items = [1, 2];
  const bytes = new Uint8Array(2);
  const spans = [ReadonlySpan.of(items), ReadonlySpan.of(bytes)];
  items.pop();
  detach(bytes);
  for (const span of spans) assert.throws(() => span.toArray(), /shrunk/);
});
