/** How much streaming a 200 MB string adds to the memory that the string takes. */
import assert from "node:assert/strict";
import process from "node:process";
import { streamFromText } from "../../binary/mod.ts";

const MB = 1e6;
const LINE = "0123456789 abcdefgh\n";
const text = LINE.repeat(200 * MB / LINE.length);
// An engine builds a repeated string only when it is first searched.
assert.equal(text.search(/!/), -1);

const before = process.memoryUsage().rss;
const reader = streamFromText(text).getReader();
let total = 0;
for (let step; !(step = await reader.read()).done;) {
  assert.equal(step.value[0], text.charCodeAt(total));
  total += step.value.length;
}
assert.equal(total, text.length);

const peak = process.resourceUsage().maxRSS * 1024;
console.log(
  `streamFromText, 200 MB: peak ${(peak / MB).toFixed(0)} MB, of which ` +
    `streaming added ${((peak - before) / MB).toFixed(1)} MB`,
);
