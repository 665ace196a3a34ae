/** Filters a gzipped export into JSON Lines, in flat memory, leaving each order as it was written. */
import assert from "node:assert/strict";
import { streamFromBytes } from "@ferrule/core/binary";
import {
  type JsonElement,
  readItems,
  readLines,
  writeLines,
} from "@ferrule/core/json";
import { ByteSequence } from "@ferrule/core/memory";
import { orderFeed } from "./_order_feed.ts";

async function* refunds(
  gzipped: ReadableStream<BufferSource>,
): AsyncGenerator<JsonElement> {
  const text = gzipped.pipeThrough(new DecompressionStream("gzip"));
  // Elements decode only what is asked for: here, one string of each order.
  for await (const order of readItems(text, { at: "/orders", as: "element" })) {
    if (order.require("state").getString() === "refunded") yield order;
  }
}

// Stands in for a file or a response body.
const gzipped = streamFromBytes(ByteSequence.from(orderFeed(5e6))).pipeThrough(
  new CompressionStream("gzip"),
);
const lines = writeLines(refunds(gzipped));

// A real program would now pipe `lines` to a file.
let count = 0;
for await (const order of readLines(lines)) {
  assert.equal((order as { state: string }).state, "refunded");
  count++;
}
console.log(`${count} refunds`);
assert.ok(count > 10_000);
