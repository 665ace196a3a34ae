import {
  BinaryData,
  BufferWriter,
  deserialize,
  JsonError,
  MemoryStream,
  readItems,
  ReadItemsStream,
  readLines,
  serialize,
  serializeToStream,
  streamFromBytes,
  streamFromText,
  stringify,
  writableToWriter,
  writeLines,
  WriteLinesStream,
} from "@ferrule/core";
import { assertEquals, assertRejects } from "@std/assert";
import {
  Buffer,
  LimitedBytesTransformStream,
  TextLineStream,
  toText,
} from "@std/streams";
import { describe, it } from "@std/testing/bdd";
import { Samples } from "./_samples.ts";

const rows = new Samples().rows(3000);
const json = serialize(rows);

describe("Buffer", () => {
  it("takes a serialized stream, and gives it back to ReadItemsStream", async () => {
    const buffer = new Buffer();
    await serializeToStream({ rows }).pipeTo(buffer.writable);
    const items = buffer.readable.pipeThrough(
      new ReadItemsStream({ at: "/rows" }),
    );
    assertEquals(await Array.fromAsync(items), rows);
  });

  it("takes WriteLinesStream's lines, and gives them back to readLines", async () => {
    const buffer = new Buffer();
    await ReadableStream.from(rows).pipeThrough(new WriteLinesStream()).pipeTo(
      buffer.writable,
    );
    assertEquals(await Array.fromAsync(readLines(buffer.readable)), rows);
  });

  it("pipes to and from a MemoryStream, and into a BufferWriter", async () => {
    const file = new MemoryStream();
    await new Buffer(json.slice()).readable.pipeTo(file.writable);
    file.seekSync(0, "start");
    const buffer = new Buffer();
    await file.readable.pipeTo(buffer.writable);
    const writer = new BufferWriter();
    await buffer.readable.pipeTo(writableToWriter(writer));
    assertEquals(writer.written, json);
  });
});

describe("TextLineStream", () => {
  it("finds one line for each item of writeLines", async () => {
    const lines = writeLines(rows).pipeThrough(new TextDecoderStream())
      .pipeThrough(new TextLineStream());
    assertEquals(
      await Array.fromAsync(lines, (line) => deserialize(line)),
      rows,
    );
  });
});

describe("LimitedBytesTransformStream", () => {
  const limited = (error: boolean) =>
    streamFromBytes(json, { chunkSize: 1000 }).pipeThrough(
      new LimitedBytesTransformStream(10_000, { error }),
    );

  it("cuts a feed short, which gives the whole items and then a truncated error", async () => {
    const items: unknown[] = [];
    const error = await assertRejects(async () => {
      for await (const item of readItems(limited(false))) items.push(item);
    }, JsonError);
    const whole =
      json.subarray(0, 10_000).filter((byte) => byte === "}".charCodeAt(0))
        .length;
    assertEquals(items, rows.slice(0, whole));
    assertEquals([error.code, error.offset], ["truncated", 10_000]);
  });

  it("fails with its own error, which reaches the caller", async () => {
    await assertRejects(
      () => Array.fromAsync(readItems(limited(true))),
      RangeError,
      "10000",
    );
    await assertRejects(
      () => BinaryData.fromStream(limited(true)),
      RangeError,
      "10000",
    );
  });
});

describe("toText", () => {
  it("reads each of the streams that make bytes", async () => {
    const text = stringify(rows);
    assertEquals(await toText(serializeToStream(rows)), text);
    assertEquals(await toText(streamFromText(text, { chunkSize: 333 })), text);
    assertEquals(
      await toText(BinaryData.fromBytes(json).toStream({ chunkSize: 333 })),
      text,
    );
  });
});
