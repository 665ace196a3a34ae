// jsdom has no web streams, and its Blob has no stream().
import * as web from "node:stream/web";
import {
  BinaryData,
  JsonDocument,
  readItems,
  ReadItemsStream,
} from "@ferrule/core";
import { expect, test } from "@jest/globals";

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

test("a jsdom Blob or File is a source", async () => {
  expect(await all(readItems(new Blob(['[1, "é"', "]"])))).toEqual([1, "é"]);
  const file = new File(['{"a": 1}'], "a.json");
  const { root } = await JsonDocument.parseStream(file);
  expect(root.toValue()).toEqual({ a: 1 });
  expect(`${await BinaryData.fromStream(file)}`).toBe('{"a": 1}');
});

test("only a stream class needs web streams, which may come after the import", async () => {
  expect(() => new ReadItemsStream()).toThrow("has no TransformStream");
  const { ReadableStream, TransformStream } = web;
  Object.assign(globalThis, { ReadableStream, TransformStream });
  const stream = new ReadItemsStream();
  expect(stream).toBeInstanceOf(TransformStream);
  const bytes = ReadableStream.from([
    BinaryData.fromString("[4, 5]").toBytes(),
  ]);
  expect(await all(bytes.pipeThrough(stream))).toEqual([4, 5]);
});
