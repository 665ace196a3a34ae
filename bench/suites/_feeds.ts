/** The rows of the streaming suites, as 10 MB of texts. */
import { JsonDocument } from "../../json/mod.ts";
import { encode, tweets } from "../data.ts";
import { orders } from "../varied.ts";

const FEED_BYTES = 10e6;

function textsIn(bytes: Uint8Array, name: string): string[] {
  return Array.from(
    JsonDocument.parse(bytes).root.require(name),
    (item) => item.rawText(),
  );
}

export function orderTexts(): string[] {
  return textsIn(orders(FEED_BYTES), "orders");
}

function tweetTexts(): string[] {
  const minified = textsIn(tweets(), "statuses").map((text) =>
    text.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1")
  );
  const copies = Math.ceil(FEED_BYTES / encode(minified.join()).length);
  return Array.from({ length: copies }, () => minified).flat();
}

export const FEEDS: [name: string, load: () => string[]][] = [
  ["orders, 64-bit ids", orderTexts],
  ["tweets", tweetTexts],
];

/** `{"rows": […]}` */
export function wrapped(texts: string[]): Uint8Array {
  return encode(`{"rows":[${texts.join(",")}]}`);
}
