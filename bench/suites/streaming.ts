/** Reading items and lines from a `ReadableStream`. */
import assert from "node:assert/strict";
import { parseChunked } from "@discoveryjs/json-ext";
import { JSONParser } from "@streamparser/json";
import { chain } from "stream-chain/web";
import { pick } from "stream-json/web/filters/pick.js";
import { parser } from "stream-json/web/parser.js";
import { streamArray } from "stream-json/web/streamers/stream-array.js";
import { readItems, readLines } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { corpusFile, decode, encode, streamOf } from "../data.ts";
import { FEEDS, wrapped } from "./_feeds.ts";

/** Counts items and keeps the last, so that every contender's result can be checked. */
class Tally {
  count = 0;
  last: unknown;

  add(item: unknown): void {
    this.count++;
    this.last = item;
  }

  static async of(items: AsyncIterable<unknown>): Promise<Tally> {
    const tally = new Tally();
    for await (const item of items) tally.add(item);
    return tally;
  }

  /** Checks against the items' texts. Peers round big integers, so those are compared rounded. */
  check(texts: string[]): void {
    const rounded = JSON.stringify(
      this.last,
      (_, value) => typeof value === "bigint" ? Number(value) : value,
    );
    assert.equal(this.count, texts.length);
    assert.deepEqual(JSON.parse(rounded), JSON.parse(texts.at(-1)!));
  }
}

async function* textOf(bytes: Uint8Array): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of streamOf(bytes)) {
    yield decoder.decode(chunk, { stream: true });
  }
}

/** Bun's own parser of JSON Lines, where there is one. */
const JSONL = (globalThis as {
  Bun?: {
    JSONL?: {
      parseChunk(bytes: Uint8Array): { values: unknown[]; read: number };
    };
  };
}).Bun?.JSONL;

async function withBunJsonl(bytes: Uint8Array): Promise<Tally> {
  const tally = new Tally();
  let rest = new Uint8Array(0);
  for await (const chunk of streamOf(bytes)) {
    const input = new Uint8Array(rest.length + chunk.length);
    input.set(rest);
    input.set(chunk, rest.length);
    const { values, read } = JSONL!.parseChunk(input);
    for (const value of values) tally.add(value);
    rest = input.subarray(read);
  }
  return tally;
}

function items(name: string, load: () => string[]): Comparison {
  return {
    name: `readItems: ${name}`,
    prepare() {
      const texts = load();
      const bytes = wrapped(texts);
      const text = decode(bytes);
      return {
        ferrule: () => Tally.of(readItems(streamOf(bytes), { at: "/rows" })),
        peers: {
          "JSON.parse"() {
            const tally = new Tally();
            for (const row of JSON.parse(text).rows) tally.add(row);
            return tally;
          },
          async "stream-json"() {
            const tally = new Tally();
            const rows = chain([
              parser({ streamValues: false }),
              pick({ filter: "rows" }),
              streamArray(),
              ({ value }: { value: unknown }) => tally.add(value),
            ]);
            const drained = rows.readable!.pipeTo(new WritableStream());
            const writer = rows.writable!.getWriter();
            for await (const text of textOf(bytes)) await writer.write(text);
            await Promise.all([writer.close(), drained]);
            return tally;
          },
          async "@streamparser/json"() {
            const tally = new Tally();
            const rows = new JSONParser({
              paths: ["$.rows.*"],
              keepStack: false,
            });
            rows.onValue = ({ value }) => tally.add(value);
            for await (const chunk of streamOf(bytes)) rows.write(chunk);
            return tally;
          },
          // It takes chunks, but gives no item until it has built the whole document.
          async "json-ext (whole value)"() {
            const tally = new Tally();
            for (const row of (await parseChunked(streamOf(bytes))).rows) {
              tally.add(row);
            }
            return tally;
          },
        },
        check: (tally) => (tally as Tally).check(texts),
      };
    },
  };
}

function lines(name: string, load: () => string[]): Comparison {
  return {
    name: `readLines: ${name}`,
    prepare() {
      const texts = load();
      const bytes = encode(texts.join("\n") + "\n");
      return {
        ferrule: () => Tally.of(readLines(streamOf(bytes))),
        peers: {
          ...JSONL && { "Bun.JSONL": () => withBunJsonl(bytes) },
          async "split and JSON.parse, in one loop"() {
            const tally = new Tally();
            let rest = "";
            for await (const text of textOf(bytes)) {
              const parts = (rest + text).split("\n");
              rest = parts.pop()!;
              for (const line of parts) tally.add(JSON.parse(line));
            }
            return tally;
          },
        },
        check: (tally) => (tally as Tally).check(texts),
      };
    },
  };
}

const phones = corpusFile("amazon_cellphones.ndjson");

export const comparisons: Comparison[] = [
  ...FEEDS.map(([name, load]) => items(name, load)),
  ...FEEDS.map(([name, load]) => lines(name, load)),
  ...(phones
    ? [
      lines(
        "amazon_cellphones.ndjson",
        () => decode(phones).trim().split("\n"),
      ),
    ]
    : []),
];
