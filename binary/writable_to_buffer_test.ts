import assert from "node:assert/strict";
import { test } from "node:test";
import { bytesOf } from "../memory/_testing.ts";
import { streamFromText } from "./stream_from_text.ts";
import { writableToBuffer } from "./writable_to_buffer.ts";

test("a fixed buffer takes what fits, and overflow is an error", async () => {
  for (const text of ["ab", "abc", "abcd"]) {
    const memory = bytesOf(".....");
    const sink = writableToBuffer(memory.subarray(1, 4));
    const piped = streamFromText(text, { chunkSize: 2 }).pipeTo(sink);
    if (text.length <= 3) await piped;
    else await assert.rejects(piped, /^RangeError.*1 of these 2 fitted/);
    assert.deepEqual(sink.written, bytesOf(text.slice(0, 3)));
    assert.deepEqual(memory, bytesOf(`.${text.slice(0, 3)}`.padEnd(5, ".")));
  }
});

test("writableToBuffer refuses what is not bytes", async () => {
  assert.throws(() => writableToBuffer(4 as never), /^TypeError.*"buffer"/);
  const writer = writableToBuffer(new ArrayBuffer(4)).getWriter();
  await assert.rejects(writer.write("12" as never), /^TypeError.*"chunk"/);
});
