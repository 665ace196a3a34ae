/** The peak memory of sending ten million rows from an async generator to a slow sink. */
import assert from "node:assert/strict";
import process from "node:process";
import { serializeToStream } from "../../json/stream/write/serialize_to_stream.ts";

const MB = 1e6;
const ROWS = 10_000_000;
const OPEN_BRACE = 0x7b;

async function* rows(): AsyncGenerator<unknown> {
  for (let id = 0; id < ROWS; id++) {
    yield { id, name: `row ${id}`, price: id % 10_000 / 100, paid: id % 2 > 0 };
  }
}

let bytes = 0;
let objects = 0;
let last: Uint8Array | undefined;
await serializeToStream({ rows: rows() }).pipeTo(
  new WritableStream({
    async write(chunk): Promise<void> {
      for (let i = 0; i < chunk.length; i++) {
        if (chunk[i] === OPEN_BRACE) objects++;
      }
      bytes += chunk.length;
      last = chunk;
      await new Promise((resolve) => setTimeout(resolve, 1));
    },
  }),
);
assert.equal(objects, ROWS + 1);
assert.match(
  new TextDecoder().decode(last),
  /"row 9999999","price":99.99,"paid":true}]}$/,
);

const peak = process.resourceUsage().maxRSS * 1024;
console.log(
  `serializeToStream, ten million rows (${
    (bytes / MB).toFixed(0)
  } MB) to a slow sink: ` +
    `peak ${(peak / MB).toFixed(0)} MB`,
);
