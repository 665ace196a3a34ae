/** Contracts against `JSON.parse` with the fastest validators. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import * as S from "sury";
import { z } from "zod";
import { seededRandom } from "../../_tools/testing.ts";
import { type Contract, t } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { encode, records, tweets } from "../data.ts";
import { Item } from "./_record_contract.ts";

const decoder = new TextDecoder();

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

const HANDLE = /^[a-z0-9_]{3,24}$/;
const PLANS = ["free", "team", "business"] as const;

/** Formats and a pattern, on records of about 200 bytes. */
const Account = t.object({
  id: t.string({ format: "uuid" }),
  email: t.string({ format: "email" }),
  handle: t.string({ pattern: HANDLE }),
  age: t.int32({ min: 13, max: 130 }),
  plan: t.enum(PLANS),
  joined: t.string({ format: "date-time" }),
  bio: t.optional(t.string({ maxLength: 160 })),
});
const ZodAccount = z.object({
  id: z.guid(),
  email: z.email(),
  handle: z.string().regex(HANDLE),
  age: z.int32().min(13).max(130),
  plan: z.enum(PLANS),
  joined: z.iso.datetime({ offset: true }),
  bio: z.string().max(160).optional(),
});
const SuryAccount = S.schema({
  id: S.uuid,
  email: S.email,
  handle: S.pattern(S.string, HANDLE),
  age: S.lte(S.gte(S.int32, 13), 130),
  plan: S.union([...PLANS]),
  joined: S.isoDateTime,
  bio: S.optional(S.maxLength(S.string, 160)),
});

function accounts(count: number): object[] {
  const random = seededRandom(3);
  const hex = (): string => Math.floor(random() * 16).toString(16);
  return records(count).map(({ id, name, tags, stock }) => ({
    id: "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, hex),
    email: `${tags.join(".")}${stock}@example.com`,
    handle: `${tags[0]}_${id}`,
    age: 13 + stock % 80,
    plan: PLANS[stock % 3],
    joined: new Date(1.6e12 + random() * 1e11).toISOString(),
    ...stock % 2 === 0 && { bio: name },
  }));
}

/** `JSON.stringify` drops the key that sury gives an absent member. */
function checkSame(result: unknown, expected: unknown): void {
  const same = isDeepStrictEqual(JSON.parse(JSON.stringify(result)), expected);
  assert.ok(same, "the result is wrong");
}

const toBytes = (value: unknown): Uint8Array => encode(JSON.stringify(value));

/** Each peer's validator is compiled, and takes what decoding and `JSON.parse` give. */
function reading(
  name: string,
  contract: Contract,
  schemas: { zod: z.ZodType; sury?: S.Schema<unknown, unknown> },
  load: () => Uint8Array,
): Comparison {
  return {
    name,
    against: ["compiled zod", ...schemas.sury ? ["sury"] : []],
    prepare() {
      const bytes = load();
      const parse = (): unknown => JSON.parse(decoder.decode(bytes));
      const zod = z.compile(schemas.zod);
      const sury = schemas.sury && S.parseOrThrow(schemas.sury);
      return {
        ferrule: () => contract.deserialize(bytes),
        peers: [() => zod.parse(parse()), () => sury!(parse())],
        check: (result) => checkSame(result, schemas.zod.parse(parse())),
      };
    },
  };
}

/** Each value in a call of its own, as a framework makes them. */
const standardSchema: Comparison = {
  name: "Standard Schema: parsed accounts",
  against: ["zod"],
  prepare() {
    const values: unknown[] = JSON.parse(JSON.stringify(accounts(2000)));
    const validateAll = (schema: Contract | z.ZodType) => (): unknown[] =>
      values.map((value) => schema["~standard"].validate(value));
    return {
      ferrule: validateAll(Account),
      peers: [validateAll(ZodAccount)],
      check: (results) =>
        checkSame(results, values.map((value) => ({ value }))),
    };
  },
};

const manyFaults: Comparison = {
  name: "validate: 18,000 missing members",
  against: ["zod"],
  prepare() {
    const bytes = toBytes(Array(3000).fill({}));
    const [Items, ZodItems] = [t.array(Item), z.array(ZodItem)];
    return {
      ferrule: () => Items.validate(bytes),
      peers: [
        () => ZodItems["~standard"].validate(JSON.parse(decoder.decode(bytes))),
      ],
      check: (result) =>
        assert.equal((result as { issues: unknown[] }).issues.length, 18_000),
    };
  },
};

export const comparisons: Comparison[] = [
  reading("Records, all fields", t.array(Item), {
    zod: z.array(ZodItem),
    sury: S.array(SuryItem),
  }, () => toBytes(records(10_000))),
  reading("Tweets, five fields", Search, { zod: ZodSearch }, tweets),
  reading("Accounts with constraints", t.array(Account), {
    zod: z.array(ZodAccount),
    sury: S.array(SuryAccount),
  }, () => toBytes(accounts(5000))),
  standardSchema,
  manyFaults,
];
