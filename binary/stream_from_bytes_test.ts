import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync } from "node:zlib";
import { NEEDS_NET, SEEDED } from "../_tools/testing.ts";
import { cutAt, CUTS } from "../memory/_testing.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import { readChunks } from "./_testing.ts";
import { BinaryData, MemoryStream, streamFromText } from "./mod.ts";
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

type Consume = (
  stream: ReadableStream<Uint8Array<ArrayBuffer>>,
) => Promise<string>;

/** Feeds `consume` from every factory. The short text is cut from Buffer's shared pool. */
async function feed(consume: Consume): Promise<void> {
  for (const text of ["", "pooled é😀", "long é😀".repeat(20_000)]) {
    const neighbour = Buffer.from("neighbour");
    const bytes = Buffer.from(text);
    for (
      const stream of [
        streamFromText(text),
        streamFromBytes(bytes),
        streamFromBytes(ByteSequence.from(cutAt(bytes, [3, 8, 70_000]))),
        BinaryData.fromBytes(bytes).toStream(),
        MemoryStream.fromBytes(bytes).readable,
      ]
    ) assert.equal(await consume(stream), text);
    assert.equal(`${neighbour}${bytes}`, `neighbour${text}`);
  }
}

test("the streams feed a Response", () =>
  feed((stream) => new Response(stream).text()));

test("the streams feed a CompressionStream", () =>
  feed(async (stream) => {
    const zipped = new Response(
      stream.pipeThrough(new CompressionStream("gzip")),
    );
    return gunzipSync(await zipped.arrayBuffer()).toString();
  }));

test("the streams feed an upload", NEEDS_NET, async () => {
  const server = createServer(async (request, response) => {
    const body = await BinaryData.fromStream(request);
    response.setHeader("connection", "close").end(body.toBytes());
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  try {
    await feed(async (body) => {
      const init = { method: "POST", body, duplex: "half" };
      return await (await fetch(url, init)).text();
    });
  } finally {
    await new Promise((resolve) => server.close(resolve));
  }
});
