/** Node's file streams and Buffers are sources as they are, with no cast or adapter. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { BinaryData, deserialize, readItems, readLines } from "@ferrule/core";

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

const PATH = "package.json";
const file = readFileSync(PATH);
const expected = JSON.parse(file.toString());
const open = () => createReadStream(PATH, { highWaterMark: 7 });

assert.deepEqual(deserialize(file), expected);
assert.ok((await BinaryData.fromStream(open())).equals(file));
assert.deepEqual(
  await all(readItems(open(), { members: true })),
  Object.entries(expected),
);

// A short Buffer is a window on a pool that it shares with others.
const lines = [Buffer.from("[1]\n[2"), Buffer.from("]\n")];
assert.deepEqual(await all(readLines(Readable.from(lines))), [[1], [2]]);
assert.deepEqual(await all(readLines(Buffer.concat(lines))), [[1], [2]]);
