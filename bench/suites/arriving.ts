/** JSON that is still arriving: a growing value, server-sent events and joined values. */
import assert from "node:assert/strict";
import { createParser } from "eventsource-parser";
import { parse as parseGrowing } from "jsonriver";
import { parse as parsePrefix } from "partial-json";
import { seededRandom } from "../../_tools/testing.ts";
import {
  type Contract,
  PartialJson,
  readEvents,
  readLines,
  readValues,
  t,
} from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, encode, records, streamOf, tweets } from "../data.ts";

/** partial-json reads the whole prefix for each fragment, so it runs on short input only. */
const MOST_FOR_PREFIX_PARSING = 20_000;

// deno-fmt-ignore
const WORDS = [
  "the", "of", "and", "a", "to", "in", "is", "that", "for", "with", "train", "harbour", "morning",
  "between", "stations", "tickets", "usually", "although", "recommended", "afternoon", "museum",
];
const RARE_WORDS = ["\n\n", '"old town"', "café", "—", "12:45", "東京", "🙂"];

/** Prose of about `length` characters, with some that need an escape or several bytes. */
function prose(length: number, random: () => number): string {
  const words: string[] = [];
  for (let size = 0; size < length; size += words.at(-1)!.length + 1) {
    const from = random() < 0.04 ? RARE_WORDS : WORDS;
    words.push(from[Math.floor(random() * from.length)]!);
  }
  return words.join(" ");
}

const ToolCall = t.object({
  title: t.string(),
  stops: t.array(t.object({
    day: t.int32(),
    place: t.string(),
    cost: t.number(),
    booked: t.boolean(),
    notes: t.string(),
    tags: t.array(t.string()),
  })),
});

function toolCall(stops: number): unknown {
  const random = seededRandom(stops);
  return {
    title: prose(30, random),
    stops: Array.from({ length: stops }, (_, index) => ({
      day: index + 1,
      place: prose(12, random),
      cost: Math.round(random() * 20_000) / 100,
      booked: random() < 0.5,
      notes: prose(40 + random() * 200, random),
      tags: [prose(4, random), prose(4, random)],
    })),
  };
}

/** `text` in fragments of 1 to 40 characters, each a string of its own, as from an event's data. */
function fragmentsOf(text: string): string[] {
  const random = seededRandom(text.length);
  const fragments: string[] = [];
  for (let at = 0; at < text.length;) {
    fragments.push(text.slice(at, at += 1 + Math.floor(random() * 40)));
  }
  return JSON.parse(JSON.stringify(fragments));
}

function growing(
  name: string,
  make: () => unknown,
  type?: Contract,
): Comparison {
  return {
    name: `PartialJson: ${name}`,
    prepare() {
      const text = JSON.stringify(make());
      const fragments = fragmentsOf(text);
      // jsonriver takes only an async iterable, so it gets the cheapest one there is.
      const source = (): AsyncIterable<string> => ({
        [Symbol.asyncIterator]() {
          const iterator = fragments.values();
          return { next: () => Promise.resolve(iterator.next()) };
        },
      });
      const reparse = (): unknown => {
        let prefix = "";
        let value;
        for (const fragment of fragments) {
          value = parsePrefix(prefix += fragment);
        }
        return value;
      };
      return {
        ferrule() {
          const reply = new PartialJson({ type });
          let value;
          for (const fragment of fragments) {
            reply.push(fragment);
            value = reply.value;
          }
          reply.end();
          return value;
        },
        peers: {
          async jsonriver() {
            let last;
            for await (const value of parseGrowing(source())) last = value;
            return last;
          },
          ...text.length <= MOST_FOR_PREFIX_PARSING &&
            { "partial-json": reparse },
        },
        check: (value) => assert.deepEqual(value, JSON.parse(text)),
      };
    },
  };
}

/** Counts items and keeps the last. */
async function tally<T>(
  items: AsyncIterable<T>,
): Promise<[count: number, last: T | undefined]> {
  let count = 0;
  let last;
  for await (last of items) count++;
  return [count, last];
}

/** The data of a chat completion's events, each with a few characters of the reply. */
function completionChunks(count: number): string[] {
  const random = seededRandom(3);
  return Array.from({ length: count }, (_, index) =>
    JSON.stringify({
      id: "chatcmpl-9f3c2a7be1d04c55a6",
      object: "chat.completion.chunk",
      created: 1_775_000_000 + (index >> 6),
      model: "example-large-2026-04",
      choices: [{
        index: 0,
        delta: { content: prose(1 + random() * 12, random) },
        finish_reason: null,
      }],
    }));
}

