/** Generated documents that each stress one thing that building values can be slow at. */
import { seededRandom } from "../_tools/testing.ts";
import { orderFeed } from "../examples/_order_feed.ts";
import { BufferWriter } from "../memory/mod.ts";
import { encode, sentence } from "./data.ts";

type Random = () => number;

const below = (random: Random, limit: number): number =>
  Math.floor(random() * limit);

/** `{"currency": "EUR", "orders": […]}` with 64-bit ids, of about `size` bytes. */
export function orders(size: number): Uint8Array {
  const feed = new BufferWriter();
  for (const chunk of orderFeed(size)) feed.write(chunk);
  return feed.written;
}

/** A loader of the array of `count` items. */
function arrayOf(
  count: number,
  item: (random: Random, index: number) => unknown,
): () => Uint8Array {
  return () => {
    const random = seededRandom(count);
    return encode(
      JSON.stringify(Array.from({ length: count }, (_, i) => item(random, i))),
    );
  };
}

/** An object of numbers and short strings, with those of `count` members that `has` keeps. */
function row(
  random: Random,
  count: number,
  prefix: string,
  has = (_: number) => true,
): object {
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => i).filter(has).map((i) => [
      prefix + i,
      i % 3 === 0 ? sentence(random, 1 + i % 4) : below(random, 1e5),
    ]),
  );
}

const newName = (random: Random): string => below(random, 2 ** 32).toString(36);

/** Objects in a few shapes, or few objects. */
export const USUAL: [name: string, load: () => Uint8Array][] = [
  ["orders, 64-bit ids", () => orders(1e6)],
  ["60 members", arrayOf(1000, (random) => row(random, 60, "field_"))],
  ["names with spaces", arrayOf(3000, (random) => row(random, 20, "Field "))],
  [
    "optional members",
    arrayOf(
      8000,
      (random) => row(random, 12, "field_", (i) => i < 6 || random() < 0.5),
    ),
  ],
  [
    "integers",
    arrayOf(150_000, (random) => below(random, 10 ** (1 + below(random, 9)))),
  ],
  [
    "long text",
    arrayOf(
      800,
      (random, id) => ({ id, body: sentence(random, 20 + below(random, 400)) }),
    ),
  ],
  [
    "text with line breaks",
    arrayOf(800, (random, id) => ({
      id,
      body: Array.from(
        { length: 1 + below(random, 30) },
        () => sentence(random, 14),
      ).join("\n"),
    })),
  ],
  [
    "non-ASCII text",
    arrayOf(
      3000,
      (random, id) => ({
        id,
        body: sentence(random, 5 + below(random, 80), 0.8),
      }),
    ),
  ],
];

/** Names that never come again. */
export const SHAPELESS: [name: string, load: () => Uint8Array][] = [
  [
    "a map from ids to numbers",
    arrayOf(1, (random) =>
      Object.fromEntries(
        Array.from({ length: 40_000 }, (_, i) => [below(random, 1e8), i]),
      )),
  ],
  [
    "one large map",
    arrayOf(1, (random) =>
      Object.fromEntries(
        Array.from({ length: 40_000 }, (_, i) => [newName(random), i]),
      )),
  ],
  [
    "new names in every object",
    arrayOf(
      20_000,
      (random, i) => ({ [newName(random)]: i, [newName(random)]: "x" }),
    ),
  ],
];
