import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import {
  type Builder,
  collect,
  collectAsync,
  comparers,
  Dictionary,
  HashSet,
  List,
  PriorityQueue,
} from "./mod.ts";

class Total {
  value = 0;

  static builder(options: { limit?: number } = {}): Builder<number, Total> {
    const total = new Total();
    return {
      add(item) {
        total.value += item;
        assert.ok(total.value <= (options.limit ?? Infinity), "over the limit");
      },
      build: () => total,
    };
  }
}

test("collect fills the built-in collections, with their types", () => {
  const items = Array.from({ length: 50 }, (_, i) => i % 20);
  assert.deepEqual(collect(items.values(), Array) satisfies number[], items);
  assert.deepEqual(collect(items, Set) satisfies Set<number>, new Set(items));
  assert.deepEqual(
    collect(items.entries(), Map) satisfies Map<number, number>,
    new Map(items.entries()),
  );
  const floats: Float32Array = collect(items, Float32Array);
  assert.deepEqual(floats, Float32Array.from(items));
  assert.equal(floats.buffer.byteLength, 200);
  assert.deepEqual(collect([1n], BigInt64Array), BigInt64Array.of(1n));
  class Row extends Array<number> {}
  assert.deepEqual(collect([1, 2], Row), Row.of(1, 2));
});

test("collect fills this module's collections and a user's class", () => {
  assert.equal(collect([1], List).get(0).toFixed(1), "1.0");
  assert.equal(
    collect(new Map([["a", 1]]), Dictionary).get("a")?.toFixed(1),
    "1.0",
  );
  assert.equal(
    collect(["a", "A"], HashSet, { comparer: comparers.ignoreCase }).size,
    1,
  );
  const headers = collect(new Map([["a", 1]]), Dictionary, {
    comparer: comparers.ignoreCase,
  });
  assert.equal(headers.get("A"), 1);
  const greatest = collect(["a", "b"].entries(), PriorityQueue, {
    compare: (a, b) => b.localeCompare(a),
  });
  assert.equal(greatest.pop(), 1);
  assert.equal(collect([1, 2, 3], Total).value, 6);
});

test("collect refuses what it cannot fill", () => {
  assert.throws(() => collect([1], Date as never), /"Target"/);
  assert.throws(() => collect([1], undefined as never), /"Target"/);
  assert.throws(() => collect([1], Set, {} as never), /"options"/);
  assert.throws(() => collect(["ab"], Map as never), /"entry"/);
});

test("collectAsync reads streams and async iterables", async () => {
  async function* numbers() {
    yield* [1, 2];
  }
  assert.deepEqual(
    await collectAsync(numbers(), Int8Array),
    Int8Array.of(1, 2),
  );
  const chunks = await collectAsync(new Blob(["hi"]).stream(), List);
  assert.deepEqual([...chunks].flatMap((chunk) => [...chunk]), [104, 105]);
});

test("collectAsync cancels its stream when the builder throws", async () => {
  let cancelled = false;
  const endless = new ReadableStream<number>({
    pull: (controller) => controller.enqueue(1),
    cancel: () => void (cancelled = true),
  });
  await assert.rejects(
    collectAsync(endless, Total, { limit: 5 }),
    /over the limit/,
  );
  assert.deepEqual([cancelled, endless.locked], [true, false]);
});

test("collect fills a Node Buffer", () => {
  assert.equal(String(collect([104, 105], Buffer as never)), "hi");
});
