import assert from "node:assert/strict";
import { test } from "node:test";
import { BufferWriter } from "../memory/buffer_writer.ts";
import { writableToWriter } from "./writable_to_writer.ts";

test("a writer gets a copy of each chunk, after what it held", async () => {
  const buffer = new BufferWriter();
  const chunk = Uint8Array.of(1);
  buffer.write(chunk);
  const writer = writableToWriter(buffer).getWriter();
  await writer.write(chunk.fill(2));
  await writer.write(chunk.fill(3));
  await assert.rejects(writer.write("4" as never), /^TypeError.*"chunk"/);
  assert.deepEqual(buffer.written, Uint8Array.of(1, 2, 3));
  assert.throws(() => writableToWriter([] as never), /^TypeError.*"writer"/);
});
