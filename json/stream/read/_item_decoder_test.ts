import assert from "node:assert/strict";
import { test } from "node:test";
import { all, chunked } from "../../_testing.ts";
import { bytesScanned, NEEDS_KERNEL } from "../../kernel/_testing.ts";
import { BatchSize, longStream } from "./_item_decoder.ts";
import { readItems } from "./read_items.ts";
import { readLines } from "./read_lines.ts";

test("batches get small once a stream is long, unless its items are large", () => {
  const size = new BatchSize();
  size.note(1000, longStream.fromBytes - 1);
  assert.equal(size.bytes, Infinity);
  size.note(600, 60_000);
  assert.ok(size.bytes < 10_000);
  size.note(12, 60_000);
  assert.ok(size.bytes > 65_536);
});

test("a long stream gives the same items, whatever their sizes", async () => {
  const rows = [0, 2000, 4100, 9000, 70_000].flatMap((length) => [
    ...Array.from({ length: 2000 }, (_, id) => ({ id })),
    { text: "x".repeat(length), list: Array(length).fill(0) },
    { text: "x".repeat(length) },
  ]);
  const texts = rows.map((row) => JSON.stringify(row));
  const { fromBytes } = longStream;
  longStream.fromBytes = 1;
  try {
    assert.deepEqual(await all(readItems(chunked(`[${texts}]`, 65_536))), rows);
    const lines = () =>
      all(readLines(chunked(`${texts.join("\n")}\n`, 65_536)));
    assert.deepEqual(await lines(), rows);
    // A line that is longer than a batch still needs no index.
    if (!NEEDS_KERNEL.skip) assert.equal((await bytesScanned(lines)).index, 0);
  } finally {
    longStream.fromBytes = fromBytes;
  }
});
