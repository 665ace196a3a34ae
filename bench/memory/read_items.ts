/** Peak memory while 5 GB stream through `readItems`, which also checks a position past 4 GiB. */
import assert from "node:assert/strict";
import process from "node:process";
import { orderFeed } from "../../examples/_order_feed.ts";
import { readItems } from "../../json/mod.ts";

let sent = 0;
let orders = 0;

/** The feed without its closing brackets, as a download that was cut off. */
function* cutOff(): Generator<Uint8Array> {
  for (const chunk of orderFeed(5e9)) {
    if (chunk.length === "]}".length) return;
    sent += chunk.length;
    yield chunk;
  }
}

let lastId = 0n;
const error = await (async () => {
  for await (const order of readItems(cutOff(), { at: "/orders" })) {
    lastId = (order as { id: bigint }).id;
    orders++;
  }
})().catch((error) => error);

assert.deepEqual([error.code, error.offset, error.column], [
  "truncated",
  sent,
  sent + 1,
]);
assert.equal(lastId, 9182736450000000499n + 1000n * BigInt(orders / 500 - 1));
const peak = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(
  `readItems, ${(sent / 1e9).toFixed(1)} GB, ${orders} items: peak ${peak} MiB`,
);