function textDeltas(count: number): string[] {
  const random = seededRandom(4);
  return Array.from(
    { length: count },
    () =>
      JSON.stringify({
        type: "delta",
        index: 0,
        delta: { text: prose(1 + random() * 30, random) },
      }),
  );
}

/** What `readEvents` gives, as one would write it with eventsource-parser. */
async function* parsedEvents(
  source: ReadableStream<Uint8Array>,
): AsyncGenerator<unknown> {
  const decoder = new TextDecoder();
  const ready: unknown[] = [];
  const parser = createParser({
    onEvent: ({ data }) => ready.push(JSON.parse(data)),
  });
  for await (const chunk of source) {
    parser.feed(decoder.decode(chunk, { stream: true }));
    for (const data of ready) yield data;
    ready.length = 0;
  }
}

/** `fields` gives the lines before an event's data. With `eventAChunk`, each event arrives by itself. */
function events(
  name: string,
  make: () => string[],
  fields: (index: number) => string,
  eventAChunk = false,
): Comparison {
  return {
    name: `readEvents: ${name}`,
    prepare() {
      const texts = make();
      const blocks = texts.map((text, index) =>
        `${fields(index)}data: ${text}\n\n`
      );
      const bytes = encode(blocks.join(""));
      const chunks = blocks.map(encode);
      const open = (): ReadableStream<Uint8Array> => {
        if (!eventAChunk) return streamOf(bytes);
        let next = 0;
        return new ReadableStream({
          pull: (controller) =>
            next < chunks.length
              ? controller.enqueue(chunks[next++]!)
              : controller.close(),
        });
      };
      return {
        async ferrule() {
          const [count, last] = await tally(readEvents(open()));
          return [count, last!.data];
        },
        peers: {
          // By callback, which spares it the promise that an iterator pays for each event.
          async "eventsource-parser + JSON.parse"() {
            let count = 0;
            let last;
            const decoder = new TextDecoder();
            const parser = createParser({
              onEvent({ data }) {
                count++;
                last = JSON.parse(data);
              },
            });
            for await (const chunk of open()) {
              parser.feed(decoder.decode(chunk, { stream: true }));
            }
            return [count, last];
          },
          "the same as an async iterator": () => tally(parsedEvents(open())),
        },
        check: (result) =>
          assert.deepEqual(result, [texts.length, JSON.parse(texts.at(-1)!)]),
      };
    },
  };
}

/** `readValues` on values that `write` spells, against `readLines` on the same values. */
function values(
  name: string,
  make: () => unknown[],
  write: (line: string) => string,
): Comparison {
  return {
    name: `readValues: ${name}`,
    prepare() {
      const texts = make().map((value) => JSON.stringify(value));
      const joined = encode(texts.map(write).join(""));
      const lines = encode(texts.map((text) => `${text}\n`).join(""));
      return {
        ferrule: () => tally(readValues(streamOf(joined))),
        peers: { readLines: () => tally(readLines(streamOf(lines))) },
        check: (result) =>
          assert.deepEqual(result, [texts.length, JSON.parse(texts.at(-1)!)]),
      };
    },
  };
}

/** Tweets without their 64-bit numbers, which `JSON.parse` would round. */
function statuses(): unknown[] {
  return JSON.parse(
    decode(tweets()),
    (_, value) => typeof value === "number" ? value % 2 ** 50 : value,
  ).statuses;
}

export const comparisons: Comparison[] = [
  growing("a tool call of 2 kB", () => toolCall(8)),
  growing("a tool call of 16 kB", () => toolCall(64)),
  growing("a tool call of 1 MB", () => toolCall(4000)),
  growing(
    "the same with a contract, which jsonriver lacks",
    () => toolCall(4000),
    ToolCall,
  ),
  growing("small records, 1 MB", () => records(10_000)),
  growing(
    "one string of 100 kB",
    () => ({ text: prose(1e5, seededRandom(1)) }),
  ),
  growing("one string of 1 MB", () => ({ text: prose(1e6, seededRandom(2)) })),
  events("chat completion chunks", () => completionChunks(10_000), () => ""),
  events(
    "named deltas with ids",
    () => textDeltas(10_000),
    (index) => `event: content_block_delta\nid: ${index}\n`,
  ),
  events(
    "tweets",
    () => statuses().map((tweet) => JSON.stringify(tweet)),
    () => "",
  ),
  events("one event a chunk", () => completionChunks(3000), () => "", true),
  values("joined records", () => records(20_000), (text) => text),
  values(
    "records of RFC 7464",
    () => records(20_000),
    (text) => `\x1e${text}\n`,
  ),
  values("joined tweets", statuses, (text) => text),
];
