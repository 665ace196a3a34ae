import assert from "node:assert/strict";
import { test } from "node:test";
import { detach } from "./_testing.ts";
import { BufferPool } from "./buffer_pool.ts";

test("a lease is a whole size class, and is reused once given back", () => {
  const pool = new BufferPool();
  for (
    const [asked, size] of [[0, 64], [64, 64], [65, 128], [4096, 4096], [
      4097,
      8192,
    ]]
  ) {
    const lease = pool.rent(asked);
    const { bytes } = lease;
    assert.deepEqual([bytes.length, bytes.buffer.byteLength], [size, size]);
    lease[Symbol.dispose]();
    assert.equal(pool.rent(size).bytes, bytes);
  }
  assert.equal(BufferPool.shared, BufferPool.shared);
});

test("disposing twice never gives two renters one buffer", () => {
  const pool = new BufferPool();
  const stale = pool.rent(100);
  stale.dispose();
  stale.dispose();
  const first = pool.rent(100);
  stale.dispose();
  assert.notEqual(pool.rent(100).bytes, first.bytes);
  assert.throws(() => stale.bytes, /^TypeError.*disposed/);
});

test("a pool keeps no more than its cap, and nothing after trim", () => {
  const pool = new BufferPool({ maxRetainedBytes: 300 });
  for (const lease of [128, 128, 128].map((size) => pool.rent(size))) {
    lease.dispose();
  }
  assert.equal(pool.retainedBytes, 256);
  const { bytes } = pool.rent(128);
  assert.deepEqual([bytes.length, pool.retainedBytes], [128, 128]);
  pool.trim();
  pool.rent(128);
  assert.equal(pool.retainedBytes, 0);
});

test("a pool clears only when asked", () => {
  for (const clear of [false, true]) {
    const pool = new BufferPool({ clear, maxRetainedBytes: Infinity });
    const lease = pool.rent(1);
    lease.bytes.fill(7);
    lease.dispose();
    assert.deepEqual(
      pool.rent(1).bytes,
      new Uint8Array(64).fill(clear ? 0 : 7),
    );
  }
});

test("a buffer that was transferred away is not lent again", () => {
  const pool = new BufferPool({ clear: true });
  const lease = pool.rent(1);
  detach(lease.bytes);
  lease.dispose();
  assert.equal(pool.rent(1).bytes.length, 64);
});

test("a pool refuses bad sizes", () => {
  assert.throws(() => new BufferPool().rent(1.5), /^RangeError.*"minLength"/);
  assert.throws(
    () => new BufferPool({ maxRetainedBytes: NaN }),
    /^RangeError.*"maxRetainedBytes"/,
  );
});
