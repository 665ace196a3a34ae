/** Reading items and lines from a `ReadableStream`. */
import assert from "node:assert/strict";
import { parseChunked } from "@discoveryjs/json-ext";
import { JSONParser } from "@streamparser/json";
import { chain } from "stream-chain/web";
import { pick } from "stream-json/web/filters/pick.js";
import { parser } from "stream-json/web/parser.js";
import { streamArray } from "stream-json/web/streamers/stream-array.js";
import { JsonDocument, readItems, readLines } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import {
  corpusFile,
  decode,
  encode,
  records,
  streamOf,
  tweets,
} from "../data.ts";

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

function tweetTexts(): string[] {
  const statuses = JsonDocument.parse(tweets()).root.require("statuses");
  const minified = [...statuses].map((tweet) =>
    tweet.rawText().replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1")
  );
  return Array.from({ length: 4 }, () => minified).flat();
}

function recordTexts(): string[] {
  return records(20_000).map((record) => JSON.stringify(record));
}

function items(name: string, load: () => string[]): Comparison {
  return {
    name: `readItems: ${name}`,
    prepare() {
      const texts = load();
      const bytes = encode(`{"rows":[${texts.join(",")}]}`);
      return {
        ferrule: () => Tally.of(readItems(streamOf(bytes), { at: "/rows" })),
        peers: {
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
      async function* splitAndParse(): AsyncGenerator<unknown> {
        let rest = "";
        for await (const text of textOf(bytes)) {
          const parts = (rest + text).split("\n");
          rest = parts.pop()!;
          for (const line of parts) yield JSON.parse(line);
        }
      }
      return {
        ferrule: () => Tally.of(readLines(streamOf(bytes))),
        peers: {
          "split and JSON.parse, as a generator": () =>
            Tally.of(splitAndParse()),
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
  items("tweets", tweetTexts),
  items("100-byte records", recordTexts),
  lines("tweets", tweetTexts),
  lines("100-byte records", recordTexts),
  ...(phones
    ? [
      lines(
        "amazon_cellphones.ndjson",
        () => decode(phones).trim().split("\n"),
      ),
    ]
    : []),
];
