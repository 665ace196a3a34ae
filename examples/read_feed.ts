/**
 * Totals a generated order feed of 100 MB and compares that with `JSON.parse`,
 * or counts the items of your own JSON or JSON Lines file, or prints what a
 * JSONPath selects from it:
 * `read_feed.ts [FILE [POINTER | PATH]]`.
 */
import process from "node:process";
import { inspect } from "node:util";
import {
  JsonError,
  readItems,
  readLines,
  readValues,
} from "@ferrule/core/json";
import { orderFeed } from "./_order_feed.ts";
import { printMatches } from "./_print_matches.ts";
import { readFile } from "./_read_file.ts";

let bytesRead = 0;
let peakMemory = process.memoryUsage.rss();

const megabytes = (bytes: number): number => Math.floor(bytes / 1e6);

function onProgress(bytes: number): void {
  if (megabytes(bytes) > megabytes(bytesRead)) {
    peakMemory = Math.max(peakMemory, process.memoryUsage.rss());
    if (process.stderr.isTTY) process.stderr.write(`${megabytes(bytes)} MB\r`);
  }
  bytesRead = bytes;
}

const FEED_BYTES = 100e6;

const speedOf = (seconds: number): string =>
  `${seconds.toFixed(2)} s, ${megabytes(bytesRead / seconds)} MB/s`;

async function totalOrders(): Promise<string> {
  let count = 0;
  let cents = 0;
  let lastId = 0n;
  for await (
    const item of readItems(orderFeed(FEED_BYTES), {
      at: "/orders",
      onProgress,
    })
  ) {
    const order = item as { id: bigint; cents: number };
    count++;
    cents += order.cents;
    lastId = order.id;
  }
  return `${count} orders, EUR ${
    (cents / 100).toFixed(2)
  } in all; the last id is ${lastId}`;
}

/** What the built-ins make of the same feed. */
async function compareWithJsonParse(): Promise<string> {
  const start = performance.now();
  const decoder = new TextDecoder();
  let text = "";
  for (const chunk of orderFeed(FEED_BYTES)) {
    text += decoder.decode(chunk, { stream: true });
  }
  const { orders }: { orders: { id: number }[] } = JSON.parse(text);
  const seconds = (performance.now() - start) / 1000;
  const memory = megabytes(process.memoryUsage.rss());

  let count = 0;
  let wrong = 0;
  for await (
    const order of readItems(orderFeed(FEED_BYTES), { at: "/orders" })
  ) {
    if ((order as { id: bigint }).id !== BigInt(orders[count++]!.id)) wrong++;
  }
  return `Decoding and JSON.parse: ${
    speedOf(seconds)
  }, ${memory} MB of memory, and ${wrong} of the ${count} ids wrong`;
}

async function summarize(
  items: AsyncIterable<unknown>,
  noun: string,
): Promise<string> {
  let count = 0;
  let first = "";
  for await (const item of items) {
    if (count++ === 0) {
      first = `; the first is ${
        inspect(item, { depth: 1, maxArrayLength: 8 })
      }`;
    }
  }
  return `${count} ${noun}${count === 1 ? "" : "s"}${first}`;
}

async function countFile(path: string, at?: string): Promise<string> {
  const lines = () =>
    summarize(readLines(readFile(path), { onProgress }), "line");
  if (at === undefined && /\.(jsonl|ndjson)(\.gz)?$/i.test(path)) {
    return lines();
  }
  try {
    return await summarize(
      readItems(readFile(path), { at, onProgress }),
      "item",
    );
  } catch (error) {
    // A scalar is one line, and JSON Lines fails outside any item, where its second line starts.
    const mayBeLines = error instanceof JsonError && error.pointer === "" &&
      (error.code === "type" || error.code === "syntax");
    if (!mayBeLines || at !== undefined) throw error;
    // The reader that got further is the one that knows what is wrong.
    return await lines().catch((other) => {
      // Values that are joined, indented or in a sequence go wrong on the first line.
      if (other.line > 1) throw other;
      return summarize(readValues(readFile(path), { onProgress }), "value");
    }).catch((other) => {
      throw other.offset > error.offset! ? other : error;
    });
  }
}

async function printSummary(file?: string, at?: string): Promise<void> {
  const start = performance.now();
  const summary = await (file ? countFile(file, at) : totalOrders());
  const seconds = (performance.now() - start) / 1000;
  console.log(summary);
  console.log(
    `Ferrule: ${bytesRead} bytes in ${speedOf(seconds)}, peak memory ${
      megabytes(peakMemory)
    } MB`,
  );
  if (!file) console.log(await compareWithJsonParse());
}

const [file, where] = process.argv.slice(2).filter((argument) =>
  argument !== "--"
);
try {
  if (file && where && !where.startsWith("/")) await printMatches(file, where);
  else await printSummary(file, where);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
