/** Input for the benchmarks: generated here, and the public corpus when it is there. */
import { dataFiles, seededRandom } from "../_tools/testing.ts";
import { orderFeed } from "../examples/_order_feed.ts";
import { BufferWriter } from "../memory/mod.ts";

const WORDS = (
  "the quick river order ships today from our northern depot with forty crates " +
  "of glass and a note for whoever signs at gate nine"
).split(" ");
const WIDE_WORDS = [
  "東京",
  "ありがとう",
  "naïve",
  "Größe",
  "привет",
  "😀",
  "天気",
  "¿qué?",
];

/** A record of about 100 bytes as JSON. */
export interface SmallRecord {
  id: number;
  name: string;
  price: number;
  active: boolean;
  tags: string[];
  stock: number;
}

/** So many words, of which the share `wide` are not ASCII. */
function sentence(
  random: () => number,
  words: number,
  wide = 0,
): string {
  return Array.from({ length: words }, () => {
    const list = random() < wide ? WIDE_WORDS : WORDS;
    return list[Math.floor(random() * list.length)];
  }).join(" ");
}

export function records(count: number): SmallRecord[] {
  const random = seededRandom(1);
  return Array.from({ length: count }, (_, index) => ({
    id: 100_000 + index,
    name: sentence(random, 3),
    price: Math.floor(random() * 100_000) / 100,
    active: random() < 0.5,
    tags: [sentence(random, 1), sentence(random, 1)],
    stock: Math.floor(random() * 500),
  }));
}

/** The text of `{"statuses": […]}` in the shape of a tweet search: 64-bit ids, nesting, mixed scripts. */
export function generatedTweets(count: number): string {
  const random = seededRandom(2);
  const below = (limit: number): number => Math.floor(random() * limit);
  const link = (): string =>
    `https://example.com/${sentence(random, 3).replaceAll(" ", "/")}`;
  const statuses = Array.from({ length: count }, () => {
    const id = `${505_000_000 + below(1e6)}${100_000_000 + below(9e8)}`;
    return {
      created_at: new Date(1.4e12 + below(1e9)).toUTCString(),
      id: `<${id}>`,
      id_str: id,
      text: `${sentence(random, 5 + below(20), 0.4)}\n"${sentence(random, 2)}"`,
      truncated: false,
      in_reply_to_status_id: null,
      user: {
        id: below(2e9),
        name: sentence(random, 2, 0.5),
        screen_name: sentence(random, 1) + below(1000),
        description: sentence(random, below(25), 0.4),
        url: random() < 0.5 ? link() : null,
        followers_count: below(1e5),
        friends_count: below(2000),
        verified: random() < 0.1,
        profile_image_url: link(),
        profile_banner_url: link(),
        profile_text_color: "333333",
      },
      retweet_count: below(50),
      favorite_count: below(200),
      entities: {
        hashtags: Array.from({ length: below(3) }, () => ({
          text: sentence(random, 1, 0.5),
          indices: [below(70), 70 + below(70)],
        })),
        urls: [],
      },
      favorited: false,
      lang: random() < 0.5 ? "ja" : "en",
    };
  });
  return JSON.stringify({ statuses }, null, 2).replace(/"<(\d+)>"/g, "$1");
}

export function encode(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function decode(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

/** `{"statuses": […]}`: twitter.json where the corpus is there, and generated tweets elsewhere. */
export function tweets(): Uint8Array {
  return dataFiles("corpus").get("twitter.json") ??
    encode(generatedTweets(400));
}

/** `{"currency": "EUR", "orders": […]}` with 64-bit ids, of about `size` bytes. */
export function orders(size: number): Uint8Array {
  const feed = new BufferWriter();
  for (const chunk of orderFeed(size)) feed.write(chunk);
  return feed.written;
}

/** A stream of `bytes` in chunks of 64 KiB, as a file or a socket gives them. */
export function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull(controller): void {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(at, at += 65_536));
    },
  });
}

/** How many tokens a value is written in. */
export function countTokens(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  const names = Array.isArray(value) ? 0 : 1;
  return Object.values(value).reduce(
    (sum: number, item) => sum + names + countTokens(item),
    2,
  );
}

/** Reads a stream to its end, and tells how many items it had. */
export async function count(items: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of items) total++;
  return total;
}
