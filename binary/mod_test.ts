import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { detach } from "../memory/_testing.ts";
import {
  BinaryData,
  MemoryStream,
  streamFromBytes,
  streamFromText,
  writableToBuffer,
} from "./mod.ts";

test("a bare value in place of options is refused", async () => {
  const data = BinaryData.fromHex("00");
  const bytes = data.toBytes();
  for (const value of ["utf-16le", 1024, true, new AbortController().signal]) {
    const bare = value as never;
    for (
      const use of [
        () => data.toString(bare),
        () => data.toBytes(bare),
        () => data.toStream(bare),
        () => BinaryData.fromString("a", bare),
        () => BinaryData.fromJson(1, undefined, bare),
        () => BinaryData.fromStream([bytes], bare),
        () => BinaryData.fromBlob(data.toBlob(), bare),
        () => BinaryData.fromResponse(new Response("a"), bare),
        () => streamFromText("a", bare),
        () => new MemoryStream(bare),
        () => MemoryStream.fromBytes(bytes, bare),
      ]
    ) {
      await assert.rejects(async () => await use(), /^TypeError.*"options"/);
    }
  }
});

test("memory that was detached is an error, and not empty", async () => {
  const bytes = Uint8Array.of(49, 50);
  const data = BinaryData.fromBytes(bytes);
  const file = MemoryStream.fromBytes(bytes, { writable: true });
  const sink = writableToBuffer(bytes);
  detach(bytes);
  for (
    const use of [
      () => data.toString(),
      () => data.toBytes(),
      () => data.toJSON(),
      () => data.toHex(),
      () => data.toBlob(),
      () => data.toStream(),
      () => data.equals(new Uint8Array(0)),
      () => file.read(new Uint8Array(1)),
      () => file.write(Uint8Array.of(1)),
      () => file.toBinaryData(),
      () => sink.written,
      () => sink.getWriter().write(Uint8Array.of(1)),
      () => BinaryData.fromBytes(bytes),
      () => BinaryData.fromStream(bytes),
      () => streamFromBytes(bytes),
      () => new MemoryStream().write(bytes),
    ]
  ) {
    await assert.rejects(async () => await use(), /^TypeError.* been detached/);
  }
  assert.equal(inspect(data), "BinaryData(2 bytes) (detached)");
});
