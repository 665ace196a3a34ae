/** Peak memory while `queryStream` filters 5 GB: `query_stream.ts [PATH]`, where the path selects the same customers. */
import assert from "node:assert/strict";
import process from "node:process";
import { orderFeed } from "../../examples/_order_feed.ts";
import { queryStream, readItems } from "../../json/mod.ts";

const path = process.argv[2] ?? "$.orders[?@.cents > 89000].customer";

// The feed repeats one block of orders, with new ids.
let blockSize = 0;
let perBlock = 0;
for await (const order of readItems(orderFeed(1), { at: "/orders" })) {
  blockSize++;
  if ((order as { cents: number }).cents > 89_000) perBlock++;
}

let bytes = 0;
let matches = 0;
let last = "";
for await (
  const { pointer } of queryStream(orderFeed(5e9), path, {
    onProgress: (read) => bytes = read,
  })
) {
  matches++;
  last = pointer;
}

const blocks = Math.ceil((Number(last.split("/")[2]) + 1) / blockSize);
assert.ok(bytes >= 5e9);
assert.equal(matches, blocks * perBlock);
const peak = Math.round(process.resourceUsage().maxRSS * 1024 / 1e6);
console.log(
  `queryStream, ${
    (bytes / 1e9).toFixed(1)
  } GB, ${matches} matches: peak ${peak} MB`,
);
