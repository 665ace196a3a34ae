/** JSON that is still arriving: a growing value, and server-sent events. */
import assert from "node:assert/strict";
import { createParser } from "eventsource-parser";
import { parse as parseGrowing } from "jsonriver";
import { seededRandom } from "../../_tools/testing.ts";
import { PartialJson, readEvents } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { encode, streamOf } from "../data.ts";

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
): Comparison {
  return {
    name: `PartialJson: ${name}`,
    against: ["jsonriver"],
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
      return {
        ferrule() {
          const reply = new PartialJson();
          let value;
          for (const fragment of fragments) {
            reply.push(fragment);
            value = reply.value;
          }
          reply.end();
          return value;
        },
        peers: [async () => {
          let last;
          for await (const value of parseGrowing(source())) last = value;
          return last;
        }],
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

/** With `eventAChunk`, each event arrives by itself. */
function events(name: string, count: number, eventAChunk = false): Comparison {
  return {
    name: `readEvents: ${name}`,
    against: ["eventsource-parser"],
    prepare() {
      const texts = completionChunks(count);
      const blocks = texts.map((text) => `data: ${text}\n\n`);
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
        // By callback, which spares it the promise that an iterator pays for each event.
        peers: [async () => {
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
        }],
        check: (result) =>
          assert.deepEqual(result, [texts.length, JSON.parse(texts.at(-1)!)]),
      };
    },
  };
}

export const comparisons: Comparison[] = [
  growing("a tool call of 16 kB", () => toolCall(64)),
  events("a chat reply", 10_000),
  events("one event a chunk", 3000, true),
];
