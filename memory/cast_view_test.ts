import assert from "node:assert/strict";
import { test } from "node:test";
import { castView } from "./cast_view.ts";

test("a cast shares exactly the memory of its source", () => {
  const bytes = new Uint8Array(16);
  const words = castView(bytes.subarray(4, 12), Int32Array);
  words.fill(-1);
  assert.equal(bytes.join(), "0,0,0,0,255,255,255,255,255,255,255,255,0,0,0,0");
  assert.equal(castView(words, DataView).getBigInt64(0), -1n);
  assert.equal(castView(bytes.buffer, Float64Array).length, 2);
});

test("a cast refuses bad alignment, a part of an item and what is no view", () => {
  const bytes = new Uint8Array(16);
  assert.throws(
    () => castView(bytes.subarray(1, 9), Uint32Array),
    /^RangeError.*byteOffset" is 1 .* multiple of 4/,
  );
  assert.throws(
    () => castView(bytes.subarray(0, 6), Uint32Array),
    /^RangeError.*byteLength" is 6 .* multiple of 4/,
  );
  assert.throws(
    () => castView([1] as never, Uint8Array),
    /^TypeError.*"source"/,
  );
  assert.throws(() => castView(bytes, Array as never), /^TypeError.*"Type"/);
});
