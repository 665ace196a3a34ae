import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { BufferWriter } from "../../memory/buffer_writer.ts";
import { utf8 } from "../_testing.ts";
import { pause, textOf } from "../writer/_testing.ts";
import { JsonWriter } from "./json_writer.ts";

test("flush appends to a BufferWriter at once", async () => {
  const to = new BufferWriter();
  to.write(utf8("data: "));
  const writer = new JsonWriter({ to }).startArray().number(12);
  assert.deepEqual([writer.bytesPending, writer.bytesCommitted], [3, 0]);
  const flushed = writer.flush();
  assert.deepEqual([writer.bytesPending, writer.bytesCommitted], [0, 3]);
  await flushed;
  await writer.null().endArray().flush();
  assert.throws(() => writer.toBytes(), /call flush\(\)/);
  await writer.reset().number(1).flush();
  const other = new BufferWriter();
  await writer.reset({ to: other }).number(2).flush();
  assert.deepEqual([
    textOf(to.written),
    textOf(other.written),
    writer.bytesCommitted,
  ], ["data: [12,null]1", "2", 1]);
});

test("flush waits for a stream, keeps order, and leaves it open and unlocked", async () => {
  const chunks: Uint8Array[] = [];
  let open!: () => void;
  const gate = new Promise<void>((resolve) => open = resolve);
  const to = new WritableStream<Uint8Array>({
    write: (chunk) => gate.then(() => void chunks.push(chunk)),
  });
  const writer = new JsonWriter({ to }).startArray().string(
    "a".repeat(100_000),
  );
  const flushes = [writer.flush(), writer.null().endArray().flush()];
  await pause();
  assert.deepEqual([writer.bytesPending, writer.bytesCommitted], [0, 0]);
  open();
  await Promise.all(flushes);
  assert.equal(
    textOf(Buffer.concat(chunks)),
    `["${"a".repeat(100_000)}",null]`,
  );
  assert.deepEqual(chunks.map(({ length }) => length), [65_536, 34_467, 6]);
  assert.equal(writer.bytesCommitted, 100_009);
  await to.close();
});

test("after a failed flush nothing more is sent", async () => {
  const chunks: Uint8Array[] = [];
  const to = new WritableStream<Uint8Array>({
    write: (chunk) => void chunks.push(chunk),
  });
  const writer = new JsonWriter({ to });
  const lock = to.getWriter();
  await assert.rejects(writer.startArray().flush(), TypeError);
  lock.releaseLock();
  await assert.rejects(writer.endArray().flush(), TypeError);
  assert.deepEqual([chunks, writer.bytesCommitted], [[], 0]);
});
