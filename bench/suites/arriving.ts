/** JSON that is still arriving: a growing value, server-sent events and joined values. */
import assert from "node:assert/strict";
import { parse as parseGrowing } from "jsonriver";
import { parse as parsePrefix } from "partial-json";
import { seededRandom } from "../../_tools/testing.ts";
import { PartialJson } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { records } from "../data.ts";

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

function growing(name: string, make: () => unknown): Comparison {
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
          const reply = new PartialJson();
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

export const comparisons: Comparison[] = [
  growing("a tool call of 2 kB", () => toolCall(8)),
  growing("a tool call of 16 kB", () => toolCall(64)),
  growing("a tool call of 1 MB", () => toolCall(4000)),
  growing("small records, 1 MB", () => records(10_000)),
  growing(
    "one string of 100 kB",
    () => ({ text: prose(1e5, seededRandom(1)) }),
  ),
  growing("one string of 1 MB", () => ({ text: prose(1e6, seededRandom(2)) })),
];
