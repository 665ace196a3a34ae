/** What stays in memory after keeping one string from each 50 KB item. Run with `--expose-gc`. */
import assert from "node:assert/strict";
import process from "node:process";
import {
  deserialize,
  JsonNode,
  readItems,
  readLines,
  t,
} from "../../json/mod.ts";
import { encode } from "../data.ts";

const ITEMS = 2000;
const Item = t.object({ key: t.string() });

/** Short, middling and long strings, of ASCII or not, are each made in their own way. */
const KEYS = [
  ...[4, 30, 800].map((length) => "k".repeat(length)),
  ...[2, 30, 800].map((length) => "東".repeat(length)),
];
const keyOf = (index: number): string => `${KEYS[index % KEYS.length]}${index}`;
/** Each kind of string has much of its like around it. */
const PADDING = Array.from(
  { length: 600 },
  (_, i) => [`s${i}`, `${"m".repeat(32)}${i}`, `é${"m".repeat(27)}${i}`],
);
const textOf = (index: number): string =>
  JSON.stringify({ key: keyOf(index), pad: PADDING });

function* chunks(
  head: string,
  separator: string,
  tail: string,
): Generator<Uint8Array> {
  for (let i = 0; i < ITEMS; i++) {
    yield encode((i === 0 ? head : separator) + textOf(i));
  }
  yield encode(tail);
}

async function keys<T>(
  items: AsyncIterable<T> | Iterable<T>,
  key: (item: T) => string,
): Promise<string[]> {
  const kept: string[] = [];
  for await (const item of items) kept.push(key(item));
  return kept;
}

const array = () => chunks("[", ",", "]");
const indexes = () => Array(ITEMS).keys();
const plainKey = (item: unknown): string => (item as { key: string }).key;

const WAYS: Record<string, () => Promise<string[]>> = {
  "readItems": () => keys(readItems(array()), plainKey),
  "readItems, elements": () =>
    keys(
      readItems(array(), { as: "element" }),
      (item) => item.require("key").getString(),
    ),
  "readItems, a contract": () =>
    keys(readItems(array(), { type: Item }), plainKey),
  "readLines": () => keys(readLines(chunks("", "\n", "")), plainKey),
  "deserialize, from a string": () =>
    keys(indexes(), (i) => plainKey(deserialize(textOf(i)))),
  "JsonNode": () =>
    keys(
      indexes(),
      (i) => JsonNode.parse(textOf(i)).require("key").getString(),
    ),
};

async function liveBytes(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    (globalThis as unknown as { gc(): void }).gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

// Compiled code and the kernel's memory stay too, but only once.
await WAYS.readItems!();

for (const [name, collect] of Object.entries(WAYS)) {
  const before = await liveBytes();
  const kept = await collect();
  const added = await liveBytes() - before;
  assert.deepEqual(kept, [...indexes()].map(keyOf));
  console.log(`${name}: ${(added / 1e6).toFixed(1)} MB kept of 100 MB read`);
}
