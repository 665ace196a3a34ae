import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { cutAt, CUTS } from "../memory/_testing.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import { readChunks } from "./_testing.ts";
import { streamFromBytes } from "./stream_from_bytes.ts";

test("both kinds of reader get all the bytes, and the source stays intact", async () => {
  const size = fc.integer({ min: 1, max: 20 });
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 60, size: "max" }),
      fc.option(CUTS),
      size,
      fc.option(size, { nil: undefined }),
      async (bytes, cuts, chunkSize, viewSize) => {
        const expected = [...bytes];
        const source = cuts ? ByteSequence.from(cutAt(bytes, cuts)) : bytes;
        const chunks = await readChunks(
          streamFromBytes(source, { chunkSize }),
          viewSize,
        );
        assert.deepEqual([...Buffer.concat(chunks)], expected);
        for (const chunk of chunks) {
          assert.ok(chunk.length > 0 && chunk.length <= chunkSize);
          chunk.fill(0);
        }
        assert.deepEqual([...bytes], expected);
      },
    ),
    SEEDED,
  );
});

test("a stream of bytes reads nothing ahead, and can be cancelled", async () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const reader = streamFromBytes(bytes.buffer, { chunkSize: 1 }).getReader();
  await reader.read();
  bytes[1] = 9;
  assert.deepEqual((await reader.read()).value, Uint8Array.of(9));
  await reader.cancel();
  assert.ok((await reader.read()).done);
});

test("streamFromBytes refuses bad arguments by name", () => {
  assert.throws(() => streamFromBytes("a" as never), /^TypeError.*"bytes"/);
  assert.throws(
    () => streamFromBytes(new Uint8Array(1), { chunkSize: 0 }),
    /^RangeError.*"chunkSize"/,
  );
});
