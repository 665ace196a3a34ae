import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync } from "node:zlib";
import { NEEDS_NET } from "../_tools/testing.ts";
import { cutAt } from "../memory/_testing.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import {
  BinaryData,
  MemoryStream,
  streamFromBytes,
  streamFromText,
} from "./mod.ts";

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
