/** Reading 10 MB from a `ReadableStream`. */
import assert from "node:assert/strict";
import { JSONParser } from "@streamparser/json";
import {
  JsonDocument,
  readItems,
  readLines,
  reformat,
  select,
} from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, encode, orders, streamOf, tweets } from "../data.ts";
import { splitAndParse } from "./_lines.ts";

const FEED_BYTES = 10e6;

function textsIn(bytes: Uint8Array, name: string): string[] {
  return Array.from(
    JsonDocument.parse(bytes).root.require(name),
    (item) => item.rawText(),
  );
}

function orderTexts(): string[] {
  return textsIn(orders(FEED_BYTES), "orders");
}

function tweetTexts(): string[] {
  const minified = textsIn(tweets(), "statuses").map((text) =>
    text.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1")
  );
  const copies = Math.ceil(FEED_BYTES / encode(minified.join()).length);
  return Array.from({ length: copies }, () => minified).flat();
}

/** `{"rows": […]}` */
function wrapped(texts: string[]): Uint8Array {
  return encode(`{"rows":[${texts.join(",")}]}`);
}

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
    against: ["JSON.parse", "@streamparser/json"],
    prepare() {
      const texts = load();
      const bytes = wrapped(texts);
      const text = decode(bytes);
      return {
        ferrule: () => Tally.of(readItems(streamOf(bytes), { at: "/rows" })),
        peers: [() => {
          const tally = new Tally();
          for (const row of JSON.parse(text).rows) tally.add(row);
          return tally;
        }, async () => {
          const tally = new Tally();
          const rows = new JSONParser({
            paths: ["$.rows.*"],
            keepStack: false,
          });
          rows.onValue = ({ value }) => tally.add(value);
          for await (const chunk of streamOf(bytes)) rows.write(chunk);
          return tally;
        }],
        check: (tally) => (tally as Tally).check(texts),
      };
    },
  };
}

const lines: Comparison = {
  name: "readLines: orders",
  against: ["split, JSON.parse", ...JSONL ? ["Bun.JSONL"] : []],
  prepare() {
    const texts = orderTexts();
    const bytes = encode(texts.join("\n") + "\n");
    return {
      ferrule: () => Tally.of(readLines(streamOf(bytes))),
      peers: [async () => {
        const tally = new Tally();
        await splitAndParse(streamOf(bytes), (row) => tally.add(row));
        return tally;
      }, () => withBunJsonl(bytes)],
      check: (tally) => (tally as Tally).check(texts),
    };
  },
};

const selecting: Comparison = {
  name: "select, each id: orders",
  against: ["JSON.parse"],
  prepare() {
    const bytes = wrapped(orderTexts());
    const text = decode(bytes);
    const lastId = () => {
      const { rows } = JSON.parse(text);
      return [`/rows/${rows.length - 1}/id`, rows.at(-1).id];
    };
    return {
      async ferrule() {
        let last;
        for await (const found of select(streamOf(bytes), ["/rows/*/id"])) {
          last = found;
        }
        return [last!.pointer, Number(last!.value)];
      },
      peers: [lastId],
      check: (result) => assert.deepEqual(result, lastId()),
    };
  },
};

const minifying: Comparison = {
  name: "reformat: indented orders",
  against: ["JSON.parse, stringify"],
  prepare() {
    // Numbers as JSON.stringify spells them, so that both give the same text.
    const text = JSON.stringify(
      JSON.parse(decode(wrapped(orderTexts()))),
      null,
      2,
    );
    const bytes = encode(text);
    const rewrite = () => JSON.stringify(JSON.parse(text));
    return {
      async ferrule() {
        const chunks = [];
        for await (const chunk of reformat(streamOf(bytes))) {
          chunks.push(chunk);
        }
        return chunks;
      },
      peers: [rewrite],
      async check(result) {
        const written = await new Blob([result as string].flat()).text();
        assert.ok(written === rewrite(), "the result is wrong");
      },
    };
  },
};

export const comparisons: Comparison[] = [
  items("orders", orderTexts),
  items("tweets", tweetTexts),
  lines,
  selecting,
  minifying,
];
