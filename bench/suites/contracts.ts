/** Contracts against what people pair with `JSON.parse` today, from bytes. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import * as S from "sury";
import { z } from "zod";
import { type Contract, deserialize, readItems, t } from "../../json/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";
import { records, streamOf, tweets } from "../data.ts";
import { orders as orderFeed } from "../varied.ts";
import { Item } from "./_record_contract.ts";

const decoder = new TextDecoder();
const encoder = new TextEncoder();

const ZodItem = z.object({
  id: z.int32(),
  name: z.string(),
  price: z.number(),
  active: z.boolean(),
  tags: z.array(z.string()),
  stock: z.int32(),
});
const SuryItem = S.schema({
  id: S.int32,
  name: S.string,
  price: S.number,
  active: S.boolean,
  tags: S.array(S.string),
  stock: S.int32,
});

const Feed = t.object({
  currency: t.string(),
  orders: t.array(t.object({
    id: t.bigint(),
    customer: t.string(),
    state: t.enum(["open", "paid", "shipped", "refunded"]),
    cents: t.int32(),
    gift: t.boolean(),
    skus: t.array(t.string()),
  })),
});

const Search = t.object({
  statuses: t.array(t.object({
    id_str: t.string(),
    created_at: t.string(),
    text: t.string(),
    retweet_count: t.int32(),
    user: t.object({ screen_name: t.string() }),
  })),
});
const ZodSearch = z.object({
  statuses: z.array(z.object({
    id_str: z.string(),
    created_at: z.string(),
    text: z.string(),
    retweet_count: z.int32(),
    user: z.object({ screen_name: z.string() }),
  })),
});

const Order = t.object({
  id: t.bigint(),
  at: t.date(),
  total: t.number(),
  paid: t.boolean(),
  tags: t.array(t.string()),
  note: t.optional(t.string()),
});
const ZodOrder = z.object({
  id: z.int().transform(BigInt),
  at: z.iso.datetime().transform((text) => new Date(text)),
  total: z.number(),
  paid: z.boolean(),
  tags: z.array(z.string()),
  note: z.string().optional(),
});

function orders(count: number): unknown[] {
  return records(count).map(({ id, name, price, active, tags, stock }) => ({
    id: id * 7_919_003,
    at: new Date(1.7e12 + id * 86_413),
    total: price,
    paid: active,
    tags,
    note: stock % 3 === 0 ? name : undefined,
  }));
}

const toBytes = (value: unknown): Uint8Array =>
  encoder.encode(JSON.stringify(value));
const parse = (bytes: Uint8Array): unknown => JSON.parse(decoder.decode(bytes));

/** `assert.deepEqual` would take minutes to show how megabytes differ. */
function checkEqual(result: unknown, expected: unknown): void {
  assert.ok(isDeepStrictEqual(result, expected), "the result is wrong");
}

function reading(
  contract: Contract,
  schema: z.ZodType,
  bytes: Uint8Array,
): Contest {
  const expected = schema.parse(parse(bytes));
  const compiled = z.compile(schema);
  return {
    ferrule: () => contract.deserialize(bytes),
    peers: {
      "decode, JSON.parse, zod": () => schema.parse(parse(bytes)),
      "decode, JSON.parse, compiled zod": () => compiled.parse(parse(bytes)),
    },
    check: (result) => checkEqual(result, expected),
  };
}

/** The same work on each of many small messages. */
function eachOf<T>(
  messages: T[],
  work: (message: T) => unknown,
): () => unknown[] {
  return () => messages.map((message) => work(message));
}

function smallMessages(
  contract: Contract,
  schema: z.ZodType,
  values: unknown[],
): Contest {
  const messages = values.map(toBytes);
  return {
    ferrule: eachOf(messages, (bytes) => contract.deserialize(bytes)),
    peers: {
      "decode, JSON.parse": eachOf(messages, parse),
      "decode, JSON.parse, zod": eachOf(
        messages,
        (bytes) => schema.parse(parse(bytes)),
      ),
    },
    check: (result) => checkEqual(result, values),
  };
}

export const comparisons: Comparison[] = [
  {
    name: "contract: read 100-byte records, all fields",
    prepare() {
      const bytes = toBytes(records(10_000));
      const text = decoder.decode(bytes);
      const sury = S.parseOrThrow(S.array(SuryItem));
      const contest = reading(t.array(Item), z.array(ZodItem), bytes);
      contest.peers["decode, JSON.parse, sury"] = () => sury(parse(bytes));
      contest.peers["JSON.parse of a ready string"] = () => JSON.parse(text);
      return contest;
    },
  },
  {
    name: "contract: read orders with 64-bit ids, all fields",
    prepare() {
      const bytes = orderFeed(1e6);
      const text = decoder.decode(bytes);
      const exact = deserialize(bytes);
      const rounded = deserialize(bytes, { numbers: "float" });
      return {
        ferrule: () => Feed.deserialize(bytes),
        peers: { "JSON.parse of a ready string": () => JSON.parse(text) },
        check: (result, contender) =>
          checkEqual(result, contender === "ferrule" ? exact : rounded),
      };
    },
  },
  {
    name: "contract: read five fields of each tweet",
    prepare: () => reading(Search, ZodSearch, tweets()),
  },
  {
    name: "contract: read orders with bigints and dates",
    prepare: () =>
      reading(t.array(Order), z.array(ZodOrder), toBytes(orders(10_000))),
  },
  {
    name: "contract: read small messages, 100 bytes",
    prepare: () => smallMessages(Item, ZodItem, records(500)),
  },
  {
    name: "contract: read small messages, 2 KB",
    prepare() {
      const all = records(1000);
      const pages = Array.from(
        { length: 50 },
        (_, page) => all.slice(20 * page, 20 * page + 20),
      );
      return smallMessages(t.array(Item), z.array(ZodItem), pages);
    },
  },
  {
    name: "contract: stream 100-byte records with readItems",
    prepare() {
      const expected = records(20_000);
      const bytes = toBytes(expected);
      const text = decoder.decode(bytes);
      const collect = async (
        type: typeof Item | typeof ZodItem,
      ): Promise<unknown[]> => {
        const items = [];
        for await (const item of readItems(streamOf(bytes), { type })) {
          items.push(item);
        }
        return items;
      };
      return {
        ferrule: () => collect(Item),
        peers: {
          "readItems with a zod schema": () => collect(ZodItem),
          "JSON.parse of a ready string": () => JSON.parse(text),
        },
        check: (result) => checkEqual(result, expected),
      };
    },
  },
];
